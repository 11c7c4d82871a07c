// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Rules, bars and aligned columns. */
#include <ctype.h>

#include "base/pattern.h"
#include "formats/table/rows/box.h"

/* How far down the first rule may be. */
#define TOP_LINES 24

/* The lines that tell, from the first rule on, what kind of table it opens. */
#define TELLING_LINES 6

/* A rule that shows no columns may just as well part two groups of edges. */
#define PLAIN_RULE "^ *(-+|=+|(─)+) *$"

/* DuckDB puts these below the headings. */
#define TYPES \
	"^([^a-z]+(varchar|u?int[0-9]+|double|float|boolean|date|timestamp))+[^a-z]*$"

/* U+2500 to U+257F have three bytes each. */
static bool is_drawn(struct span s)
{
	return s.len >= 3 && s.at[0] == '\xe2' &&
	       (s.at[1] == '\x94' || s.at[1] == '\x95');
}

static bool has_only_strokes(struct span line)
{
	while (line.len && (is_drawn(line) || strchr("-=~+|:.' ", line.at[0])))
		line = span_from(line, is_drawn(line) ? 3 : 1);
	return !line.len;
}

static bool is_rule(struct span line)
{
	return has_only_strokes(line) &&
	       span_like(line, "---|===|\\+--\\+|\xe2[\x94\x95]");
}

/* Below a header, less will do: "|:-|-:|" in Markdown, "-  -" from sqlite3. */
bool is_underline(struct span line)
{
	return has_only_strokes(line) &&
	       (is_rule(line) || span_like(line, "-:? ?[|+] ?:?-|-  -|-- -"));
}

bool is_trimming(const struct box *b, struct span line)
{
	if (!line.len)
		return false;
	if (line.at[0] == '(' && (b->bar || span_find(line, " row")) &&
	    span_like(line, "^\\([0-9]+ [^|)]*\\)$"))
		return true;
	if (b->bar && (span_find(line, " row") || span_find(line, " ms")))
		return span_like(
			line,
			"^[^a-z0-9]*[0-9]+ rows?( in set| selected| +[0-9]+ columns)|^Time: [0-9.,]+ ms");
	return is_rule(line);
}

/* The length of the bar that @s opens with, or 0. */
static size_t bar_at(char bar, struct span s)
{
	if (bar == BOX_DRAWN)
		return is_drawn(s) ? 3 : 0;
	return s.len && s.at[0] == bar;
}

struct span box_cell(const struct box *b, struct span *rest, uint32_t column,
		     bool *last)
{
	struct span s = *rest, trimmed = column ? s : span_trim(s);
	size_t len = 0, seen = 0;

	if (b->bar == BOX_ALIGNED) {
		for (; len < s.len; len++)
			if ((s.at[len] & 0xc0) != 0x80 &&
			    column + 1 < b->columns &&
			    seen++ == b->widths[column])
				break;
	} else {
		/* Without a border, blanks before a bar are an empty cell. */
		if (!column && bar_at(b->bar, b->outer ? trimmed : s))
			s = span_from(trimmed, bar_at(b->bar, trimmed));
		while (len < s.len && (!bar_at(b->bar, span_from(s, len)) ||
				       (len && s.at[len - 1] == '\\')))
			len++;
	}
	*last = b->bar == BOX_ALIGNED ? column + 1 == b->columns : len == s.len;
	*rest = span_from(s, len + bar_at(b->bar, span_from(s, len)));
	return (struct span){ s.at, len };
}

/* The cells up to the last that is not empty, or 0 if the row is out of line. */
static uint32_t count_cells(const struct box *b, struct span row)
{
	uint32_t column, count = 0;
	bool last = false;
	struct span cell;

	for (column = 0; !last; column++) {
		cell = box_cell(b, &row, column, &last);
		if (span_trim(cell).len)
			count = column + 1;
		if (b->bar == BOX_ALIGNED &&
		    (span_has(cell, '\t') ||
		     (!last && span_find(span_trim(cell), "  ")) ||
		     (row.len && cell.at[cell.len - 1] != ' ')))
			return 0;
	}
	return column > 1 ? count : 0;
}

bool box_fits(const struct box *b, struct span row)
{
	uint32_t cells = count_cells(b, row);

	return cells && cells <= b->columns;
}

static char bar_of(struct span row)
{
	size_t i;

	if (row.len > 4 && ispunct((uint8_t)row.at[0]) &&
	    !strchr("\"'", row.at[0]) && row.at[1] == ' ' &&
	    row.at[row.len - 1] == row.at[0])
		return row.at[0];
	for (i = 0; i < row.len; i++)
		if (row.at[i] == '|' || is_drawn(span_from(row, i)))
			return row.at[i] == '|' ? '|' : BOX_DRAWN;
	return BOX_ALIGNED;
}

static void measure_gaps(struct box *b, struct span rule)
{
	bool begun = false;
	size_t i;

	b->columns = 1;
	for (i = 0; i < rule.len; i++) {
		if (begun && rule.at[i] != ' ' && rule.at[i - 1] == ' ' &&
		    b->columns < BOX_COLUMNS)
			b->columns++;
		begun |= rule.at[i] != ' ';
		b->widths[b->columns - 1] += (rule.at[i] & 0xc0) != 0x80;
	}
}

/* Takes the columns from a row and the rule beside it, if the two go together. */
static bool take_columns(struct box *b, struct span row, struct span rule)
{
	*b = (struct box){ .bar = bar_of(span_trim(row)) };
	b->outer = bar_at(b->bar, span_trim(row)) &&
		   !span_like(rule, "^(-|─).*(-|─)$");
	if (b->bar == BOX_ALIGNED)
		measure_gaps(b, rule);
	else
		b->columns = count_cells(b, row);
	return count_cells(b, row) > 1 && !is_rule(row);
}

/* Rows that are typed by hand ignore the rule, and then blanks part them. */
static bool is_aligned(const struct box *b, struct span text)
{
	int64_t votes = 0;
	struct span row;
	uint32_t cells;

	while (text.len) {
		row = span_line(&text);
		if (!span_trim(row).len || is_trimming(b, span_trim(row)))
			continue;
		cells = count_cells(b, row);
		if (!cells)
			return false;
		votes += cells > 1 ? 1 : -span_has(span_trim(row), ' ');
	}
	return votes > 0;
}

/* Whether at[0] is the first rule of a box. It is in this @line. */
static bool opens_box(struct box *b, const struct span *at, uint64_t line)
{
	uint32_t rule;

	if (is_underline(at[0]) && !span_like(at[0], PLAIN_RULE) &&
	    take_columns(b, at[-1], at[0])) {
		/* Rows above that one would be lost as a title. */
		if (at[1].len &&
		    (b->bar == BOX_ALIGNED ? count_cells(b, at[-2]) < 2 :
					     !box_fits(b, at[-2]))) {
			b->header = line - 1;
			b->rule = line;
		}
		return true;
	}
	if (!is_rule(at[0]) || !take_columns(b, at[1], at[0]))
		return false;
	b->topped = true;
	rule = 2 + span_like(at[2], TYPES);
	if (is_underline(at[rule]) && box_fits(b, at[rule + 1])) {
		b->header = line + 1;
		b->rule = line + rule;
		b->grid = span_like(at[rule], PLAIN_RULE) ||
			  (span_equal(at[rule], at[rule + 2]) &&
			   box_fits(b, at[rule + 3]));
	}
	return true;
}

void box_find(struct box *b, struct span text, uint64_t line)
{
	struct span lines[2 + TOP_LINES + TELLING_LINES];
	struct span *at = lines + 2, rest = text;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(lines); i++)
		lines[i] = i < 2 ? span_of("") : span_line(&rest);
	for (i = 0; i < TOP_LINES; i++) {
		if (!opens_box(b, at + i, line + i + 1))
			continue;
		if (b->bar == BOX_ALIGNED &&
		    !is_aligned(b, span_from(text, at[i + 1].at - text.at)))
			b->bar = 0;
		return;
	}
	*b = (struct box){ 0 };
}
