/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A file as lines of UTF-8, whatever its compression and its encoding. */
#ifndef CLIENT_TEXT_H
#define CLIENT_TEXT_H

#include "base/report.h"
#include "input/encoding.h"
#include "input/stream.h"

#define MAX_LINE_MIB 128

/* For JSON and XML. */
#define MAX_NESTING 1000
#define TOO_DEEP "the nesting is deeper than the limit of 1000"

struct text {
	struct stream stream;
	struct decoder decoder;
	char *raw; /* opens with the bytes that wait to be decoded */
	size_t raw_len;
	char *buffer;
	size_t room;
	size_t start, next, end; /* of the latest line, the next and the text */
	uint64_t lines; /* before @next */
	uint64_t line; /* the number of the latest line, for messages */
	bool ended, warned;
};

#define text_fail(t, ...) fail_at((t)->stream.name, (t)->line, __VA_ARGS__)
#define text_warn(t, ...) warn_at((t)->stream.name, (t)->line, __VA_ARGS__)

/* Reports a @fault, such as a graph_add_*() returns, unless it is NULL. */
static inline int text_check(const struct text *t, const char *fault)
{
	return fault ? text_fail(t, "%s", fault) : 0;
}

/* The @path "-" is standard input. Close the text after a failure too. */
int text_open(struct text *t, const char *path);
void text_close(struct text *t);

/*
 * These return 1, 0 at the end of the text, or -1. A span lasts until the next
 * call. text_line() gives the next line without its ending, text_extend() the
 * latest line with the next one joined to it, and text_bytes() whatever is at
 * hand, up to @most bytes.
 */
int text_line(struct text *t, struct span *line);
int text_extend(struct text *t, struct span *line);
int text_bytes(struct text *t, struct span *bytes, size_t most);

/*
 * As text_bytes(), for a parser that starts a token afresh with each piece.
 * The caller zeroes *@stalled whenever a token ends. Until then the pieces
 * double, which keeps the time linear, and a token has the limit of a line.
 */
int text_feed(struct text *t, struct span *bytes, size_t *stalled);

/* Passes over that many lines, or all that are left. Returns 0 or -1. */
int text_skip(struct text *t, uint64_t lines);

/*
 * Shows about @bytes of what comes next. It ends with a line, unless that would
 * drop much of it: JSON and XML may be one line of any length. Returns 0 or -1.
 */
int text_opening(struct text *t, struct span *start, size_t bytes);

/*
 * Shows the whole lines that come next, about @bytes of them and at least one.
 * Returns 1 if more follow, 0 if not, or -1.
 */
int text_peek(struct text *t, struct span *lines, size_t bytes);

#endif /* CLIENT_TEXT_H */
