// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding the end of each graph, past strings and comments. */
#include <inttypes.h>
#include <stdio.h>

#include "formats/dot/channel.h"

/*
 * libcgraph takes a name that starts with '%' for one of its own, and forgets
 * it. So it is shown a byte that UTF-8 never has in place of each '%'.
 */
#define PERCENT ((char)0xff)

static void replace(char *text, size_t len, char old, char new)
{
	size_t i;

	for (i = 0; i < len; i++)
		if (text[i] == old)
			text[i] = new;
}

void channel_restore(char *text, size_t len)
{
	replace(text, len, PERCENT, '%');
}

static void follow_code(struct channel *ch, char previous, char c)
{
	if (c == '"') {
		ch->in = STRING;
	} else if (c == '<') {
		ch->in = HTML;
		ch->angles = 1;
	} else if (previous == '/' && c == '*') {
		ch->in = BLOCK_COMMENT;
	} else if (c == '#' || (previous == '/' && c == '/')) {
		ch->in = LINE_COMMENT;
	} else if (c == '{') {
		ch->braces++;
	} else if (c == '}') {
		ch->closed = !--ch->braces;
	}
}

static void follow(struct channel *ch, char c)
{
	bool escaped = ch->in == STRING && ch->previous == '\\';
	unsigned int was = ch->in;

	if (ch->in == HTML)
		ch->angles += (c == '<') - (c == '>');
	if (ch->in == CODE)
		follow_code(ch, ch->previous, c);
	else if ((ch->in == STRING && c == '"' && !escaped) ||
		 (ch->in == HTML && !ch->angles) ||
		 (ch->in == BLOCK_COMMENT && ch->previous == '*' && c == '/') ||
		 (ch->in == LINE_COMMENT && c == '\n'))
		ch->in = CODE;
	ch->previous = escaped || ch->in != was ? '\0' : c;
	ch->line += c == '\n';
}

int channel_read(void *channel, char *to, int size)
{
	struct channel *ch = channel;
	int len;

	/* This directive sets the line number for the library's messages. */
	if (!ch->opened) {
		ch->opened = true;
		return snprintf(to, size, "\n# %" PRIu64 "\n", ch->line);
	}
	if (!ch->rest.len && !ch->failed)
		ch->failed = text_bytes(ch->text, &ch->rest, SIZE_MAX) < 0;
	for (len = 0; len < size && ch->rest.len && !ch->closed; len++) {
		to[len] = ch->rest.at[0];
		ch->rest = span_from(ch->rest, 1);
		follow(ch, to[len]);
	}
	replace(to, len, '%', PERCENT);
	return len;
}
