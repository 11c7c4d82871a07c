// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Telling a harmless extra field from one that shows a row to be misread. */
#include <inttypes.h>

#include "base/pattern.h"
#include "formats/table/rows/sample.h"
#include "formats/table/width.h"

int refuse_short_row(const struct text *t, const struct layout *l,
		     struct span row, uint32_t fields)
{
	const char *advice =
		"; see --separator and --skip, or say --format adjacency if it is a node without edges";
	const uint32_t *columns = l->columns;

	if (fields > 1 || columns[0] + columns[1] != 1)
		return text_fail(t, "'%s' has no column %" PRIu64, SHORT(row),
				 (uint64_t)columns[columns[1] > columns[0]] +
					 1);
	if (l->flawed)
		advice = "";
	else if (l->edgeless || span_like(span_trim(row), "[ \t,;|]|->"))
		advice =
			": all rows need the same sign between them; see --separator and --skip";
	return text_fail(t, "an edge needs two names, but '%s' is one%s",
			 SHORT(row), advice);
}

/* The sample had two fields a row. A third may mean that it misled. */
static int check_third_field(const struct text *t, struct layout *l,
			     struct cursor c, struct span row)
{
	struct field field;

	if (l->warned || !next_field(&c, &field) || !field.text.len)
		return 0;
	if (is_numeric(field.text) && (l->settled || !is_integer(field.text)))
		return 0;
	if (!l->settled)
		return text_fail(
			t, "'%s' has more fields than the rows above%s",
			SHORT(row),
			l->flawed ?
				"" :
				": say --format edges to ignore them, or --format adjacency if they are successors");
	text_warn(
		t,
		"only the first two fields of '%s' are read; a name that holds the separator needs quotes",
		SHORT(row));
	l->warned = true;
	return 0;
}

/* A weight or a time of day moves no name out of its column. */
static bool is_harmless(const struct layout *l, struct span surplus)
{
	if (!surplus.len || (is_digit(surplus.at[0]) && span_has(surplus, ':')))
		return true;
	return l->width == 2 && is_numeric(surplus) && !is_integer(surplus);
}

/* This saves splitting the last cell of each row. */
static bool may_be_wide(const struct layout *l, const struct cursor *c)
{
	char sign = l->dialect.separator;

	return !c->done &&
	       (c->taken + 1 != l->width || span_has(c->rest, sign) ||
		(sign == BLANKS && span_has(c->rest, '\t')));
}

/* The last of aligned columns takes all that is left. */
static void check_surplus(const struct text *t, struct layout *l,
			  struct cursor *c, struct span row,
			  const struct span ends[2])
{
	bool wide = l->dialect.box.bar == BOX_ALIGNED &&
		    (span_find(ends[0], "  ") || span_find(ends[1], "  "));
	struct field field;

	while (!wide && may_be_wide(l, c) && next_field(c, &field))
		wide = c->taken > l->width && !is_harmless(l, field.text);
	if (!wide)
		return;
	text_warn(
		t,
		"'%s' has more cells than the %u of %s, and is read as an edge from '%s' to '%s'; a name that holds the separator needs quotes, and each edge a row",
		SHORT(row), l->width, l->header ? "the header" : "most rows",
		SHORT(ends[0]), SHORT(ends[1]));
	l->warned = true;
}

int check_width(const struct text *t, struct layout *l, struct cursor *c,
		struct span row, const struct span ends[2])
{
	if (l->pairs && !c->done && check_third_field(t, l, *c, row))
		return -1;
	if (l->width && !l->warned && !l->flawed)
		check_surplus(t, l, c, row, ends);
	return 0;
}
