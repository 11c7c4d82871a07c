// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The words that head columns. */
#include <ctype.h>

#include "formats/table/guess/heading_words.h"

#define LONGEST 40

/* These may stand before and after a word, as in "FromNodeId". */
#define AFFIX(text)                    \
	{                              \
		text, sizeof(text) - 1 \
	}
static const struct span affixes[] = { AFFIX("node"), AFFIX("vertex"),
				       AFFIX("name"), AFFIX("id") };

static const struct group {
	enum role role;
	bool affixed; /* they count only with an affix, as in "node1" */
	const char *words;
} groups[] = {
	{ SOURCE, false, "source src from" },
	{ TARGET, false, "target tgt trg dst dest destination to" },
	{ TAIL, false,
	  "caller package dependent origin follower sender importer citing subject predecessor" },
	{ TAIL, true, "1 a start left" },
	{ HEAD, false,
	  "callee dependency dependencies depends dependson requires followee followed recipient receiver imported cited object successor successors neighbor neighbors neighbour neighbours" },
	{ HEAD, true, "2 b end right" },
	{ EITHER, false, "parent child upstream downstream manager employee" },
	{ EITHER, true, "head tail" },
};

/* Each row of a file is looked up, so there is a hash table and a filter for it. */
static struct dictionary words;
static uint32_t group_ends[ARRAY_SIZE(groups)]; /* among the words' numbers */
static bool openings[32][32]; /* by a word's or an affix's first two letters */

static bool *opening(struct span word)
{
	return &openings[word.at[0] & 31][word.at[word.len > 1] & 31];
}

static void index_words(void)
{
	struct span rest, word;
	size_t i;

	dictionary_init(&words, 0);
	for (i = 0; i < ARRAY_SIZE(groups); i++) {
		for (rest = span_of(groups[i].words); rest.len;) {
			word = span_word(&rest);
			dictionary_intern(&words, word);
			*opening(word) = true;
		}
		group_ends[i] = words.count;
	}
	for (i = 0; i < ARRAY_SIZE(affixes); i++)
		*opening(affixes[i]) = true;
}

static const struct group *group_of(struct span word)
{
	uint32_t number, i = 0;

	if (!dictionary_find(&words, word, &number))
		return NULL;
	while (number >= group_ends[i])
		i++;
	return &groups[i];
}

static bool take_affix(struct span *word)
{
	const struct span *a;

	for (a = affixes; a < affixes + ARRAY_SIZE(affixes); a++) {
		if (word->len < a->len)
			continue;
		if (word->at[0] == a->at[0] && !memcmp(word->at, a->at, a->len))
			word->at += a->len;
		else if (word->at[word->len - 1] != a->at[a->len - 1] ||
			 memcmp(word->at + word->len - a->len, a->at, a->len))
			continue;
		word->len -= a->len;
		return true;
	}
	return false;
}

enum role heading_role(struct span heading, bool weak)
{
	char buffer[LONGEST];
	struct span word = { buffer, 0 };
	const struct group *group;
	bool affixed = false;
	size_t i;

	if (!words.count)
		index_words();
	if (!heading.len || heading.len > LONGEST ||
	    (!weak && !*opening(heading)))
		return NO_ROLE;
	/* Only the letters and digits count. */
	for (i = 0; i < heading.len; i++)
		if (isalnum((uint8_t)heading.at[i]) || heading.at[i] & 0x80)
			buffer[word.len++] = tolower((uint8_t)heading.at[i]);
	while (take_affix(&word))
		affixed = true;
	if (!word.len)
		return affixed ? OWN : NO_ROLE;
	group = group_of(word);
	if (!group || (group->affixed && !(affixed && weak)))
		return NO_ROLE;
	return group->role;
}

enum match match_headings(const struct sample *s, const struct row *row,
			  uint32_t columns[2])
{
	uint32_t first[NO_ROLE + 1], found = 0, i;
	enum role role, ends[2];

	memset(first, 0xff, sizeof(first));
	for (i = 0; i < row->width; i++) {
		role = heading_role(cell(s, row, i), true);
		first[role] = first[role] < i ? first[role] : i;
		if (found < 2 && role != OWN && role != NO_ROLE) {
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
