// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Collecting the rows, again as more is known about them. */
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

	s->data = s->end = s->rows;
	s->nr_cells = 0;
	s->comment = (struct row){ .text = span_of("") };
	while (text.len && s->end < s->rows + SAMPLE_ROWS) {
		row = (struct row){ .text = span_line(&text), .line = ++line };
		if (!span_trim(row.text).len || line == s->dialect.box.rule ||
		    (s->dialect.box.header && is_underline(row.text) &&
		     line > s->dialect.box.rule))
			continue;
		if (is_comment(&s->dialect, row.text)) {
			s->comment = s->end == s->rows ? row : s->comment;
			continue;
		}
		if (!s->dialect.box.bar)
			line += join_quoted(&row, &text, s->dialect.separator);
		if (s->dialect.separator)
			sample_split(s, &row);
		if (row.width || !s->dialect.separator)
			*s->end++ = row;
	}
	s->partial |= text.len > 0;
}

/* Drops the comments and empty lines above the rows, if they fill a sample. */
static int peek_rows(struct sample *s, struct text *t, struct span *text)
{
	struct span line, rest;
	int more;

	while ((more = text_peek(t, text, SAMPLE_BYTES)) > 0) {
		for (rest = *text; rest.len;) {
			line = span_trim(span_line(&rest));
			if (line.len && (glued_sign(line) ||
					 !is_comment(&s->dialect, line)))
				return more;
		}
		for (rest = *text; rest.len; rest.len -= line.len + 1)
			text_line(t, &line);
	}
	return more;
}

int sample_take(struct sample *s, struct text *t)
{
	struct dialect *d = &s->dialect;
	const struct row *row;
	struct span text;
	int more;

	s->file = t->stream.name;
	s->rows = xrealloc(NULL, SAMPLE_ROWS, sizeof(*s->rows));
	d->comment = s->source->comment;
	more = peek_rows(s, t, &text);
	if (more < 0)
		return -1;
	box_find(&d->box, text, t->lines);
	if (s->source->separator && s->source->separator != d->box.bar)
		d->box = (struct box){ 0 };
	collect(s, text, t->lines);
	d->naming = ~0U;
	if (s->end == s->rows)
		collect(s, text, t->lines);
	d->separator = d->box.bar;
	if (!d->separator && guess_separator(s))
		return -1;
	/* A sign opens names, not comments, if it opens one in the second column. */
	collect(s, text, t->lines);
	d->naming = 0;
	for_each_row(row, s->rows, s)
		d->naming |= glued_sign(cell(s, row, 1));
	s->partial = more;
	collect(s, text, t->lines);
	return 0;
}
