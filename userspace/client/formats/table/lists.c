// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Names have commas and brackets too, as "Smith, John" and "[0, 1]" do. So a
 * cell counts as a list if its pieces are nodes, or if only one of the two
 * columns has cells of its kind.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "base/pattern.h"
#include "formats/table/lists.h"
#include "input/tokens.h"

#define KEPT_CELLS 1000
#define NONE UINT32_MAX

/* As in "lib,log", but not "1,400", "cn=a,dc=b" or "Smith, John". */
#define BARE_LIST "^[^ =:,;|\n]+([,;|][^ =:,;|\n0-9][^ =:,;|\n]*)+$"

struct tally {
	uint32_t certain, array, joined; /* a cell of each kind, or NONE */
	uint32_t nr_joined, nr_phrases;
};

void lists_init(struct lists *l)
{
	*l = (struct lists){ 0 };
	dictionary_init(&l->columns[0].cells, 0);
	dictionary_init(&l->columns[1].cells, 0);
}

void lists_free(struct lists *l)
{
	uint32_t end;

	for (end = 0; end < 2; end++) {
		dictionary_free(&l->columns[end].cells);
		free(l->columns[end].lines);
	}
}

/* The length of @s up to the first sign that may part two names. */
static size_t piece_length(struct span s)
{
	static const bool signs[256] = {
		[','] = true,  [';'] = true, ['|'] = true,
		['\n'] = true, ['<'] = true,
	};
	size_t i;

	for (i = 0; i < s.len; i++)
		if (signs[(uint8_t)s.at[i]] &&
		    (s.at[i] != '<' || span_starts(span_from(s, i), "<br")))
			break;
	return i;
}

/* Takes a piece off @rest, and returns it without blanks and quotes. */
static struct span take_piece(struct span *rest)
{
	struct span piece = { rest->at, piece_length(*rest) };

	*rest = span_from(*rest, piece.len);
	*rest = span_starts(*rest, "<") ? skip_past(*rest, ">") :
					  span_from(*rest, !!rest->len);
	piece = span_trim(piece);
	if (piece.len > 1 && strchr("\"'`", piece.at[0]))
		piece = (struct span){ piece.at + 1, piece.len - 2 };
	return piece;
}

/* Takes off the brackets of an array, as SQL, JSON, Python and R write it. */
static bool unwrap(struct span *cell)
{
	char last = cell->at[cell->len - 1];
	size_t open = 1;

	if (last == ')' && span_starts(*cell, "c(\""))
		open = 2;
	else if ((last != ']' || cell->at[0] != '[') &&
		 (last != '}' || cell->at[0] != '{'))
		return false;
	*cell = (struct span){ cell->at + open, cell->len - open - 1 };
	return true;
}

static void keep(struct list_column *c, struct span cell, struct span other,
		 uint64_t line)
{
	uint32_t known = c->cells.count;
	struct span rest = cell;

	if (known == KEPT_CELLS || cell.len > MAX_NAME_BYTES)
		return;
	unwrap(&rest);
	/* "Austin, Texas" may well lead to "Texas". */
	while (rest.len)
		if (span_equal(take_piece(&rest), other))
			return;
	if (!dictionary_insert(&c->cells, cell))
		return;
	c->lines = xgrow(c->lines, &c->lines_room, known + 1, sizeof(line));
	c->lines[known] = line;
}

void lists_row(struct lists *l, const struct span ends[2], uint64_t line)
{
	struct span cell;
	uint32_t end;

	if (l->plus && !ends[0].len && ends[1].len && !l->wrapped_line)
		l->wrapped_line = line - 1;
	l->plus = ends[1].len && ends[1].at[ends[1].len - 1] == '+';
	for (end = 0; end < 2; end++) {
		cell = ends[end];
		if (!cell.len)
			continue;
		if (piece_length(cell) < cell.len || unwrap(&cell))
			keep(&l->columns[end], ends[end], ends[!end], line);
		else
			l->columns[end].plain = true;
	}
}

static void judge(const struct lists *l, uint32_t end, uint32_t number,
		  struct graph *g, struct tally *t)
{
	struct span cell = dictionary_get(&l->columns[end].cells, number);
	struct span inside = cell, rest, piece;
	uint32_t pieces = 0, nodes = 0;
	bool array = unwrap(&inside), prose = false, name;

	name = dictionary_has(&l->columns[!end].cells, cell);
	if (!array && span_like(cell, "^\\(.*\\)$"))
		inside = (struct span){ cell.at + 1, cell.len - 2 };
	for (rest = inside; rest.len; pieces++) {
		piece = take_piece(&rest);
		if (graph_has_node(g, piece))
			nodes++;
		else
			prose |= span_has(piece, ' ');
	}

	if (!name && pieces > 1 && nodes == pieces)
		t->certain = number;
	if (array) {
		/* One name in brackets may be "[kthreadd]", or a GUID. */
		if (pieces > 1 || span_like(inside, "^[\"']") ||
		    (nodes == pieces && !l->columns[end].plain))
			t->array = number;
	} else if (name || prose || span_like(inside, "[[({]|<[^b]")) {
		t->nr_phrases++;
	} else if (nodes || span_find(cell, "<br") ||
		   (g->pairs > 1 && inside.len == cell.len &&
		    span_like(cell, BARE_LIST))) {
		t->joined = number;
		t->nr_joined++;
	} else {
		t->nr_phrases++;
	}
}

/* The cell that shows the column to hold lists, or NONE. */
static uint32_t verdict(const struct tally *own, const struct tally *other)
{
	if (own->array != NONE && other->array == NONE)
		return own->array;
	if (own->nr_joined > own->nr_phrases && !other->nr_joined &&
	    !other->nr_phrases)
		return own->joined;
	return own->certain;
}

void lists_check(struct lists *l, const struct text *t, struct graph *g)
{
	struct tally tallies[2];
	struct list_column *c;
	uint32_t end, i;

	for (end = 0; end < 2; end++) {
		tallies[end] = (struct tally){ NONE, NONE, NONE, 0, 0 };
		for (i = l->columns[end].cells.count; i--;)
			judge(l, end, i, g, &tallies[end]);
	}
	for (end = 0; end < 2; end++) {
		c = &l->columns[end];
		i = verdict(&tallies[end], &tallies[!end]);
		if (i == NONE)
			continue;
		warn_at(t->stream.name, c->lines[i],
			"'%s' seems to be a list, but is read as one name: give each edge a row, as SQL's unnest() and pandas' explode() do",
			SHORT(dictionary_get(&c->cells, i)));
		return;
	}
	if (l->wrapped_line)
		warn_at(t->stream.name, l->wrapped_line,
			"the cell ends with psql's '+' and seems to list more names in the lines below, which are read as rows of their own: give each edge a row");
}
