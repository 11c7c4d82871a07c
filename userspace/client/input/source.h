/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A file, and what the user says about it. */
#ifndef CLIENT_SOURCE_H
#define CLIENT_SOURCE_H

#include "base/span.h"

enum header { HEADER_UNKNOWN, HEADER_PRESENT, HEADER_ABSENT };

/* What the user says about a file. Zero leaves a matter to the content. */
struct source {
	const char *path;
	const char *format; /* its name */
	enum header header;
	char separator; /* as in struct dialect */
	const char *comment;
	struct span columns[2]; /* each a heading, or a number from 1 */
	uint64_t skip;
	bool directed, undirected, reverse, labels;
};

/* Whether the user has said something that only fits rows and columns. */
static inline bool source_is_table(const struct source *source)
{
	return source->header || source->separator || source->comment ||
	       source->columns[0].len;
}

#endif /* CLIENT_SOURCE_H */
