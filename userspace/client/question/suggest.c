// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Ranking names by their distance from another. */
#include <ctype.h>
#include <stdio.h>

#include "base/memory.h"
#include "base/report.h"
#include "question/suggest.h"

#define SUGGESTIONS 3
#define LONGEST 256
#define FAR UINT32_MAX

struct candidate {
	uint32_t node, distance;
};

/* Module names, for one, are spelt with either of '-' and '_'. */
static char fold(char c)
{
	return c == '-' ? '_' : tolower((uint8_t)c);
}

static uint32_t least(uint32_t a, uint32_t b)
{
	return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps; FAR if more than @most. */
static uint32_t edits(struct span a, struct span b, uint32_t most)
{
	uint32_t rows[3][LONGEST + 1], *row = rows[0], *up, *above, best;
	size_t i, j;

	if (b.len > LONGEST || a.len > b.len + most || b.len > a.len + most)
		return FAR;
	for (j = 0; j <= b.len; j++)
		row[j] = j;
	for (i = 1; i <= a.len; i++) {
		up = row;
		above = rows[(i + 1) % 3];
		row = rows[i % 3];
		row[0] = i;
		best = i;
		for (j = 1; j <= b.len; j++) {
			row[j] = least(least(up[j], row[j - 1]) + 1,
				       up[j - 1] + (fold(a.at[i - 1]) !=
						    fold(b.at[j - 1])));
			if (i > 1 && j > 1 && a.at[i - 1] == b.at[j - 2] &&
			    a.at[i - 2] == b.at[j - 1])
				row[j] = least(row[j], above[j - 2] + 1);
			best = least(best, row[j]);
		}
		if (best > most)
			return FAR;
	}
	return row[b.len] > most ? FAR : row[b.len];
}

/* Whether @wanted is the file name in the path @name, less its extensions. */
static bool is_stem(struct span name, struct span wanted)
{
	const char *sign = memrchr(name.at, '/', name.len);

	if (sign)
		name = span_from(name, sign + 1 - name.at);
	if (name.len > wanted.len && name.at[wanted.len] == '.')
		name.len = wanted.len;
	return !edits(name, wanted, 0);
}

/* A typing error ranks before a part of a name, such as a short hash. */
static uint32_t distance(struct span name, struct span wanted)
{
	uint32_t most = least(1 + wanted.len / 5, 3);
	uint32_t found = edits(name, wanted, most);

	if (is_stem(name, wanted))
		return 0;
	if (found != FAR)
		return found;
	if (wanted.len >= 3 && memmem(name.at, name.len, wanted.at, wanted.len))
		return most + name.len - wanted.len;
	return FAR;
}

static void rank(struct candidate *best, struct candidate new)
{
	size_t i;

	for (i = SUGGESTIONS; i && new.distance < best[i - 1].distance; i--)
		if (i < SUGGESTIONS)
			best[i] = best[i - 1];
	if (i < SUGGESTIONS)
		best[i] = new;
}

char *suggest(const struct names *names, struct span wanted)
{
	uint32_t nodes = names_count(names), count = 0, i;
	struct candidate best[SUGGESTIONS];
	struct name_buffer buffer;
	struct span name;
	size_t size;
	char *text;
	FILE *out;

	for (i = 0; i < SUGGESTIONS; i++)
		best[i] = (struct candidate){ i, FAR };
	for (i = 0; i < nodes; i++) {
		name = names_get(names, i, &buffer);
		rank(best, (struct candidate){ i, distance(name, wanted) });
	}
	while (count < SUGGESTIONS && best[count].distance != FAR)
		count++;

	out = open_memstream(&text, &size);
	if (!out)
		out_of_memory();
	fputs(count ? "did you mean" : "its names look like", out);
	for (i = 0; i < (count ?: least(nodes, SUGGESTIONS)); i++) {
		name = names_get(names, best[i].node, &buffer);
		fprintf(out, "%s '%s'", i ? "," : "", SHORT(name));
	}
	fputs(count ? "?" : "", out);
	if (fclose(out))
		out_of_memory();
	return text;
}
