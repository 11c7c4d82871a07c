/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The text as libcgraph gets to see it. */
#ifndef CLIENT_CHANNEL_H
#define CLIENT_CHANNEL_H

#include "input/text.h"

/*
 * Some versions of libcgraph drop what they have read beyond a graph. So the
 * channel follows the braces, and ends where a graph does.
 */
struct channel {
	struct text *text;
	struct span rest; /* taken from the text, and not yet handed on */
	uint64_t line; /* in which @rest starts */
	enum { CODE, STRING, HTML, BLOCK_COMMENT, LINE_COMMENT } in;
	char previous; /* character, if it may be the first of a pair */
	uint64_t braces, angles; /* that are open */
	bool opened, closed, failed;
};

/* libcgraph's afread(). Clear @opened and @closed to go on to the next graph. */
int channel_read(void *channel, char *to, int size);

/* Undoes, in text that comes back from the library, what the channel changed. */
void channel_restore(char *text, size_t len);

#endif /* CLIENT_CHANNEL_H */
