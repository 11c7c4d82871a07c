/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Everything that goes to standard error. Control characters in a message are
 * escaped, so names and paths need no care. In the client, a function that
 * returns -1 has already said why.
 */
#ifndef CLIENT_REPORT_H
#define CLIENT_REPORT_H

#include "base/span.h"

#define EXIT_USAGE 2

#define PRINTF(n) __attribute__((format(printf, n, n + 1)))

#define SHOWN_BYTES 100

/* A span as a string, shortened if it is long. It lasts for one statement. */
#define SHORT(s) (shorten(s).text)

struct shortened {
	char text[SHOWN_BYTES + sizeof("...")];
};

struct shortened shorten(struct span s);

/* The part of @s that shorten() keeps, and what it adds. */
int shown_length(struct span s);
const char *shown_tail(struct span s);

/* These return -1. A @line of 0 stands for the whole file. */
int fail(const char *format, ...) PRINTF(1);
int fail_at(const char *file, uint64_t line, const char *format, ...) PRINTF(3);

/* Returns EXIT_USAGE. */
int fail_usage(const char *format, ...) PRINTF(1);

void warn_at(const char *file, uint64_t line, const char *format, ...)
	PRINTF(3);

/* Says what is part of the answer, even after report_quietly(). */
void tell(const char *format, ...) PRINTF(1);

/* Says what is no cause for worry, unless report_quietly() came first. */
void inform(const char *format, ...) PRINTF(1);
void report_quietly(void);

/* Flushes standard output. That its reader has gone is no failure. */
int flush_output(void);

/* Shows on a terminal how far a long read is. A @total of 0 is unknown. */
void progress(const char *file, uint64_t bytes, uint64_t total);
void progress_end(void);

#endif /* CLIENT_REPORT_H */
