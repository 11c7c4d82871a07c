// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Edge lists and adjacency lists, once guess/ has found their layout. */
#include <inttypes.h>
#include <stdlib.h>
#include <sys/param.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "formats/spelling.h"
#include "formats/table/direction.h"
#include "formats/table/guess/check.h"
#include "formats/table/guess/layout.h"
#include "formats/table/guess/take_sample.h"
#include "formats/table/lists.h"
#include "formats/table/second_table.h"
#include "formats/table/table.h"
#include "formats/table/width.h"

/* sqlite3 goes on with a longer value in the next row, and does not say so. */
#define WRAPPED_AT 60

struct table {
	struct text *text;
	struct graph *graph;
	struct layout layout;
	struct second_table second;
	struct lists lists;
	char *names[2]; /* the two ends of an edge, if they had escapes */
	size_t names_room[2];
	bool warned_of_comment;
	bool continued; /* the last line ended with a backslash */
	bool keyed; /* the row goes on, or opens with a long name */
	uint32_t head; /* then the key of that name */
	size_t widest; /* name in a box, in characters */
	uint64_t first_edge[2], first_line; /* if that is two numbers */
};

static struct span name_of(struct table *t, const struct field *field, int end)
{
	struct span name = field->text;

	if (field->escaped) {
		t->names[end] =
			xgrow(t->names[end], &t->names_room[end], name.len, 1);
		name = unescape(&t->layout.dialect, name, t->names[end]);
	}
	if (t->layout.floats[end] && name.len > 2 &&
	    span_is(span_from(name, name.len - 2), ".0"))
		name.len -= 2;
	return name;
}

/* Adds lines to @row while a quoted field is open. */
static int join_quoted(struct table *t, struct span *row)
{
	const struct dialect *d = &t->layout.dialect;
	size_t seen = 0;
	struct field field;
	struct cursor c;
	int got;

	while (quote_is_open(span_from(*row, seen), d->separator, seen)) {
		seen = row->len;
		got = text_extend(t->text, row);
		if (got <= 0)
			return got   ?:
				       text_fail(t->text,
						 "a quote is never closed");
	}
	/* A stray quote must not swallow the rows up to the next one. */
	for (c = fields_of(d, *row); seen && next_field(&c, &field);)
		if (!field.quoted &&
		    memchr(field.text.at, '\n', field.text.len))
			return text_fail(
				t->text,
				"a quote is not closed at the end of its field");
	return 0;
}

static void remember_first_edge(struct table *t, const struct span ends[2])
{
	if (span_number(ends[0], &t->first_edge[0]) &&
	    span_number(ends[1], &t->first_edge[1]))
		t->first_line = t->text->line;
}

static const char *add_ends(struct table *t, struct span row,
			    const struct span ends[2])
{
	if (!ends[0].len && !ends[1].len)
		return NULL;
	/* An empty cell is no node, so the other one has no edge here. */
	if (!ends[0].len || !ends[1].len)
		return graph_add_node(t->graph, ends[!ends[0].len]);
	if (t->layout.type_column != NO_COLUMN &&
	    runs_both_ways(&t->layout, row))
		return graph_add_both(t->graph, ends[0], ends[1]);
	return graph_add_edge(t->graph, ends[0], ends[1]);
}

static int read_edge(struct table *t, struct span row)
{
	struct cursor c = fields_of(&t->layout.dialect, row);
	const uint32_t *columns = t->layout.columns;
	uint32_t last = columns[columns[1] > columns[0]], i;
	struct span ends[2] = { 0 };
	bool empty = true, narrow;
	struct field field;

	for (i = 0; i <= last; i++) {
		if (!next_field(&c, &field))
			return empty ? 0 :
				       refuse_short_row(t->text, &t->layout,
							row, i);
		empty &= !field.text.len;
		if (i == columns[0])
			ends[0] = name_of(t, &field, 0);
		if (i == columns[1])
			ends[1] = name_of(t, &field, 1);
	}
	narrow = c.done && c.taken < t->layout.width;
	if ((!c.done || t->layout.dialect.box.bar) &&
	    check_width(t->text, &t->layout, &c, row, ends))
		return -1;
	second_table_row(&t->second, row, ends, narrow);
	if (!t->graph->pairs)
		remember_first_edge(t, ends);
	for (i = 0; i < 2 && t->layout.dialect.box.bar; i++)
		t->widest = MAX(t->widest, utf8_characters(ends[i]));
	if (text_check(t->text, add_ends(t, row, ends)))
		return -1;
	if (!names_are_numbers(&t->graph->names))
		lists_row(&t->lists, ends, t->text->line);
	return 0;
}

/* Takes the backslash off a line of a makefile that the next one continues. */
static bool take_backslash(struct span *row)
{
	struct span line = span_trim(*row);

	if (!line.len || line.at[line.len - 1] != '\\' ||
	    (line.len > 1 && !is_blank(line.at[line.len - 2])))
		return false;
	*row = (struct span){ line.at, line.len - 1 };
	return true;
}

/* Takes the node that opens a row off @c, and adds it. */
static const char *take_head(struct table *t, struct cursor *c,
			     struct span *head)
{
	struct field field;

	*head = next_field(c, &field) ? name_of(t, &field, 0) : span_of("");
	t->keyed = head->len && (t->continued || head->len > SHORT_NAME_BYTES);
	if (t->keyed)
		return graph_add_key(t->graph, *head, &t->head);
	return head->len ? graph_add_node(t->graph, *head) : NULL;
}

static const char *add_successor(struct table *t, struct span from,
				 struct span to)
{
	return t->keyed ? graph_add_successor(t->graph, t->head, to) :
			  graph_add_edge(t->graph, from, to);
}

static int read_successors(struct table *t, struct span row)
{
	bool colon = t->layout.dialect.colon, goes_on = t->continued;
	struct span from = span_of(""), whole = row;
	const char *passed = NULL;
	struct field field;
	struct cursor c;

	t->continued = colon && take_backslash(&row);
	c = fields_of(&t->layout.dialect, row);
	c.taken = goes_on;
	if (!goes_on)
		passed = take_head(t, &c, &from);
	colon = colon && !goes_on && !colon_head(row);
	while (!passed && next_field(&c, &field)) {
		if (!field.text.len)
			continue;
		if ((!from.len && !t->keyed) || colon)
			return text_fail(t->text, "'%s' lacks %s", SHORT(whole),
					 colon ? "the colon of the other rows" :
						 "a name in its first field");
		passed = add_successor(t, from, name_of(t, &field, 1));
	}
	return text_check(t->text, passed);
}

/* "#foo bar" is a comment, but it could as well be an edge. */
static void check_comment(struct table *t, struct span line)
{
	struct cursor c = fields_of(&t->layout.dialect, line);
	struct field from, to;

	if (t->layout.declaring && !t->layout.flawed && t->graph->pairs &&
	    span_is(line, "#")) {
		text_warn(t->text, CHANGES_SHAPE);
		t->layout.flawed = true;
	}
	if (t->warned_of_comment || t->layout.dialect.comment ||
	    t->text->line == t->layout.commented_header ||
	    !glued_sign(span_trim(line)) || !next_field(&c, &from) ||
	    !next_field(&c, &to))
		return;
	text_warn(
		t->text,
		"'%s' and lines like it are read as comments; if they are data, say --comment ''",
		SHORT(line));
	t->warned_of_comment = true;
}

/* Contest problems and some tools open with the counts of nodes and edges. */
static void check_first_edge(struct table *t)
{
	uint64_t nodes = graph_count_nodes(t->graph);

	if (t->first_line && t->graph->pairs > 3 &&
	    t->first_edge[1] == t->graph->pairs - 1 &&
	    t->first_edge[0] + 2 >= nodes && t->first_edge[0] / 2 <= nodes)
		warn_at(t->text->stream.name, t->first_line,
			"read as an edge; if it counts the nodes and the edges, say --skip %" PRIu64,
			t->first_line);
}

/* What only the whole file shows. */
static void check_result(struct table *t)
{
	struct text *text = t->text;

	text->line = 0;
	if (!t->graph->pairs && graph_count_nodes(t->graph) > 1 &&
	    !t->layout.flawed)
		text_warn(
			text,
			"no edges at all: each row is read as one name; if it holds two, see --separator and --columns");
	/* A depfile with none of make's own syntax is read as such a list. */
	if (t->layout.dialect.colon && !t->layout.flawed)
		check_spellings(text, t->graph);
	if (t->widest == WRAPPED_AT)
		text_warn(
			text,
			"the longest names have %d characters, where sqlite3 wraps them into the next row: ask it for -csv",
			WRAPPED_AT);
}

static int read_row(struct table *t, struct span row)
{
	const struct layout *l = &t->layout;
	const struct box *box = &l->dialect.box;
	bool above = t->text->line < l->first_line ||
		     t->text->line == box->rule;
	bool comment = row.len && is_comment(&l->dialect, row);

	if (!row.len)
		t->continued = false;
	if (comment)
		check_comment(t, row);
	if (above)
		return 0;
	if (comment || !span_trim(row).len)
		second_table_gap(&t->second, row);
	else if (second_table_repeats(&t->second, row))
		return 0;
	if (comment || !row.len)
		return 0;
	if (box->bar && span_trim(row).len && !box_fits(box, row))
		return text_fail(
			t->text,
			"'%s' does not fit the table's %u columns: cut off what follows the table, or export it as CSV",
			SHORT(row), box->columns);
	if (!box->bar && l->dialect.separator != BLANKS &&
	    memchr(row.at, '"', row.len) && join_quoted(t, &row))
		return -1;
	return l->format == ROWS_EDGES ? read_edge(t, row) :
					 read_successors(t, row);
}

static int read_rows(struct table *t)
{
	struct span row;
	int got;

	while ((got = text_line(t->text, &row)) > 0)
		if (read_row(t, row))
			return -1;
	if (got)
		return -1;
	if (!t->layout.flawed)
		check_first_edge(t);
	if (!t->layout.flawed && !t->layout.listed)
		lists_check(&t->lists, t->text, t->graph);
	check_result(t);
	return 0;
}

/*
 * Column 1 of a table with a border of '|' is, since 1.0, the empty cell before
 * it. Only if --columns asks for that one does it count from the first real cell.
 */
static void count_border(struct table *t, const struct source *source)
{
	const struct box *box = &t->layout.dialect.box;
	bool numbers[2], clear = false;
	uint32_t *columns = t->layout.columns, end;

	for (end = 0; end < 2; end++) {
		numbers[end] = is_integer(source->columns[end]);
		if (box->bar != '|' || !box->outer ||
		    (numbers[end] && !columns[end]))
			return;
		clear |= numbers[end] && columns[end] >= box->columns;
	}
	if (!clear && (numbers[0] || numbers[1]))
		warn_at(t->text->stream.name, box->header,
			"--columns counts the left border as column 1; to leave no doubt, name the columns by their headings");
	for (end = 0; end < 2; end++)
		columns[end] -= numbers[end];
}

int read_table(struct text *text, const struct source *source, struct graph *g,
	       enum rows *rows)
{
	struct table t = { .text = text, .graph = g };
	struct sample sample = { .source = source, .given = *rows };
	int err;

	if (heed_opening(text, source, g))
		return -1;
	err = sample_take(&sample, text) ?: find_layout(&sample, &t.layout);
	sample_free(&sample);
	*rows = t.layout.format = t.layout.format ?: ROWS_EDGES;
	if (source->directed)
		t.layout.type_column = NO_COLUMN;

	count_border(&t, source);
	second_table_begin(&t.second, text, g, &t.layout);
	t.second.done = t.layout.flawed || source->header == HEADER_ABSENT;
	lists_init(&t.lists);
	if (!err)
		err = read_rows(&t);
	second_table_end(&t.second, !err);
	lists_free(&t.lists);
	free(t.names[0]);
	free(t.names[1]);
	free(t.layout.header);
	return err;
}

int read_edges(struct text *t, const struct source *source, struct graph *g)
{
	return read_table(t, source, g, &(enum rows){ ROWS_EDGES });
}

int read_adjacency(struct text *t, const struct source *source, struct graph *g)
{
	return read_table(t, source, g, &(enum rows){ ROWS_ADJACENCY });
}
