// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A header shows by the rule below it, or by words that are nodes nowhere else. */
#include <ctype.h>
#include <stdlib.h>

#include "formats/table/guess/heading_words.h"
#include "formats/table/second_table.h"

#define TELLING_CELLS 16

static void warn(struct second_table *s, uint64_t line)
{
	if (!s->done)
		warn_at(s->text->stream.name, line,
			"this seems to be the header of a second table, but it is read as an edge, and the rows below by the columns of the first: give each table a file of its own, or the same headings");
	s->done = true;
}

void second_table_begin(struct second_table *s, struct text *t, struct graph *g,
			const struct layout *l)
{
	struct cursor c = fields_of(&l->dialect, span_of(l->header ?: ""));

	*s = (struct second_table){
		.text = t, .graph = g, .layout = l, .above = ABOVE_RULE
	};
	while (l->header && s->nr_headings < ARRAY_SIZE(s->headings) &&
	       next_field(&c, &s->headings[s->nr_headings]))
		s->nr_headings++;
}

static struct span heading(const struct second_table *s, uint32_t column)
{
	return column < s->nr_headings ? s->headings[column].text : span_of("");
}

/* Tables that are joined repeat their header, each with its own padding. */
static bool is_header(const struct second_table *s, struct span row)
{
	struct cursor c = fields_of(&s->layout->dialect, row);
	struct span first = heading(s, 0);
	struct field field;

	if (first.len && isalnum((uint8_t)row.at[0]) &&
	    row.at[0] != first.at[0])
		return false;
	while (next_field(&c, &field) && c.taken <= ARRAY_SIZE(s->headings))
		if (!span_equal(field.text, heading(s, c.taken - 1)))
			return false;
	return s->layout->dialect.box.bar || !heading(s, c.taken).len;
}

bool second_table_repeats(struct second_table *s, struct span row)
{
	bool below = s->after_header;

	s->after_header = s->nr_headings && is_header(s, row);
	if (!s->after_header && !(below && is_underline(row)))
		return false;
	s->above = s->after_header ? ABOVE_ROW : ABOVE_RULE;
	s->ruled_line = 0;
	s->after_empty_line = false;
	return true;
}

static bool are_new(struct second_table *s, const struct span ends[2])
{
	return !graph_has_node(s->graph, ends[0]) &&
	       !graph_has_node(s->graph, ends[1]);
}

static void see_rule(struct second_table *s)
{
	if (s->above != ABOVE_ROW)
		s->ruled_line = 0;
	if (s->ruled_line && s->ruled_surely)
		warn(s, s->ruled_line);
	s->above = s->above == ABOVE_ROW ? ABOVE_RULE : ABOVE_BREAK;
}

/*
 * A rule may also part groups of rows. So a header must follow a break, or else
 * have new names and rows below, in a table that has no border above its header.
 */
static void see_drawn_row(struct second_table *s, const struct span ends[2])
{
	const struct box *box = &s->layout->dialect.box;

	if (s->above == ABOVE_RULE && s->ruled_line)
		warn(s, s->ruled_line);
	if (s->above == ABOVE_ROW && s->ruled_line && s->ruled_rows) {
		s->ruled_rows--;
		return;
	}
	s->ruled_surely = s->above == ABOVE_BREAK;
	s->ruled_rows = s->ruled_surely ? box->rule - box->header - 1 : 0;
	s->ruled_line = 0;
	if (s->ruled_surely ||
	    (s->above == ABOVE_ROW && !box->topped && are_new(s, ends)))
		s->ruled_line = s->text->line;
}

/* As in "# target source", where the first table has "# source target". */
static bool swaps_commented_header(const struct second_table *s,
				   struct span line)
{
	const uint32_t *columns = s->layout->columns;
	struct cursor c = fields_of(&s->layout->dialect, span_from(line, 1));
	struct field field;
	uint32_t swapped = 0;

	while (c.taken < TELLING_CELLS && next_field(&c, &field))
		swapped += (c.taken - 1 == columns[0] &&
			    heading_role(field.text, true) == TARGET) ||
			   (c.taken - 1 == columns[1] &&
			    heading_role(field.text, true) == SOURCE);
	return swapped == 2;
}

void second_table_gap(struct second_table *s, struct span line)
{
	line = span_trim(line);
	s->after_header = false;
	s->after_empty_line |= !line.len;
	if (s->needs)
		s->suspect_line = 0;
	if (line.len && s->layout->commented_header &&
	    swaps_commented_header(s, line))
		warn(s, s->text->line);
	if (s->layout->dialect.box.header && is_underline(line)) {
		see_rule(s);
	} else {
		s->above = ABOVE_BREAK;
		s->ruled_line = 0;
	}
}

static bool is_heading(const struct second_table *s, struct span cell)
{
	const uint32_t *columns = s->layout->columns;

	return cell.len && (span_equal(cell, heading(s, columns[0])) ||
			    span_equal(cell, heading(s, columns[1])) ||
			    heading_role(cell, false) != NO_ROLE);
}

/* Whether a row has two headings, or opens as a list of nodes does: "id,label". */
static bool has_headings(const struct second_table *s, struct span row,
			 const struct span ends[2])
{
	struct cursor c = fields_of(&s->layout->dialect, row);
	struct field field;
	uint32_t count = 0;

	if (!is_heading(s, ends[0]) &&
	    (s->nr_headings <= 2 || !is_heading(s, ends[1])))
		return false;
	while (c.taken < TELLING_CELLS && next_field(&c, &field))
		count += is_heading(s, field.text);
	return count > 1 ||
	       (s->nr_headings && heading_role(ends[0], false) == OWN);
}

static bool are_words(const struct span ends[2])
{
	return span_like(ends[0], "^" LETTER "[^0-9]*$") &&
	       span_like(ends[1], "^" LETTER "[^0-9]*$");
}

static void suspect(struct second_table *s, const struct span ends[2],
		    enum needs needs)
{
	uint32_t end;

	if (!are_new(s, ends))
		return;
	s->suspect_line = s->text->line;
	s->needs = needs;
	for (end = 0; end < 2; end++) {
		s->suspect[end].len = 0;
		buffer_append(&s->suspect[end], ends[end]);
	}
}

/* A third table may repeat the headings of the second, but a node clears them. */
static void check_suspect(struct second_table *s, const struct span ends[2],
			  bool narrow)
{
	struct span a = buffer_span(&s->suspect[0]);
	struct span b = buffer_span(&s->suspect[1]);

	if (s->needs == NEEDS_NARROW_ROW && !narrow)
		s->suspect_line = 0;
	s->needs = NEEDS_NOTHING;
	if ((span_equal(ends[0], a) || span_equal(ends[0], b)) !=
	    (span_equal(ends[1], a) || span_equal(ends[1], b)))
		s->suspect_line = 0;
}

static void see_words(struct second_table *s, struct span row,
		      const struct span ends[2], bool narrow)
{
	const uint32_t *columns = s->layout->columns;
	bool apart = s->after_numbers ||
		     (s->after_empty_line && ends[0].len > 1);

	if (span_equal(ends[0], heading(s, columns[1])) &&
	    span_equal(ends[1], heading(s, columns[0])) &&
	    !(graph_has_node(s->graph, ends[0]) &&
	      graph_has_node(s->graph, ends[1])))
		warn(s, s->text->line);
	else if (has_headings(s, row, ends))
		suspect(s, ends, s->nr_headings ? NEEDS_NOTHING : NEEDS_ROW);
	else if (!s->nr_headings || s->suspect_line)
		return;
	else if (apart && are_words(ends))
		suspect(s, ends, NEEDS_ROW);
	else if (narrow && !s->after_narrow && are_words(ends))
		suspect(s, ends, NEEDS_NARROW_ROW);
}

/* This is all that most rows of a large file cost: their names end in digits. */
static bool may_be_headings(const struct second_table *s,
			    const struct span ends[2])
{
	return !is_digit(ends[0].at[ends[0].len - 1]) ||
	       span_equal(ends[0], heading(s, s->layout->columns[1]));
}

void second_table_row(struct second_table *s, struct span row,
		      const struct span ends[2], bool narrow)
{
	bool full = ends[0].len && ends[1].len;

	if (s->done)
		return;
	if (s->layout->dialect.box.header) {
		if (is_underline(row)) {
			see_rule(s);
			return;
		}
		see_drawn_row(s, ends);
	}
	if (s->suspect_line)
		check_suspect(s, ends, narrow);
	if (full && may_be_headings(s, ends))
		see_words(s, row, ends, narrow);
	s->above = ABOVE_ROW;
	s->after_empty_line = false;
	s->after_narrow = narrow;
	s->after_numbers = full && is_digit(ends[0].at[0]) &&
			   is_digit(ends[1].at[0]);
}

void second_table_end(struct second_table *s, bool complete)
{
	if (complete && s->suspect_line && !s->needs)
		warn(s, s->suspect_line);
	free(s->suspect[0].at);
	free(s->suspect[1].at);
}
