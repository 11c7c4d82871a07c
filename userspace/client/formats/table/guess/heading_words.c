// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The words that head columns. */
#include <ctype.h>

#include "formats/table/guess/heading_words.h"

#define LONGEST 40

/* As in "FromNodeId". Some words count only with one, as in "node1". */
#define AFFIX "(node|vertex|name|id)"
#define WORDS(words) "^" AFFIX "*(" words ")" AFFIX "*$"
#define AFFIXED(words) \
	"|^" AFFIX "+(" words ")" AFFIX "*$|^(" words ")" AFFIX "+$"

enum role { SOURCE, TARGET, OWN, TAIL, HEAD, EITHER, ROLES };

static const char *const headings[ROLES] = {
	[SOURCE] = WORDS("source|src|from"),
	[TARGET] = WORDS("target|tgt|trg|dst|dest|destination|to"),
	[OWN] = "^" AFFIX "+$",
	[TAIL] = WORDS(
		"caller|package|dependent|origin|follower|sender|importer|citing|subject|predecessor")
		AFFIXED("1|a|start|left"),
	[HEAD] = WORDS(
		"callee|dependency|dependencies|depends(on)?|requires|followe[ed]|recipient|receiver|imported|cited|object|successors?|neighbou?rs?")
		AFFIXED("2|b|end|right"),
	[EITHER] = WORDS("parent|child|(up|down)stream|manager|employee")
		AFFIXED("head|tail"),
};

/* Only the letters and digits of a heading count. */
static enum role role_of(struct span heading)
{
	char buffer[LONGEST];
	struct span word = { buffer, 0 };
	enum role role = SOURCE;
	size_t i;

	for (i = 0; i < heading.len && heading.len <= LONGEST; i++)
		if (isalnum((uint8_t)heading.at[i]) || heading.at[i] & 0x80)
			buffer[word.len++] = heading.at[i];
	while (role < ROLES && !span_like(word, headings[role]))
		role++;
	return role;
}

enum match match_headings(const struct sample *s, const struct row *row,
			  uint32_t columns[2])
{
	uint32_t first[ROLES + 1], found = 0, i;
	enum role role, ends[2];

	memset(first, 0xff, sizeof(first));
	for (i = 0; i < row->width; i++) {
		role = role_of(cell(s, row, i));
		first[role] = first[role] < i ? first[role] : i;
		if (found < 2 && role != OWN && role != ROLES) {
			ends[found] = role;
			columns[found++] = i;
		}
	}
	if (first[SOURCE] < i && first[TARGET] < i) {
		columns[0] = first[SOURCE];
		columns[1] = first[TARGET];
		return MATCH_CERTAIN;
	}
	/* As in "id, name, parent_id": the row refers to another. */
	if (found == 1 && first[OWN] < columns[0]) {
		columns[1] = columns[0];
		columns[0] = first[OWN];
		return ends[0] == SOURCE || ends[0] == TAIL ? MATCH_UNCLEAR :
							      MATCH_LIKELY;
	}
	if (found < 2)
		return MATCH_NONE;
	return (ends[0] == SOURCE || ends[0] == TAIL) &&
			       (ends[1] == TARGET || ends[1] == HEAD) ?
		       MATCH_LIKELY :
		       MATCH_UNCLEAR;
}
