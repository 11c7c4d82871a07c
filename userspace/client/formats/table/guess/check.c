// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A layout is right if all it leaves over is names. Each function looks for one
 * kind of structure that it does not account for, and returns a row that has it.
 */
#include "formats/table/guess/check.h"

#define TELLING_CELLS 8
#define FEW_WORDS 16

/* Half a bracket; a sign at the end; nothing but signs. */
#define DEBRIS \
	"^[^])}]*[[({][^])}]*$|^[^[({]*[])}][^[({]*$|[^:][:,\\]$|^([-=<>:|`]|\xe2[\x94\x95].|·)+$|^[+\\]-"

static size_t indent(const struct sample *s, const struct row *row)
{
	size_t width = 0, i;

	for (i = 0; is_blank(row->text.at[i]) &&
		    row->text.at[i] != (s->dialect.separator == '\t') * '\t';
	     i++)
		width += row->text.at[i] == '\t' ? 8 : 1;
	return width;
}

/* A row stands clearly to the right of the one above, and not to line up. */
static const struct row *indented(const struct sample *s,
				  const struct layout *l, bool lists)
{
	const struct row *row;

	for_each_row(row, s->data + 1, s)
		if (indent(s, row) >= indent(s, row - 1) + 2 &&
		    !s->dialect.box.bar && cell(s, row, 0).len &&
		    indent(s, row) + cell(s, row, 0).len !=
			    indent(s, row - 1) + cell(s, row - 1, 0).len &&
		    row[-1].text.at[row[-1].text.len - 1] != '\\' &&
		    (row->width == 1 || row[-1].width == 1 ||
		     (!l->named && !count_shared(s, 0, 1))))
			return row;
	return NULL;
}

/* Among other rows, one in eight must have some: ":)" may be a name. */
static const struct row *debris(const struct sample *s, const struct layout *l,
				bool lists)
{
	const struct row *row, *first = NULL;
	uint32_t count = 0, column, i;
	struct span name;

	for_each_row(row, s->data, s) {
		for (i = 0; i < (lists ? TELLING_CELLS : 2); i++) {
			column = lists ? i : l->columns[i];
			name = cell(s, row, column);
			if (!name.len || s->cells[row->first + column].quoted ||
			    !(span_like(name, DEBRIS) ||
			      (s->dialect.colon && i &&
			       span_like(name, "^[[{].*[]}]$"))))
				continue;
			first = first ?: row;
			count++;
		}
	}
	return s->dialect.colon || 8 * count >= s->end - s->data ? first : NULL;
}

/* In "a:b c", the colon ends a name if only the first column has one. */
static const struct row *glued_colon(const struct sample *s,
				     const struct layout *l, bool lists)
{
	const struct row *row, *found = NULL;
	struct span head;

	if (l->named || s->dialect.colon || count_like(s, 1, ":") ||
	    count_like(s, 0, "^[^:]+:[^:/]*$") < s->end - s->data)
		return NULL;
	for_each_row(row, s->data, s) {
		head = cell(s, row, 0);
		head.len =
			(const char *)memchr(head.at, ':', head.len) - head.at;
		if (in_column(s, 1, head) || in_column(s, 2, head) ||
		    span_like(cell(s, row, 0), "\\.o:"))
			found = found ?: row;
	}
	return found;
}

/* Whether a column holds a few words again and again, which are nowhere else. */
static bool holds_keywords(const struct sample *s, uint32_t column)
{
	uint32_t words = s->columns[column].count;

	return words <= FEW_WORDS && words < count_like(s, column, ANYTHING) &&
	       !count_like(s, column, NUMBER) &&
	       !count_shared(s, column, !column) && !count_shared(s, column, 2);
}

/* The third column holds nodes, and the second the kinds of their edges. */
static const struct row *relations(const struct sample *s,
				   const struct layout *l, bool lists)
{
	if (l->named || s->dialect.colon || !holds_keywords(s, 1) ||
	    count_like(s, 1, ANYTHING) != count_like(s, 2, ANYTHING) ||
	    !count_like(s, 0, NUMBER) != !count_like(s, 2, NUMBER))
		return NULL;
	return count_shared(s, 0, 2) ||
			       s->columns[2].count > s->columns[1].count ?
		       s->data :
		       NULL;
}

/* The first column holds tags, row numbers or the names of fields. */
static const struct row *tags(const struct sample *s, const struct layout *l,
			      bool lists)
{
	if (s->dialect.colon)
		return holds_keywords(s, 0) &&
				       !span_equal(cell(s, s->data, 0),
						   cell(s, s->data + 1, 0)) &&
				       2 * s->columns[0].count <=
					       s->end - s->data ?
			       s->data :
			       NULL;
	if (l->named || l->columns[0] || s->given || !count_shared(s, 1, 2))
		return NULL;
	return holds_keywords(s, 0) || (count_like(s, 0, INTEGER) &&
					!count_like(s, 1, NUMBER)) ?
		       s->data :
		       NULL;
}

/* Rows that each bring a new node, and after a break rows that join them. */
static const struct row *second_part(const struct sample *s,
				     const struct layout *l, bool lists)
{
	const struct row *row, *split = s->data;
	uint32_t number;

	while (split < s->end && !in_column(s, 0, cell(s, split, 1)))
		split++;
	if (split - s->data < 2 || split == s->end || s->dialect.colon ||
	    (lists && split[-1].width < 2) ||
	    (split->line == split[-1].line + 1 &&
	     is_numeric(cell(s, split, 1)) == is_numeric(cell(s, s->data, 1))))
		return NULL;
	/* The dictionary numbers the names in the order of the rows. */
	for_each_row(row, s->data, s)
		if (!dictionary_find(&s->columns[0], cell(s, row, row >= split),
				     &number) ||
		    (row < split ? number != row - s->data :
				   s->columns[0].count > split - s->data))
			return NULL;
	return split;
}

/* Whether the row @below lines below the first has @number among its cells. */
static bool line_holds(const struct sample *s, uint64_t below, uint64_t number)
{
	const struct row *row;
	uint64_t value;
	uint32_t i;

	for_each_row(row, s->data + 1, s)
		for (i = 0;
		     row->line - s->data->line == below && i < row->width; i++)
			if (span_number(cell(s, row, i), &value) &&
			    value == number)
				return true;
	return false;
}

/* With their places for names, the rows list each other in both directions. */
static const struct row *placed(const struct sample *s, const struct layout *l,
				bool lists)
{
	uint64_t nodes, edges, other, cells = 0, near = 0, mutual = 0;
	uint64_t lines = s->end[-1].line - s->data->line;
	const struct row *row;
	uint32_t i;

	if (!span_like(
		    s->data->text,
		    "^ *[0-9]+[ \t]+[0-9]+([ \t]+[01]{1,3}([ \t]+[0-9]+)?)?[ \t]*$") ||
	    !span_number(cell(s, s->data, 0), &nodes) ||
	    !span_number(cell(s, s->data, 1), &edges) || lines > nodes)
		return NULL;
	for_each_row(row, s->data + 1, s) {
		cells += row->width;
		for (i = 0; i < row->width && i < TELLING_CELLS; i++) {
			if (!span_number(cell(s, row, i), &other) ||
			    other > lines)
				continue;
			near++;
			mutual +=
				other != row->line - s->data->line &&
				line_holds(s, other, row->line - s->data->line);
		}
	}
	if (s->data->width > 2)
		return mutual > 1 && 3 * mutual >= near &&
				       (s->partial || (lines == nodes &&
						       cells >= 2 * edges)) ?
			       s->data :
			       NULL;
	return mutual && mutual == near && (s->partial || cells == 2 * edges) ?
		       s->data :
		       NULL;
}

/* "b, c" is a list, not a name, if b is a node and "b, c" is none. */
static const struct row *listed(const struct sample *s, const struct layout *l,
				bool lists)
{
	const struct row *row, *first = NULL;
	struct span text, piece;
	int votes = 0;

	for_each_row(row, s->data, s) {
		text = cell(s, row, l->columns[1]);
		for (piece = (struct span){ text.at, 0 };
		     piece.len < text.len &&
		     !strchr(" ,;|", text.at[piece.len]);)
			piece.len++;
		if (!piece.len || piece.len == text.len)
			continue;
		if (in_column(s, l->columns[0], text) ||
		    !in_column(s, l->columns[0], piece))
			votes--;
		else if (votes++, !first)
			first = row;
	}
	return votes > 0 ? first : NULL;
}

static const struct row *first_like(const struct sample *s,
				    const struct layout *l, const char *pattern)
{
	const struct row *row;

	for_each_row(row, s->data, s)
		if (span_like(cell(s, row, l->columns[0]), pattern) ||
		    span_like(cell(s, row, l->columns[1]), pattern))
			return row;
	return NULL;
}

static const struct row *missing(const struct sample *s, const struct layout *l,
				 bool lists)
{
	return first_like(s, l, "^(NA|NaN|NULL|None|#?n/a|\\\\N|Total)$");
}

/* Among integers, 1e+05 and 1,400 are more likely a spreadsheet's doing. */
static const struct row *rounded(const struct sample *s, const struct layout *l,
				 bool lists)
{
	uint32_t integers = 0, numbers = 0, end;

	for (end = 0; end < 2; end++) {
		integers += count_like(s, l->columns[end], INTEGER);
		numbers += count_like(s, l->columns[end], NUMBER);
	}
	if (l->floats[0] || l->floats[1] || numbers == integers ||
	    2 * integers < numbers)
		return NULL;
	return first_like(s, l,
			  "^[-+]?[0-9]*([.,]|[0-9]e[-+]?[0-9])[-+e0-9]*$");
}

static const struct flaw {
	const struct row *(*find)(const struct sample *s,
				  const struct layout *l, bool lists);
	bool in_cells; /* it is in the cells of CSV and its like, and no --format is to blame */
	const char *words;
} flaws[] = {
	{ placed, false,
	  "this looks like METIS, where a row's place is its node: convert it with: awk '!/^%/ && n++ { print n - 1 \":\", $0 }'" },
	{ indented, false,
	  "the indentation seems to carry meaning, as in YAML, a tree or apt-cache's output, but is ignored: write 'node: successor' rows, for one level with: awk '/^[^ \\t]/ { n = $1; sub(/:$/, \"\", n); print n \":\"; next } { print n \":\", $NF }'" },
	{ second_part, false, CHANGES_SHAPE },
	{ relations, false,
	  "the second column holds the same few words, as in SIF: if each row has one target, say --columns 1,3, or else convert it with: awk '{ for (i = 3; i <= NF; i++) print $1, $i }'" },
	{ tags, false,
	  "the first column holds tags, field names or row numbers rather than nodes: say --columns FROM,TO, or write a row for each edge" },
	{ debris, false,
	  "a name is only a sign, or has a stray bracket, colon or comma: take the brackets off lists as in YAML with: tr -d '[](){}'; or else quote the name, or say --columns FROM,TO" },
	{ glued_colon, false,
	  "each row has a colon inside its first name: if that ends the node, as in a makefile, put a blank after it with: sed 's/:/: /'" },
	{ listed, true,
	  "the second end is read as one name; if it lists several, write the row as 'node: a, b' or give each edge a row" },
	{ missing, true,
	  "a missing value is read as a node; only an empty cell stands for none" },
	{ rounded, true,
	  "a number is read as a name, so it differs from any other spelling of it" },
};

void check_layout(const struct sample *s, struct layout *l, bool lists)
{
	bool cells = s->dialect.separator != BLANKS && !s->dialect.colon;
	const struct flaw *f;
	const struct row *row;

	l->edgeless = !s->columns[1].count;
	l->declaring = s->partial && s->columns[0].count == s->end - s->data &&
		       !count_shared(s, 0, 1);
	for (f = flaws; f < flaws + ARRAY_SIZE(flaws) && s->data < s->end;
	     f++) {
		if (f->in_cells ? !cells :
				  l->flawed || s->source->columns[0].len)
			continue;
		row = f->find(s, l, lists);
		if (row)
			warn_at(s->file, row->line, "'%s': %s",
				SHORT(span_trim(row->text)), f->words);
		l->flawed |= row && !f->in_cells;
	}
}
