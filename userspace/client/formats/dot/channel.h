/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The text as libcgraph gets to see it. */
#ifndef CLIENT_CHANNEL_H
#define CLIENT_CHANNEL_H

#include "base/buffer.h"
#include "formats/dot/cost.h"
#include "graph/names.h"
#include "input/text.h"

/* A name that is cut here is still too long, even if it is all escapes. */
#define NAME_ROOM (4 * MAX_NAME_BYTES)

/* Room is counted in characters. */
#define MAX_TOKEN_BYTES (4 * NAME_ROOM)

/*
 * The channel follows the tokens, for three reasons:
 *
 * - Some versions of libcgraph drop what they have read beyond a graph, so the
 *   channel ends where a graph does.
 * - The library's scanner takes time that is quadratic in a token's length, so
 *   the channel leaves out the tail of a long one, where that changes no name.
 * - It stops before a token that would cost too much.
 */
struct channel {
	struct text *text;
	struct span rest; /* taken from the text, and not yet handed on */
	uint64_t line; /* in which @rest starts */
	uint64_t bytes; /* handed on so far */
	bool labels; /* are wanted in full */
	enum { CODE, STRING, HTML, BLOCK_COMMENT, LINE_COMMENT } in;
	char previous; /* character, if it may be the first of a pair */
	char handed; /* the last character that was handed on */
	uint64_t angles, handed_angles; /* that are open in an HTML string */

	/* A word is an identifier, or strings with '+' between them. */
	struct buffer word; /* the last one, while no other token has begun */
	bool has_word, quoted, joining;
	size_t value_room; /* for a word that follows '=' */
	size_t room, comment_room; /* the characters that may still pass */
	bool cutting; /* the last character did not */
	uint64_t owed_lines; /* left out, and to be handed on between tokens */

	struct cost cost;
	bool opened, closed, failed;
};

void channel_init(struct channel *ch, struct text *t, bool labels);
void channel_free(struct channel *ch);

/* The afread() of libcgraph. It returns 0 from the end of a graph until the next. */
int channel_read(void *channel, char *to, int size);
void channel_next_graph(struct channel *ch);

/* Undoes, in text that comes back from the library, what the channel changed. */
void channel_restore(char *text, size_t len);

#endif /* CLIENT_CHANNEL_H */
