// SPDX-License-Identifier: GPL-2.0 OR MIT
/* KONECT's first line, SNAP's comments and Gephi's column. */
#include "formats/table/direction.h"

#define OPENING_BYTES 4096

#define KONECT(kind) \
	"^% *" kind "([ \t]+([a-z]*(weighted|signed)|positive|dynamic)|[ \t]*$)"
#define SNAP_UNDIRECTED "^#[ \t]*Undirected graph"

int heed_opening(struct text *t, const struct source *source, struct graph *g)
{
	uint64_t number = t->lines;
	struct span text, line;

	if (text_opening(t, &text, OPENING_BYTES))
		return -1;
	while (text.len && !(source->comment && !source->comment[0])) {
		line = span_trim(span_line(&text));
		number++;
		if (line.len && line.at[0] != '%' && line.at[0] != '#')
			break;
		if (span_like(line, KONECT("sym") "|" SNAP_UNDIRECTED))
			g->undirected |= !source->directed;
		if (span_like(line, KONECT("bip")))
			warn_at(t->stream.name, number,
				"KONECT numbers each side of a bipartite graph from 1, but here one number is one node, and edges run from left to right: pipe it through: awk '!/^%%/ { print \"left\" $1, \"right\" $2 }' and say --undirected");
	}
	return 0;
}

bool runs_both_ways(const struct layout *l, struct span row)
{
	struct cursor c = fields_of(&l->dialect, row);
	struct field field;

	while (next_field(&c, &field))
		if (c.taken == l->type_column + 1)
			return span_among(field.text, "undirected mutual");
	return false;
}
