// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Fields, quotes and comments. */
#include <ctype.h>

#include "formats/table/rows/fields.h"

/* How far to look for the end of a name such as (0, 1) or 'New York'. */
#define LONGEST_GROUP 256

#define NO_BREAK_SPACE "\xc2\xa0"

static const char *const comment_signs[] = { "#", "%", "//" };

/* Returns the sign's bit, and says whether a name could go on after it. */
static uint32_t opening_sign(struct span text, bool *glued)
{
	size_t i, len;

	if (!text.len ||
	    (*text.at != '#' && *text.at != '%' && *text.at != '/'))
		return 0;
	for (i = 0; i < ARRAY_SIZE(comment_signs); i++) {
		if (!span_starts(text, comment_signs[i]))
			continue;
		len = strlen(comment_signs[i]);
		*glued = text.len > len &&
			 !strchr(" \t#%/!-=*,;", text.at[len]);
		return 1U << i;
	}
	return 0;
}

uint32_t glued_sign(struct span text)
{
	bool glued = false;
	uint32_t sign = opening_sign(text, &glued);

	return glued ? sign : 0;
}

static bool opens_with(struct span text, const char *prefix)
{
	return prefix[0] && text.len >= strlen(prefix) &&
	       !memcmp(text.at, prefix, strlen(prefix));
}

bool is_comment(const struct dialect *d, struct span line)
{
	bool glued = false;
	uint32_t sign;

	line = span_trim(line);
	/* Most rows of most files are told by their first character. */
	if (line.len && isalnum((uint8_t)line.at[0]) && !d->box.bar &&
	    !d->comment)
		return false;
	if ((d->box.bar || !d->comment) && is_trimming(&d->box, line))
		return true;
	if (d->comment)
		return opens_with(line, d->comment);
	sign = opening_sign(line, &glued);
	return sign && !(glued && sign & d->naming);
}

bool quote_is_open(struct span line, char separator, bool open)
{
	bool may_open = !open;
	size_t i;
	char c;

	if (!memchr(line.at, '"', line.len))
		return open;
	for (i = 0; i < line.len; i++) {
		c = line.at[i];
		if (c == '"' && (open || may_open)) {
			/* A doubled quote closes the field and opens it again. */
			open = !open;
			may_open = !open;
		} else if (!open &&
			   (c != ' ' || (i && line.at[i - 1] == '"'))) {
			may_open = separator ? c == separator :
					       !!strchr(",;|\t", c);
		}
	}
	return open;
}

size_t colon_head(struct span row)
{
	size_t i;

	for (i = 1; i < row.len; i++)
		if (row.at[i] == ':' && row.at[i - 1] != ':' &&
		    (i + 1 == row.len || is_blank(row.at[i + 1])))
			return i;
	return 0;
}

static size_t count_digits(struct span text, size_t from)
{
	size_t i = from;

	while (i < text.len && is_digit(text.at[i]))
		i++;
	return i - from;
}

static size_t count_sign(struct span text, size_t at)
{
	return at < text.len && (text.at[at] == '-' || text.at[at] == '+');
}

bool is_integer(struct span text)
{
	size_t sign = count_sign(text, 0);

	return text.len > sign && sign + count_digits(text, sign) == text.len;
}

bool is_numeric(struct span text)
{
	size_t i = count_sign(text, 0), digits = count_digits(text, i), more;

	i += digits;
	if (i < text.len && (text.at[i] == '.' || text.at[i] == ',')) {
		more = count_digits(text, i + 1);
		digits += more;
		i += 1 + more;
	}
	if (digits && i < text.len && (text.at[i] | 0x20) == 'e')
		return is_integer(span_from(text, i + 1));
	return digits && i == text.len;
}

/* The length of the separator that @s opens with, or 0. */
static size_t separator_at(char separator, struct span s)
{
	if (separator == ARROW)
		return span_starts(s, "->") ? 2 : 0;
	return s.at[0] == separator || (separator == BLANKS && s.at[0] == '\t');
}

/* The length of the field that @s opens with, given that it has @least. */
static size_t field_length(char separator, struct span s, size_t least)
{
	const char *end;
	size_t i = least;

	if (separator == ARROW) {
		end = memmem(s.at + i, s.len - i, "->", 2);
		return end ? (size_t)(end - s.at) : s.len;
	}
	if (separator == BLANKS)
		while (i < s.len && !is_blank(s.at[i]))
			i++;
	else
		while (i < s.len && s.at[i] != separator)
			i++;
	return i;
}

/* The place of the quote that closes the one which opens @s, or 0. */
static size_t closing_quote(char separator, struct span s, bool *escaped)
{
	size_t i;

	for (i = 1; i < s.len; i++) {
		if (i + 1 < s.len && s.at[i + 1] == '"' &&
		    (s.at[i] == '"' ||
		     (s.at[i] == '\\' && separator == BLANKS))) {
			*escaped = true;
			i++;
		} else if (s.at[i] == '"') {
			return i;
		}
	}
	return 0;
}

static size_t closing(struct span s, char sign)
{
	size_t len = s.len < LONGEST_GROUP ? s.len : LONGEST_GROUP;
	const char *end = memchr(s.at + 1, sign, len - 1);

	return end ? end - s.at : 0;
}

/* Quotes count only around a whole field. Returns its length, or 0. */
static size_t take_quoted(char separator, struct span s, struct field *field)
{
	bool escaped = false;
	size_t close, end;

	close = s.at[0] == '"' ? closing_quote(separator, s, &escaped) :
				 closing(s, '\'');
	if (!close)
		return 0;
	end = field_length(separator, s, close + 1);
	if (span_trim((struct span){ s.at + close + 1, end - close - 1 }).len)
		return 0;
	*field = (struct field){ { s.at + 1, close - 1 }, true, escaped };
	return end;
}

/* Whether the rest of a row with blanks is a comment or NetworkX's data. */
static bool is_tail(const struct cursor *c)
{
	const struct dialect *d = c->dialect;
	struct span s = c->rest;

	if (s.at[0] == '{')
		return c->taken >= 2 && closing(s, '}') + closing(s, ':');
	if (d->comment)
		return c->taken && opens_with(s, d->comment);
	return c->taken && s.at[0] == '#' && (s.len == 1 || is_blank(s.at[1]));
}

static void skip_blanks(struct cursor *c, char separator)
{
	struct span *s = &c->rest;

	while (s->len && is_blank(s->at[0]) &&
	       (separator == BLANKS || s->at[0] != separator))
		*s = span_from(*s, 1);
}

/* Cells pasted from the web have no-break spaces around them. */
static struct span trim_cell(char separator, struct span s)
{
	for (;;) {
		s = span_trim(s);
		if (s.len >= 2 && !memcmp(s.at, NO_BREAK_SPACE, 2))
			s = span_from(s, 2);
		else if (s.len >= 2 &&
			 !memcmp(s.at + s.len - 2, NO_BREAK_SPACE, 2))
			s.len -= 2;
		else if (separator == ARROW && s.len && s.at[s.len - 1] == ';')
			s.len--;
		else
			return s;
	}
}

static bool take_field(struct cursor *c, char separator, struct field *field)
{
	struct span s;
	size_t end = 0;

	skip_blanks(c, separator);
	s = c->rest;
	if (separator == BLANKS && (!s.len || is_tail(c)))
		return false;
	if (s.len && (s.at[0] == '"' || s.at[0] == '\''))
		end = take_quoted(separator, s, field);
	if (!end) {
		if (separator == BLANKS && s.at[0] == '(')
			end = closing(s, ')');
		end = field_length(separator, s, end);
		*field = (struct field){ .text = { s.at, end } };
		if (separator != BLANKS)
			field->text = trim_cell(separator, field->text);
	}
	s = span_from(s, end);
	c->done = !s.len;
	c->rest = span_from(s, s.len ? separator_at(separator, s) : 0);
	c->taken++;
	return true;
}

bool next_field(struct cursor *c, struct field *field)
{
	struct cursor head = *c;

	if (c->done)
		return false;
	if (c->dialect->box.bar) {
		head.rest = box_cell(&c->dialect->box, &c->rest, c->taken++,
				     &c->done);
		take_field(&head, '\0', field);
		field->escaped |= !!span_find(field->text, "\\|");
		return true;
	}
	if (c->dialect->colon && !c->taken) {
		head.rest.len = colon_head(c->rest);
		if (head.rest.len) {
			c->rest = span_from(c->rest, head.rest.len + 1);
			c->taken++;
			/* No line holds a NUL, so the head is one field. */
			return take_field(&head, '\0', field);
		}
	}
	return take_field(c, c->dialect->separator, field);
}

struct span unescape(const struct dialect *d, struct span text, char *to)
{
	size_t len = 0, i;

	for (i = 0; i < text.len; i++) {
		if (i + 1 < text.len && text.at[i + 1] == '"' &&
		    (text.at[i] == '"' ||
		     (text.at[i] == '\\' && d->separator == BLANKS)))
			i++;
		else if (d->box.bar && span_starts(span_from(text, i), "\\|"))
			i++;
		to[len++] = text.at[i];
	}
	return (struct span){ to, len };
}
