// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Collecting the rows, again as more is known about them. */
#include <stdlib.h>

#include "base/memory.h"
#include "formats/table/guess/separator.h"
#include "formats/table/guess/take_sample.h"

#define SAMPLE_BYTES (256U << 10)
#define SAMPLE_ROWS 1000

/* Adds the further lines of a quoted field to @row, and counts them. */
static uint64_t join_quoted(struct row *row, struct span *text, char separator)
{
	bool open = quote_is_open(row->text, separator, false);
	struct span rest = *text, line = row->text;
	uint64_t lines = 0;

	for (; open && rest.len && separator != BLANKS; lines++) {
		line = span_line(&rest);
		open = quote_is_open(line, separator, true);
	}
	if (open)
		return 0;
	row->text.len = line.at + line.len - row->text.at;
	*text = rest;
	return lines;
}

/* Once the separator is known, this splits the rows as well. */
static void collect(struct sample *s, struct span text, uint64_t line)
{
	struct row row;

	s->count = 0;
	s->nr_cells = 0;
	s->comment = (struct row){ .text = span_of("") };
	while (text.len && s->count < SAMPLE_ROWS) {
		row = (struct row){ .text = span_line(&text), .line = ++line };
		if (!span_trim(row.text).len)
			continue;
		if (is_comment(&s->dialect, row.text)) {
			if (!s->count)
				s->comment = row;
			continue;
		}
		line += join_quoted(&row, &text, s->dialect.separator);
		if (s->dialect.separator)
			sample_split(s, &row);
		if (row.width || !s->dialect.separator)
			s->rows[s->count++] = row;
	}
	s->partial |= text.len > 0;
}

/* A sign opens names, not comments, if it opens one in the second column. */
static void guess_naming(struct sample *s, struct span text, uint64_t line)
{
	uint32_t naming = 0, i;

	s->dialect.naming = ~0U;
	collect(s, text, line);
	for (i = 0; i < s->count; i++)
		naming |= glued_sign(cell(s, &s->rows[i], 1));
	s->dialect.naming = naming;
}

/* Drops the comments and empty lines above the rows, if they fill a sample. */
static int peek_rows(struct sample *s, struct text *t, struct span *text)
{
	struct span line, rest;
	int more;

	for (;;) {
		more = text_peek(t, text, SAMPLE_BYTES);
		if (more <= 0)
			return more;
		for (rest = *text; rest.len;) {
			line = span_trim(span_line(&rest));
			if (line.len && (glued_sign(line) ||
					 !is_comment(&s->dialect, line)))
				return more;
		}
		for (rest = *text; rest.len; rest.len -= line.len + 1)
			text_line(t, &line);
	}
}

int sample_take(struct sample *s, struct text *t, const struct source *source,
		enum rows rows)
{
	struct span text;
	int more;

	*s = (struct sample){
		.file = t->stream.name,
		.given = rows,
		.dialect.comment = source->comment,
		.rows = xrealloc(NULL, SAMPLE_ROWS, sizeof(*s->rows)),
	};
	more = peek_rows(s, t, &text);
	if (more < 0)
		return -1;
	collect(s, text, t->lines);
	if (!s->count) {
		s->dialect.naming = ~0U;
		collect(s, text, t->lines);
	}
	if (guess_separator(s, source))
		return -1;
	guess_naming(s, text, t->lines);
	s->partial = more;
	collect(s, text, t->lines);
	return 0;
}

void sample_free(struct sample *s)
{
	free(s->rows);
	free(s->cells);
}
