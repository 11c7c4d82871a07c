// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Finding what stands between the names. Each row votes for the signs that it
 * holds between two fields. A row without a sign votes against it if blanks
 * would split that row. Blanks are the separator unless a sign wins.
 */
#include "formats/table/guess/separator.h"
#include "graph/names.h"

static const char candidates[] = { '\t', ARROW, ';', ',', '|' };

static bool holds(struct span s, char c)
{
	return memchr(s.at, c, s.len);
}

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
	       !holds((struct span){ row.at, i < 256 ? i : 256 }, ';');
}

static bool is_point(struct span s)
{
	return is_numeric(s) && is_digit(s.at[0]) &&
	       is_digit(s.at[s.len - 1]) && holds(s, ',');
}

/* Whether the row opens as "1 2" or "0,0 0,1", or is "a b 0,5". */
static bool opens_with_blanks(struct span row)
{
	struct span from = span_word(&row), to = span_word(&row);

	if (!to.len || to.at[-1] == '\t')
		return false;
	if (holds(from, ',') || holds(to, ','))
		return is_point(from) && is_point(to);
	if (is_integer(from) && is_integer(to))
		return true;
	row = span_trim(row);
	return !holds(from, ';') && !holds(to, ';') && holds(row, ',') &&
	       is_numeric(row);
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
	return holds(s, ' ') || holds(s, '\t');
}

/* The rows for @sign, or 0 if it loses. */
static uint32_t votes(const struct sample *s, char sign)
{
	uint32_t with = 0, against = 0, above = 0, spaced = 0, i;
	struct span row;

	for (i = 0; i < s->count; i++) {
		row = span_trim(s->rows[i].text);
		if (separates(row, sign)) {
			with++;
			spaced += holds(row, ' ');
		} else if (has_blank(row) && row.at[row.len - 1] != sign) {
			/* Words above the first such row may be a title. */
			if (!with && !opens_with_blanks(row))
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
	struct span row, head;
	uint32_t i;

	for (i = 0; i < s->count; i++) {
		row = span_trim(s->rows[i].text);
		head = span_word(&row);
		if (row.len && (row.at[0] != '\t' || holds(head, '"') ||
				holds(span_from(row, 1), '\t')))
			return false;
	}
	return true;
}

static int choose_sign(struct sample *s, const struct source *source)
{
	uint32_t most = 0, count, i;
	char best = BLANKS, rival = 0;

	for (i = 0; i < ARRAY_SIZE(candidates); i++) {
		if (source->comment && source->comment[0] == candidates[i])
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

	head = span_trim(head);
	if (holds(head, '{') || holds(head, ',') || holds(head, ';') ||
	    holds(head, '\t'))
		head.len = 0;
	return head;
}

/* Whether one of the first heads comes again, after some row's colon. */
static bool heads_recur(const struct sample *s)
{
	struct span head, tail;
	uint32_t i, j;

	for (i = 0; i < s->count && i < MAX_TITLE_ROWS; i++) {
		head = head_of(&s->rows[i]);
		for (j = 0; head.len && j < s->count; j++) {
			tail = s->rows[j].text;
			tail = span_from(tail, colon_head(tail));
			if (memmem(tail.at, tail.len, head.at, head.len))
				return true;
		}
	}
	return false;
}

/* Whether the rows are "node: successors", as in modules.dep or a makefile. */
static bool has_colons(const struct sample *s)
{
	uint32_t words = 0, phrases = 0, others = 0, alike = 0, i;
	struct span head, first = { "", 0 }, row;
	bool continued = false;

	for (i = 0; i < s->count; i++) {
		row = span_trim(s->rows[i].text);
		head = head_of(&s->rows[i]);
		if (head.len) {
			phrases += has_blank(head);
			words += !has_blank(head);
			first = first.len ? first : head;
			alike += span_equal(head, first);
		} else if (!continued) {
			others += has_blank(row) || holds(row, ',') ||
				  holds(row, ';');
		}
		continued = row.at[row.len - 1] == '\\';
	}
	/* "Category: a,Category: b" is an edge. */
	if (alike > 1 && alike == words + phrases &&
	    holds(s->rows[s->count - 1].text, ','))
		return false;
	return words > phrases + others ||
	       (phrases && !others && heads_recur(s));
}

/* After a colon come either "a b c" or "a, b, c". */
static char successor_separator(const struct sample *s)
{
	const char *comment;
	struct span tail;
	uint32_t i;

	for (i = 0; i < s->count; i++) {
		tail = s->rows[i].text;
		if (!head_of(&s->rows[i]).len)
			continue;
		tail = span_from(tail, colon_head(tail) + 1);
		comment = memmem(tail.at, tail.len, " # ", 3);
		if (comment)
			tail.len = comment - tail.at;
		tail = span_trim(tail);
		if (memmem(tail.at, tail.len, ", ", 2) ||
		    (holds(tail, ',') && !has_blank(tail)))
			return ',';
	}
	return BLANKS;
}

int guess_separator(struct sample *s, const struct source *source)
{
	struct dialect *d = &s->dialect;

	d->colon = s->given != ROWS_EDGES && !source->columns[0].len &&
		   has_colons(s);
	d->separator = source->separator;
	if (!d->separator && d->colon)
		d->separator = successor_separator(s);
	return d->separator ? 0 : choose_sign(s, source);
}
