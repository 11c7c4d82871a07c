/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From a file to a graph. docs/formats.md has the rules. */
#ifndef CLIENT_FORMATS_H
#define CLIENT_FORMATS_H

#include "graph/graph.h"
#include "input/source.h"
#include "input/text.h"

struct format {
	const char *name; /* for --format */
	const char *suffixes; /* of file names, with a space between them */
	/*
	 * Whether a text opens as this format does; NULL for rows of fields. If
	 * no format says so, the one with the file's suffix is asked again, as
	 * @named, and may then do with less evidence.
	 */
	bool (*detect)(struct span start, bool named);
	int (*read)(struct text *t, const struct source *source,
		    struct graph *g);
};

/* Returns NULL if there is none, or if @name is NULL. */
const struct format *format_named(const char *name);

/* All names, as "a, b or c". */
const char *format_names(void);

/* Fills @g, which is from graph_init(), and says which format it found. */
int read_graph(const struct source *source, struct graph *g,
	       const struct format **format);

#endif /* CLIENT_FORMATS_H */
