// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Finding what stands between the names. Each row votes for the signs that it
 * holds between two fields. A row without a sign votes against it if blanks
 * would split that row. Blanks are the separator unless a sign wins.
 */
#include "formats/table/guess/separator.h"
#include "graph/names.h"

#define TWO(word) "^" word "[ \t]* " word
#define NUMBERS TWO("[-+]?[0-9]+") "([ \t]|$)"
#define POINTS TWO("[0-9]+,[0-9]+") "([ \t]|$)"
#define WEIGHTED TWO("[^ \t,;]+") "[ \t]+[-+]?[0-9]*,[0-9]+(e[-+]?[0-9]+)?$"

static const char candidates[] = { '\t', ARROW, ';', ',', '|' };

static bool is_sign_at(struct span row, size_t i, char sign)
{
	if (sign == ARROW)
		return span_starts(span_from(row, i), "->") &&
		       (!i || row.at[i - 1] != '-');
	if (row.at[i] != sign)
		return false;
	/* Beside semicolons, a comma between digits is a decimal comma. */
	return sign != ',' || !i || i + 1 == row.len ||
	       !is_digit(row.at[i - 1]) || !is_digit(row.at[i + 1]) ||
	       !span_has((struct span){ row.at, i < 256 ? i : 256 }, ';');
}

/* Whether the row opens as "1 2" or "0,0 0,1", or is "a b 0,5". */
static bool opens_with_blanks(struct span row)
{
	return span_has(row, ' ') &&
	       span_like(row, NUMBERS "|" POINTS "|" WEIGHTED);
}

/* Whether @sign stands before some text, outside quotes and brackets. */
static bool separates(struct span row, char sign)
{
	bool quoted = false;
	uint32_t depth = 0;
	size_t i;

	row = span_trim(row);
	if (row.len > 2 * MAX_NAME_BYTES)
		row.len = 2 * MAX_NAME_BYTES;
	if (opens_with_blanks(row))
		return false;
	for (i = 0; i + 1 < row.len; i++) {
		if (row.at[i] == '"' &&
		    (quoted || !i || strchr(" \t,;|\"", row.at[i - 1])))
			quoted = !quoted;
		else if (quoted)
			continue;
		else if (sign != '\t' && strchr("([{", row.at[i]))
			depth++;
		else if (strchr(")]}", row.at[i]))
			depth -= !!depth;
		else if (!depth && is_sign_at(row, i, sign))
			return true;
		else if (!depth && span_starts(span_from(row, i), " # "))
			break;
	}
	return false;
}

static bool has_blank(struct span s)
{
	s = span_trim(s);
	return span_has(s, ' ') || span_has(s, '\t');
}

/* The rows for @sign, or 0 if it loses. */
static uint32_t votes(const struct sample *s, char sign)
{
	uint32_t with = 0, against = 0, above = 0, spaced = 0;
	const struct row *row;
	struct span text;

	for_each_row(row, s->rows, s) {
		text = span_trim(row->text);
		if (separates(text, sign)) {
			with++;
			spaced += span_has(text, ' ');
		} else if (has_blank(text) && text.at[text.len - 1] != sign) {
			/* Words above the first such row may be a title. */
			if (!with && !opens_with_blanks(text))
				above++;
			else
				against++;
		}
	}
	/* Tabs in some rows and spaces in others are all just blanks. */
	if (sign == '\t' && against && !spaced)
		return 0;
	return with > against && with >= above ? with : 0;
}

/* "a<tab>b c d" is a node and its successors, not a name with spaces. */
static bool tab_ends_head(const struct sample *s)
{
	const struct row *row;

	for_each_row(row, s->rows, s)
		if (!span_like(span_trim(row->text),
			       "^([^ \t]*|[^ \t\"]+\t[^\t]*)$"))
			return false;
	return true;
}

static int choose_sign(struct sample *s)
{
	uint32_t most = 0, count, i;
	char best = BLANKS, rival = 0;

	for (i = 0; i < ARRAY_SIZE(candidates); i++) {
		if (s->dialect.comment &&
		    s->dialect.comment[0] == candidates[i])
			continue;
		count = votes(s, candidates[i]);
		if (count > most) {
			most = count;
			best = candidates[i];
			rival = 0;
		} else if (count && count == most) {
			rival = candidates[i];
		}
	}
	if (rival && best != '\t' && best != ARROW)
		return fail_at(
			s->file, s->rows[0].line,
			"both '%c' and '%c' could be the separator: choose one with --separator",
			best, rival);
	if (best == '\t' && s->given == ROWS_ADJACENCY && tab_ends_head(s))
		best = BLANKS;
	s->dialect.separator = best;
	return 0;
}

static struct span head_of(const struct row *row)
{
	struct span head = { row->text.at, colon_head(row->text) };

	return span_like(span_trim(head), "[{,;\t]") ? span_of("") :
						       span_trim(head);
}

/* Whether one of the first heads comes again, after some row's colon. */
static bool heads_recur(const struct sample *s)
{
	const struct row *row, *other;
	struct span head, tail;

	for_each_row(row, s->rows, s) {
		head = head_of(row);
		if (!head.len || row >= s->rows + MAX_TITLE_ROWS)
			continue;
		for_each_row(other, s->rows, s) {
			tail = span_from(other->text, colon_head(other->text));
			if (memmem(tail.at, tail.len, head.at, head.len))
				return true;
		}
	}
	return false;
}

/* Whether the rows are "node: successors", as in modules.dep. */
static bool has_colons(const struct sample *s)
{
	uint32_t words = 0, phrases = 0, others = 0, alike = 0;
	struct span head, first = { "", 0 }, text = first;
	bool continued = false;
	const struct row *row;

	for_each_row(row, s->rows, s) {
		text = span_trim(row->text);
		head = head_of(row);
		if (head.len) {
			phrases += has_blank(head);
			words += !has_blank(head);
			first = first.len ? first : head;
			alike += span_equal(head, first);
		} else if (!continued) {
			others += span_like(text, "[ \t,;]");
		}
		continued = text.at[text.len - 1] == '\\';
	}
	/* "Category: a,Category: b" is an edge. */
	if (alike > 1 && alike == words + phrases && span_has(text, ','))
		return false;
	return words > phrases + others ||
	       (phrases && !others && heads_recur(s));
}

/* After a colon come either "a b c" or "a, b, c". */
static char successor_separator(const struct sample *s)
{
	const struct row *row;
	struct span tail;

	for_each_row(row, s->rows, s) {
		tail = span_from(row->text, colon_head(row->text));
		if (span_find(tail, " # "))
			tail.len = span_find(tail, " # ") - tail.at;
		tail = span_trim(span_from(tail, !!tail.len));
		if (head_of(row).len &&
		    (span_find(tail, ", ") ||
		     (span_has(tail, ',') && !has_blank(tail))))
			return ',';
	}
	return BLANKS;
}

int guess_separator(struct sample *s)
{
	struct dialect *d = &s->dialect;

	d->colon = s->given != ROWS_EDGES && !s->source->columns[0].len &&
		   has_colons(s);
	d->separator = s->source->separator;
	if (!d->separator && d->colon)
		d->separator = successor_separator(s);
	return d->separator ? 0 : choose_sign(s);
}
