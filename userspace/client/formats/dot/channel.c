// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding the words and signs, past comments, and shortening the long ones. */
#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/dot/channel.h"

/*
 * libcgraph takes a name that starts with '%' for one of its own, and forgets
 * it. So it is shown a byte that UTF-8 never has in place of each '%'.
 */
#define PERCENT ((char)0xff)

/* How much passes of a label that serves only for messages, and of the unused. */
#define LABEL_ROOM 4096
#define UNUSED_ROOM 256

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

void channel_init(struct channel *ch, struct text *t, bool labels)
{
	*ch = (struct channel){ .text = t,
				.line = t->lines + 1,
				.labels = labels };
	cost_init(&ch->cost);
}

void channel_free(struct channel *ch)
{
	free(ch->word.at);
	cost_free(&ch->cost);
}

void channel_next_graph(struct channel *ch)
{
	ch->opened = false;
	ch->closed = false;
}

static void check(struct channel *ch, const char *fault)
{
	if (fault && !ch->failed)
		fail_at(ch->text->stream.name, ch->line, "%s", fault);
	ch->failed |= !!fault;
}

static void end_word(struct channel *ch)
{
	struct span word = buffer_span(&ch->word);

	if (!ch->has_word)
		return;
	ch->has_word = false;
	ch->value_room = span_is(word, "key") ? NAME_ROOM : UNUSED_ROOM;
	if (span_is(word, "label"))
		ch->value_room = ch->labels ? NAME_ROOM : LABEL_ROOM;
	check(ch, cost_word(&ch->cost, word, ch->quoted));
}

static void start_word(struct channel *ch, bool quoted)
{
	if (!ch->joining || !ch->has_word) {
		end_word(ch);
		ch->word.len = 0;
		ch->room = NAME_ROOM;
		if (ch->cost.in_list || ch->cost.sign == ':')
			ch->room = UNUSED_ROOM;
		if (ch->cost.sign == '=')
			ch->room = ch->value_room;
	}
	ch->has_word = true;
	ch->quoted = quoted;
	ch->joining = false;
}

static bool is_word_character(char c)
{
	return isalnum((uint8_t)c) || c & 0x80 || c == '_' || c == '.' ||
	       c == '%';
}

/*
 * The functions below tell whether a character is handed on. A token is cut only
 * between two characters, and @whole says that this byte completes one.
 */
static bool fits(struct channel *ch, size_t *room, char c, bool whole)
{
	if (whole || (c & 0xc0) == 0x80)
		return !ch->cutting;
	ch->cutting = !*room;
	*room -= !ch->cutting;
	return !ch->cutting;
}

static bool follow_word(struct channel *ch, char c, bool escaped)
{
	if (!fits(ch, &ch->room, c, escaped))
		return false;
	/* A backslash and a line break stand for nothing. */
	if (escaped && c == '\n') {
		ch->room++;
		ch->word.len--;
	} else {
		buffer_append(&ch->word, (struct span){ &c, 1 });
	}
	return true;
}

static bool follow_code(struct channel *ch, char c)
{
	if (is_word_character(c)) {
		if (!is_word_character(ch->previous))
			start_word(ch, false);
		return follow_word(ch, c, false);
	}
	if (c == '"' || c == '<') {
		start_word(ch, true);
		ch->in = c == '"' ? STRING : HTML;
		ch->angles = 1;
		ch->handed_angles = 1;
	} else if (c == '#' || (ch->previous == '/' && strchr("/*", c))) {
		ch->in = c == '*' ? BLOCK_COMMENT : LINE_COMMENT;
		ch->comment_room = UNUSED_ROOM;
	} else if (c == '+') {
		ch->joining = true;
	} else if (c == '@') {
		/* libcgraph would take it for the end of the file. */
		check(ch, "not valid DOT: a stray '@'");
	} else if (c != '/' && !isspace((uint8_t)c)) {
		end_word(ch);
		check(ch, cost_sign(&ch->cost, c));
		ch->closed = c == '}' && !ch->cost.depth;
	}
	return true;
}

static bool follow_inside(struct channel *ch, char c, bool escaped)
{
	if (ch->in == HTML)
		ch->angles += (c == '<') - (c == '>');
	if ((ch->in == STRING && c == '"' && !escaped) ||
	    (ch->in == HTML && !ch->angles) ||
	    (ch->in == BLOCK_COMMENT && ch->previous == '*' && c == '/') ||
	    (ch->in == LINE_COMMENT && c == '\n')) {
		ch->in = CODE;
		return true;
	}
	if (ch->in == STRING)
		return follow_word(ch, c, escaped);
	/* In a token that is cut, what leads up to its end must still pass. */
	if (ch->in != HTML)
		return fits(ch, &ch->comment_room, c, false) ||
		       (c == '*' && ch->handed != '*');
	if (!follow_word(ch, c, false) && ch->angles >= ch->handed_angles)
		return false;
	ch->handed_angles = ch->angles;
	return true;
}

static bool follow(struct channel *ch, char c)
{
	bool escaped = ch->in == STRING && ch->previous == '\\';
	unsigned int was = ch->in;
	bool passes = ch->in == CODE ? follow_code(ch, c) :
				       follow_inside(ch, c, escaped);

	ch->previous = escaped || ch->in != was ? '\0' : c;
	ch->line += c == '\n';
	ch->owed_lines += c == '\n' && !passes;
	return passes && !ch->failed;
}

/* Returns the next character for the library, or 0 if there is none for now. */
static char next_character(struct channel *ch)
{
	int got;
	char c;

	while (!ch->closed && !ch->failed) {
		if (ch->owed_lines && ch->in == CODE) {
			ch->owed_lines--;
			return '\n';
		}
		got = ch->rest.len ? 1 :
				     text_bytes(ch->text, &ch->rest, SIZE_MAX);
		ch->failed = got < 0;
		if (got <= 0)
			break;
		c = ch->rest.at[0];
		ch->rest = span_from(ch->rest, 1);
		if (follow(ch, c))
			return ch->handed = c;
	}
	return '\0';
}

int channel_read(void *channel, char *to, int size)
{
	struct channel *ch = channel;
	int len = 0;

	/* This directive sets the line number for the library's messages. */
	if (!ch->opened) {
		ch->opened = true;
		return snprintf(to, size, "\n# %" PRIu64 "\n", ch->line);
	}
	while (len < size && (to[len] = next_character(ch)))
		len++;
	replace(to, len, '%', PERCENT);
	ch->bytes += len;
	return len;
}
