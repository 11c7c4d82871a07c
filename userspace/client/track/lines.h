/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The lines of a dialogue. input/text.h reads ahead to learn a file's packing and
 * encoding, so it would wait for input that only comes after an answer.
 */
#ifndef CLIENT_TRACK_LINES_H
#define CLIENT_TRACK_LINES_H

#include "base/span.h"

#define LINE_BYTES (256U << 10)

struct lines {
	const char *name; /* for messages */
	uint64_t number; /* of the latest line */
	int fd;
	char *buffer;
	struct span rest; /* what is in the buffer and has not been taken */
	bool skipping; /* the remainder of a line that was too long */
	bool ended;
};

/* The @path "-" is standard input. Close the lines after a failure too. */
int lines_open(struct lines *l, const char *path);
void lines_close(struct lines *l);

/* Waits until more input has come, or it has ended. Returns 0 or -1. */
int lines_wait(struct lines *l);

/*
 * Takes a line without its ending, if a whole one is at hand. A line of
 * LINE_BYTES or more is cut to that length.
 */
bool lines_next(struct lines *l, struct span *line);

#endif /* CLIENT_TRACK_LINES_H */
