/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The ways to mark a heap that are timed. */
#ifndef INPLACE_MARKERS_H
#define INPLACE_MARKERS_H

#include "../../tests/support/heap.h"

/* A fixed stack. */
struct room {
	void *stack;
	size_t entries;
};

struct marker {
	const char *name;
	/* NULL for a layout that it is not written for */
	void (*mark[LAYOUTS])(struct heap *h, uintptr_t root, struct room room);
	size_t entries; /* of its stack; SIZE_MAX for one to each object */
};

/* Ends with an entry that has no name. */
extern const struct marker markers[];

#endif /* INPLACE_MARKERS_H */
