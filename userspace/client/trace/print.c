// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A trace as a table: a row a step, and two spaces or more between columns. */
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "base/report.h"
#include "trace/print.h"

enum column { STEP, OP, CUR, PREV, REVERSED, MARKED, COLUMNS };

static const char *const titles[COLUMNS] = {
	"step", "op", "cur", "prev", "reversed", "marked",
};

static void put_node(FILE *out, const struct trace *t, uint32_t node)
{
	struct name_buffer buffer;
	struct span name;

	if (node == SWMARK_NIL) {
		fputs("nil", out);
		return;
	}
	name = names_get(&t->question->graph.names, node, &buffer);
	put_visible(out, (struct span){ name.at, shown_length(name) });
	fputs(shown_tail(name), out);
}

/* Starts the next item of a cell. */
static void put_item(FILE *out, const struct trace *t, uint32_t node)
{
	if (ftell(out))
		fputc(' ', out);
	put_node(out, t, node);
}

static void put_reversed(FILE *out, const struct trace *t,
			 const struct trace_step *step)
{
	uint32_t i;

	for (i = 0; i < t->edges; i++) {
		if (step->slots[i] == t->steps[0].slots[i])
			continue;
		put_item(out, t, t->owners[t->sources[i]]);
		fprintf(out, "[%u%s]=", t->places[i],
			trace_is_link(t, i) ? ".." : "");
		put_node(out, t, trace_owner(t, step->slots[i]));
	}
}

static void put_cell(FILE *out, const struct trace *t, size_t number,
		     enum column column)
{
	const struct trace_step *step = &t->steps[number];
	uint32_t i;

	switch (column) {
	case STEP:
		fprintf(out, "%zu", number);
		break;
	case OP:
		fputs(step->op, out);
		break;
	case CUR:
	case PREV:
		for (i = 0; i < step->tips; i++)
			put_item(out, t,
				 column == CUR ? step->cur[i] : step->prev[i]);
		break;
	case REVERSED:
		put_reversed(out, t, step);
		break;
	default:
		for (i = 0; i < t->question->graph.nodes; i++)
			if (step->marked[i])
				put_item(out, t, i);
	}
}

/* Row 0 has the titles. The caller frees the text. */
static char *cell(const struct trace *t, size_t row, enum column column)
{
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	if (!out)
		out_of_memory();
	if (row)
		put_cell(out, t, row - 1, column);
	else
		fputs(titles[column], out);
	if (!ftell(out))
		fputc('-', out);
	if (fclose(out))
		out_of_memory();
	return text;
}

static size_t characters(const char *text)
{
	size_t count = 0;

	for (; *text; text++)
		count += (*text & 0xc0) != 0x80;
	return count;
}

static size_t column_width(const struct trace *t, enum column column)
{
	size_t row, width = 0;
	char *text;

	for (row = 0; row <= t->count; row++) {
		text = cell(t, row, column);
		if (characters(text) > width)
			width = characters(text);
		free(text);
	}
	return width;
}

void trace_print(const struct trace *t)
{
	size_t widths[COLUMNS], row;
	enum column column;
	char *text;

	for (column = 0; column < MARKED; column++)
		widths[column] = column_width(t, column) + 2;
	for (row = 0; row <= t->count; row++) {
		for (column = 0; column < COLUMNS; column++) {
			text = cell(t, row, column);
			if (column == MARKED)
				puts(text);
			else
				printf("%s%*s", text,
				       (int)(widths[column] - characters(text)),
				       "");
			free(text);
		}
	}
}
