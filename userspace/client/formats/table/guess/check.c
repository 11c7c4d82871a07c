// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A layout is right if all that it leaves is names. Each function looks for a
 * kind of structure that is left as well, and may move c->row to an example.
 */
#include "formats/table/guess/check.h"

#define TELLING_CELLS 8
#define FEW_WORDS 16

#define HALF_BRACKET "^[^])}]*[[({][^])}]*$|^[^[({]*[])}][^[({]*$"
#define ONLY_SIGNS "^([-=<>:|`{}]|\xe2[\x94\x95].|·)+$|^[+\\]-"
#define STRAY_SIGNS HALF_BRACKET "|" ONLY_SIGNS "|[^:][:,\\]$"
#define SIZES "^ *[0-9]+[ \t]+[0-9]+([ \t]+[01]{1,3}([ \t]+[0-9]+)?)?[ \t]*$"

struct check {
	const struct layout *l;
	const struct row *row;
	uint32_t rows;
	bool colon;
};

static size_t indent(const struct row *row)
{
	size_t width = 0, i;

	for (i = 0; is_blank(row->text.at[i]); i++)
		width += row->text.at[i] == '\t' ? 8 : 1;
	return width;
}

/* A row stands clearly to the right of the one above, and not to line up. */
static bool indented(const struct sample *s, struct check *c)
{
	bool apart = !c->l->named && !count_shared(s, 0, 1);
	const struct row *up = s->data;
	size_t len;

	for (; ++c->row < s->end && !s->dialect.box.bar; up++) {
		len = cell(s, c->row, 0).len;
		if (indent(c->row) > indent(up) + !c->colon && len &&
		    indent(c->row) + len != indent(up) + cell(s, up, 0).len &&
		    up->text.at[up->text.len - 1] != '\\' &&
		    (c->row->width == 1 || up->width == 1 || apart))
			return true;
	}
	return false;
}

/*
 * Names hold signs that belong to some other syntax: "a: [b, c]" gives the names
 * "[b" and "c]", and "a => b" gives "=>". Where rows have no colons, one row in
 * eight must show it, since ":)" may be a name.
 */
static bool stray_signs(const struct sample *s, struct check *c)
{
	uint32_t count = 0, column, i;
	const struct row *row;
	const char *like;

	for_each_row(row, s->data, s) {
		for (i = 0; i < (c->l->lists ? TELLING_CELLS : 2); i++) {
			column = c->l->lists ? i : c->l->columns[i];
			like = c->colon && i ? STRAY_SIGNS "|^[[{].*[]}]$" :
					       STRAY_SIGNS;
			if (column < row->width &&
			    span_like(cell(s, row, column), like) &&
			    !s->cells[row->first + column].quoted && !count++)
				c->row = row;
		}
	}
	return count && (c->colon || 8 * count >= c->rows);
}

/*
 * A row is a rule of make whose first name is really several. If "a" is a node,
 * then "a b: c" has two targets, and "a:b c" lacks the blank after its colon.
 */
static bool unsplit_make_rule(const struct sample *s, struct check *c)
{
	struct span name, head;

	if (s->dialect.separator != BLANKS ||
	    (!c->colon &&
	     (count_like(s, 1, ":") || count_like(s, 0, ":") < c->rows)))
		return false;
	for_each_row(c->row, s->data, s) {
		name = cell(s, c->row, 0);
		head = span_until(name, colon_head(c->row->text) ? " " : ":");
		if (head.len < name.len &&
		    (in_column(s, 1, head) || in_column(s, 2, head)))
			return true;
	}
	return false;
}

/* Whether a column holds a few words again and again, which are nowhere else. */
static bool has_keywords(const struct sample *s, uint32_t column)
{
	uint32_t words = s->columns[column].count;

	return words <= FEW_WORDS && words < count_like(s, column, ANYTHING) &&
	       !count_like(s, column, NUMBER) &&
	       !count_shared(s, column, !column) && !count_shared(s, column, 2);
}

/* The third column holds nodes, and the second the kinds of their edges. */
static bool relations(const struct sample *s, struct check *c)
{
	uint32_t kinds = s->columns[1].count;

	return !c->l->named && !c->colon && has_keywords(s, 1) &&
	       count_like(s, 1, ANYTHING) == count_like(s, 2, ANYTHING) &&
	       !count_like(s, 0, NUMBER) == !count_like(s, 2, NUMBER) &&
	       (kinds == 1 || kinds < s->columns[2].count ||
		count_shared(s, 0, 2));
}

/*
 * The first column holds no nodes. It has the names of fields, as in "Package: a"
 * above "Depends: b", or a keyword, as in "e 1 2", or row numbers, as in "0,a,b".
 */
static bool no_nodes_in_first_column(const struct sample *s, struct check *c)
{
	if (c->colon)
		return has_keywords(s, 0) &&
		       2 * s->columns[0].count <= c->rows &&
		       !span_equal(cell(s, c->row, 0), cell(s, c->row + 1, 0));
	return !c->l->named && !c->l->columns[0] && !s->given &&
	       count_shared(s, 1, 2) &&
	       (has_keywords(s, 0) ||
		(count_like(s, 0, INTEGER) && !count_like(s, 1, NUMBER)));
}

/* Rows that each bring a new node, and after a break rows that join them. */
static bool two_parts(const struct sample *s, struct check *c)
{
	uint32_t nodes = s->columns[0].count;
	const struct row *row, *up;

	if (c->colon || nodes < 2 || nodes == c->rows)
		return false;
	c->row += nodes;
	for_each_row(row, s->data, s)
		if (in_column(s, 0, cell(s, row, 1)) != (row >= c->row))
			return false;
	up = c->row - 1;
	return (up->width > 1 || c->row->width > 2) &&
	       (c->row->line > up->line + 1 ||
		is_numeric(cell(s, c->row, 1)) != is_numeric(cell(s, up, 1)));
}

/* Whether the row that is @a lines below the first lists the number @b. */
static bool lists(const struct sample *s, uint64_t a, uint64_t b)
{
	const struct row *row = s->data;
	uint64_t number;
	uint32_t i;

	while (row->line < s->data->line + a)
		row++;
	for (i = 0; row->line == s->data->line + a && i < row->width; i++)
		if (span_number(cell(s, row, i), &number) && number == b)
			return a && a != b;
	return false;
}

/* Below the sizes, rows list each other in both directions, by their places. */
static bool placed(const struct sample *s, struct check *c)
{
	uint64_t top = s->data->line, lines = s->end[-1].line - top, i;
	uint64_t nodes, edges, other, cells = 0, near = 0, mutual = 0;
	const struct row *row;

	if (!span_like(c->row->text, SIZES) ||
	    !span_number(cell(s, c->row, 0), &nodes) ||
	    !span_number(cell(s, c->row, 1), &edges) || lines > nodes)
		return false;
	for_each_row(row, s->data + 1, s) {
		cells += row->width;
		for (i = 0; i < TELLING_CELLS; i++) {
			if (!span_number(cell(s, row, i), &other) ||
			    other > lines)
				continue;
			near++;
			mutual += lists(s, other, row->line - top);
		}
	}
	/* A third number says that weights stand among the places. */
	if (c->row->width > 2)
		return mutual > 1 && 3 * mutual >= near &&
		       (s->partial || (lines == nodes && cells >= 2 * edges));
	return mutual && mutual == near && (s->partial || cells == 2 * edges);
}

/* "b, c" is a list, not a name, if b is a node and "b, c" is none. */
static bool listed(const struct sample *s, struct check *c)
{
	uint32_t found = 0, phrases = 0, from = c->l->columns[0];
	struct span text, piece;
	const struct row *row;

	for_each_row(row, s->data, s) {
		text = cell(s, row, c->l->columns[1]);
		piece = span_until(text, " ,;|");
		if (!piece.len || piece.len == text.len)
			continue;
		if (!in_column(s, from, piece) || in_column(s, from, text))
			phrases++;
		else if (!found++)
			c->row = row;
	}
	return found > phrases;
}

static uint32_t count_ends(const struct sample *s, struct check *c,
			   const char *like)
{
	const struct row *row;
	uint32_t count = 0, i;

	for_each_row(row, s->data, s)
		for (i = 0; i < 2; i++)
			if (span_like(cell(s, row, c->l->columns[i]), like) &&
			    !count++)
				c->row = row;
	return count;
}

static bool missing(const struct sample *s, struct check *c)
{
	return count_ends(s, c, "^(NA|NaN|NULL|None|#?n/a|\\\\N|Total)$");
}

/* Among integers, 1e+05 and 1,400 are more likely a spreadsheet's doing. */
static bool rounded(const struct sample *s, struct check *c)
{
	uint32_t integers = count_ends(s, c, INTEGER);
	uint32_t others = count_ends(s, c, FRACTION);

	return others && integers >= others && !c->l->floats[0] &&
	       !c->l->floats[1];
}

static const struct flaw {
	bool (*found)(const struct sample *s, struct check *c);
	bool in_cell; /* of CSV or its like, so that the layout is not to blame */
	const char *words;
} flaws[] = {
	{ placed, false,
	  "this looks like METIS, where a row's place is its node: convert it with: awk '!/^%/ && n++ { print n - 1 \":\", $0 }'" },
	{ indented, false,
	  "the indentation seems to carry meaning, as in YAML, a tree or apt-cache's output, but is ignored: write 'node: successor' rows, for one level with: awk '/^[^ \\t]/ { n = $1; sub(/:$/, \"\", n); print n \":\"; next } { print n \":\", $NF }'" },
	{ two_parts, false, CHANGES_SHAPE },
	{ relations, false,
	  "the second column holds the same few words, as in SIF: if each row has one target, say --columns 1,3, or else convert it with: awk '{ for (i = 3; i <= NF; i++) print $1, $i }'" },
	{ no_nodes_in_first_column, false,
	  "the first column holds tags, field names or row numbers rather than nodes: say --columns FROM,TO, or write a row for each edge" },
	{ stray_signs, false,
	  "a name is only a sign, or has a stray bracket, colon or comma: take the brackets off lists as in YAML with: tr -d '[](){}'; or else quote the name, or say --columns FROM,TO" },
	{ unsplit_make_rule, false,
	  "this seems to be a rule with several targets, or with no blank after its colon: say --format make, or else put commas between successors" },
	{ listed, true,
	  "the second end is read as one name; if it lists several, write the row as 'node: a, b' or give each edge a row" },
	{ missing, true,
	  "a missing value is read as a node; only an empty cell stands for none" },
	{ rounded, true,
	  "a number is read as a name, so it differs from any other spelling of it" },
};

void check_layout(const struct sample *s, struct layout *l)
{
	struct check c = { l, NULL, s->end - s->data, s->dialect.colon };
	bool cells = s->dialect.separator != BLANKS && !c.colon;
	bool told = s->source->columns[0].len;
	const struct flaw *f;

	l->edgeless = !s->columns[1].count;
	l->declaring = s->partial && s->columns[0].count == c.rows &&
		       !count_shared(s, 0, 1);
	for (f = flaws; f < flaws + ARRAY_SIZE(flaws) && c.rows; f++) {
		c.row = s->data;
		if (!(f->in_cell ? cells : !l->flawed && !told) ||
		    !f->found(s, &c))
			continue;
		warn_at(s->file, c.row->line, "'%s': %s",
			SHORT(span_trim(c.row->text)), f->words);
		l->flawed |= !f->in_cell;
		l->listed |= f->found == listed;
	}
}
