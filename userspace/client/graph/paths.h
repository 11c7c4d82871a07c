/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Names that are files. As in make, "./a.o" and "a.o" are one node. It is called
 * "a.o" if the graph's file ever spells it so, and otherwise as it first stands.
 */
#ifndef CLIENT_PATHS_H
#define CLIENT_PATHS_H

#include "graph/names.h"

/* All zero means that the names are not paths. */
struct paths {
	bool merged;

	/* For nodes that keep their "./": the name without it and with it, under one number. */
	struct dictionary short_names, long_names;
};

void paths_free(struct paths *p);

/* Takes any "./" off the front. */
struct span short_path(struct span path);

/*
 * Leaves one name for each file among the unsealed @names. Returns the new key
 * of each name that was in their dictionary, for the caller to free, or NULL if
 * nothing has changed.
 */
uint32_t *paths_merge(struct paths *p, struct names *names);

/* The name that a node has, given any of its spellings. */
struct span paths_name(const struct paths *p, struct span spelling);

#endif /* CLIENT_PATHS_H */
