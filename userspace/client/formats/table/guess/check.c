// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Names are text, and are never mended. But some deserve a second look. */
#include "formats/table/guess/check.h"
#include "graph/dictionary.h"

static const char missing[] = "NA NaN NULL None n/a #N/A \\N Total";

/* "b, c" is a list, not a name, if b is a node and "b, c" is none. */
static void warn_of_lists(const struct sample *s, uint32_t first,
			  const uint32_t columns[2])
{
	const struct row *row, *example = NULL;
	uint32_t lists = 0, phrases = 0, number;
	struct dictionary sources;
	struct span text, piece;

	dictionary_init(&sources, 0);
	for (row = s->rows + first; row <= last_row(s); row++)
		dictionary_add(&sources, cell(s, row, columns[0]), NULL);
	dictionary_flush(&sources);
	for (row = s->rows + first; row <= last_row(s); row++) {
		text = cell(s, row, columns[1]);
		piece = (struct span){ text.at, 0 };
		while (piece.len < text.len &&
		       !strchr(" ,;|", text.at[piece.len]))
			piece.len++;
		if (!piece.len || piece.len == text.len)
			continue;
		if (dictionary_find(&sources, text, &number) ||
		    !dictionary_find(&sources, piece, &number)) {
			phrases++;
			continue;
		}
		lists++;
		example = example ?: row;
	}
	dictionary_free(&sources);
	if (lists > phrases)
		warn_at(s->file, example->line,
			"'%s' is read as one name; if it lists several, write the row as 'node: a, b' or give each edge a row",
			SHORT(cell(s, example, columns[1])));
}

/* Among integers, 1e+05 and 1,400 are more likely a spreadsheet's doing. */
static void warn_of_values(const struct sample *s, uint32_t first,
			   const struct layout *l)
{
	uint32_t integers = 0, fractions = 0, end;
	const struct row *row, *example = NULL;
	struct span text, odd = { "", 0 };

	for (row = s->rows + first; row <= last_row(s); row++) {
		for (end = 0; end < 2; end++) {
			text = cell(s, row, l->columns[end]);
			if (span_among(text, missing)) {
				warn_at(s->file, row->line,
					"'%s' is read as a node; only an empty cell stands for none",
					SHORT(text));
				return;
			}
			if (is_integer(text) || l->floats[end]) {
				integers++;
			} else if (is_numeric(text) && !fractions++) {
				example = row;
				odd = text;
			}
		}
	}
	if (fractions && integers >= fractions)
		warn_at(s->file, example->line,
			"'%s' is read as a name, so it differs from any other spelling of that number",
			SHORT(odd));
}

void warn_of_odd_names(const struct sample *s, uint32_t first,
		       const struct layout *l)
{
	if (l->dialect.separator == BLANKS || l->dialect.colon)
		return;
	warn_of_lists(s, first, l->columns);
	warn_of_values(s, first, l);
}
