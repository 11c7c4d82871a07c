// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Names for terminals, pipes, JSON and DOT. */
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

static void put_dot(FILE *out, struct span name, bool label)
{
	size_t run = 0;
	struct span c;
	int control;

	fputc('"', out);
	while (name.len) {
		if (++run % DOT_RUN == 0)
			fputs("\\\n", out);
		control = take(&name, &c);
		if (c.at[0] == '"' || c.at[0] == '\\' ||
		    (label && control >= 0))
			fputc('\\', out);
		if (control >= 0)
			fprintf(out, "\\x%02x", control);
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
		if (take(&name, &c) >= 0 || c.at[0] == '&')
			return true;
	return false;
}
