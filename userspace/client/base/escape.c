// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Names for terminals, pipes, JSON and DOT. */
#include <ctype.h>
#include <stdlib.h>

#include "base/escape.h"
#include "base/utf8.h"

/* Graphviz's scanner takes no longer run of characters than 16 KiB. */
#define DOT_RUN 2048

/*
 * Takes a character off @rest. Returns its code if it is a control character
 * (C0, DEL or C1) or a byte that is not UTF-8, else -1.
 */
static int take(struct span *rest, struct span *character)
{
	const uint8_t *at = (const uint8_t *)rest->at;
	size_t len = utf8_length(at, rest->len);

	*character = (struct span){ rest->at, len ?: 1 };
	*rest = span_from(*rest, character->len);
	if (!len || at[0] < 0x20 || at[0] == 0x7f)
		return at[0];
	return at[0] == 0xc2 && at[1] < 0xa0 ? at[1] : -1;
}

static void put(FILE *out, struct span s)
{
	fwrite_unlocked(s.at, 1, s.len, out);
}

void put_visible(FILE *out, struct span name)
{
	struct span c;
	int control;

	while (name.len) {
		control = take(&name, &c);
		if (control < 0)
			put(out, c);
		else
			fprintf(out, "\\x%02x", control);
	}
}

void put_one_line(FILE *out, struct span name)
{
	while (memchr(name.at, '\n', name.len)) {
		put(out, span_line(&name));
		fputs("\\x0a", out);
	}
	put(out, name);
}

void put_json(FILE *out, struct span name)
{
	struct span c;
	int control;

	fputc('"', out);
	while (name.len) {
		control = take(&name, &c);
		if (c.at[0] == '"' || c.at[0] == '\\')
			fputc('\\', out);
		if (control < 0)
			put(out, c);
		else
			fprintf(out, "\\u%04x", control);
	}
	fputc('"', out);
}

/* As take(), and also returns U+FFFE and U+FFFF, which SVG cannot hold. */
static int take_for_dot(struct span *rest, struct span *character)
{
	int control = take(rest, character);
	uint32_t c;

	if (control >= 0)
		return control;
	get_utf8((const uint8_t *)character->at, character->len, &c);
	return c == 0xfffe || c == 0xffff ? (int)c : -1;
}

/*
 * Graphviz copies an identifier such as "R&D;" into SVG as if it held an entity.
 * Tells whether an ampersand before @rest would open one that XML does not know.
 */
static bool opens_unknown_entity(struct span rest)
{
	struct span word = { rest.at, 0 };

	while (word.len < rest.len && (isalnum((uint8_t)rest.at[word.len]) ||
				       rest.at[word.len] == '#'))
		word.len++;
	if (word.len == rest.len || rest.at[word.len] != ';')
		return false;
	return !span_equal(word, span_of("amp")) &&
	       !span_equal(word, span_of("lt")) &&
	       !span_equal(word, span_of("gt"));
}

static void put_dot(FILE *out, struct span name, bool label)
{
	size_t run = 0;
	struct span c;
	int code;

	fputc('"', out);
	while (name.len) {
		if (++run % DOT_RUN == 0)
			fputs("\\\n", out);
		code = take_for_dot(&name, &c);
		if (!label && c.at[0] == '&' && opens_unknown_entity(name))
			code = '&';
		if (c.at[0] == '"' || c.at[0] == '\\' || (label && code >= 0))
			fputc('\\', out);
		if (code >= 0)
			fprintf(out, code > 0xff ? "\\u%04x" : "\\x%02x", code);
		else if (label && c.at[0] == '&')
			fputs("&amp;", out);
		else
			put(out, c);
	}
	fputc('"', out);
}

void put_dot_id(FILE *out, struct span name)
{
	put_dot(out, name, false);
}

void put_dot_label(FILE *out, struct span name)
{
	put_dot(out, name, true);
}

bool needs_dot_label(struct span name)
{
	struct span c;

	/* Graphviz renames a node whose name starts with a percent sign. */
	if (span_starts(name, "%"))
		return true;
	while (name.len)
		if (take_for_dot(&name, &c) >= 0 || c.at[0] == '&')
			return true;
	return false;
}

/* Takes an escape of put_dot_id() off @rest and returns its character, or 0. */
static uint32_t take_escape(struct span *rest)
{
	size_t count = span_starts(*rest, "\\x") ? 2 : 4;
	char digits[5] = "";
	uint32_t code;

	if (span_starts(*rest, "\\\\")) {
		*rest = span_from(*rest, 2);
		return '\\';
	}
	if (rest->len < 2 + count || !strchr("xu", rest->at[1]))
		return 0;
	memcpy(digits, rest->at + 2, count);
	code = strtoul(digits, NULL, 16);
	if (strspn(digits, "0123456789abcdef") < count || !code ||
	    !is_character(code))
		return 0;
	*rest = span_from(*rest, 2 + count);
	return code;
}

size_t unescape_dot_id(char *id, size_t len)
{
	struct span rest = { id, len };
	char *to = id;
	uint32_t code;

	while (rest.len) {
		code = rest.at[0] == '\\' ? take_escape(&rest) : 0;
		if (code) {
			to += put_utf8(to, code);
		} else {
			*to++ = rest.at[0];
			rest = span_from(rest, 1);
		}
	}
	return to - id;
}
