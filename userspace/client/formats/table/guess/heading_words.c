// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The words that head columns. */
#include <ctype.h>

#include "formats/table/guess/heading_words.h"

#define LONGEST 40
#define NONE UINT32_MAX

static const char sources[] = "source src from";
static const char targets[] = "target tgt trg dst dest destination to";
static const char ends[] =
	"caller callee parent child package dependency dependencies depends dependson dependent requires origin follower followee followed sender recipient receiver importer imported citing cited subject object predecessor successor successors neighbor neighbour neighbors neighbours upstream downstream manager employee";

/* These count only with an affix, as in "node1" and "start_id". */
static const char bare_ends[] = "1 2 a b start end head tail left right";
static const char *const affixes[] = { "node", "vertex", "name", "id" };

/* The letters and digits of a heading. */
static struct span squeeze(struct span heading, char *buffer)
{
	size_t len = 0, i;

	for (i = 0; i < heading.len && heading.len <= LONGEST; i++)
		if (isalnum((uint8_t)heading.at[i]) || heading.at[i] & 0x80)
			buffer[len++] = heading.at[i];
	return (struct span){ buffer, len };
}

/* "FromNodeId" becomes "From". */
static struct span strip_affixes(struct span word)
{
	size_t i, len;

	for (i = ARRAY_SIZE(affixes); i--;) {
		len = strlen(affixes[i]);
		if (span_starts(word, affixes[i]))
			word = span_from(word, len);
		else if (word.len > len &&
			 span_is(span_from(word, word.len - len), affixes[i]))
			word.len -= len;
	}
	return word;
}

enum match match_headings(const struct sample *s, const struct row *row,
			  uint32_t columns[2])
{
	uint32_t from = NONE, to = NONE, own = NONE, likely[2], found = 0, i;
	struct span word, stem;
	char buffer[LONGEST];
	bool source, target;

	for (i = 0; i < row->width; i++) {
		word = squeeze(cell(s, row, i), buffer);
		stem = strip_affixes(word);
		source = span_among(stem, sources);
		target = span_among(stem, targets);
		if (source && from == NONE)
			from = i;
		if (target && to == NONE)
			to = i;
		if (word.len && !stem.len && own == NONE)
			own = i;
		if (found < 2 &&
		    (source || target || span_among(stem, ends) ||
		     (stem.len < word.len && span_among(stem, bare_ends))))
			likely[found++] = i;
	}
	if (from != NONE && to != NONE) {
		columns[0] = from;
		columns[1] = to;
		return MATCH_CERTAIN;
	}
	/* As in "id, name, parent_id". */
	if (found == 1 && own < likely[0]) {
		likely[found++] = likely[0];
		likely[0] = own;
	}
	if (found < 2)
		return MATCH_NONE;
	memcpy(columns, likely, sizeof(likely));
	return MATCH_LIKELY;
}

bool is_index_heading(struct span heading)
{
	char buffer[LONGEST];

	return !heading.len || span_is(heading, "#") ||
	       span_among(squeeze(heading, buffer),
			  "index unnamed0 row rowid edge edgeid");
}

bool is_attribute_heading(struct span heading)
{
	char buffer[LONGEST];

	return span_among(
		squeeze(heading, buffer),
		"weight value count cost distance length capacity score rating time timestamp date type kind label");
}
