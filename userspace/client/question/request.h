/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the command line asks for. */
#ifndef CLIENT_REQUEST_H
#define CLIENT_REQUEST_H

#include "input/source.h"

enum print {
	PRINT_DEFAULT,
	PRINT_MARKED,
	PRINT_UNMARKED,
	PRINT_RETAINED,
	PRINT_COUNT,
	PRINT_DOT,
};

struct strings {
	const char **at;
	size_t count;
};

struct options {
	struct source source;
	struct strings roots, root_files, root_globs, stops, stop_globs;
	const char *why; /* or NULL */
	const char *marker; /* or NULL */
	const char *svg; /* or NULL */
	uint32_t nodes, edges; /* the capacity, for track */
	enum print print;
	bool ignore_missing, local, json, help;
};

#endif /* CLIENT_REQUEST_H */
