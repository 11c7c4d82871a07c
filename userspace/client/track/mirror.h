/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The client's own copy of a dynamic graph. It finds a node's id from its name,
 * and an edge's handle from its two nodes, in constant expected time.
 */
#ifndef CLIENT_TRACK_MIRROR_H
#define CLIENT_TRACK_MIRROR_H

#include "track/table.h"

struct node {
	struct entry entry; /* with its id */
	LIST_HEAD(, edge) edges; /* that leave it */
	uint64_t serial; /* which is never reused, as names and ids are */
	char name[];
};

struct edge {
	struct entry entry; /* with its handle */
	uint64_t ends[2]; /* the serials of its nodes */

	LIST_ENTRY(edge) siblings; /* the other edges that leave its node */
};

struct mirror {
	struct table nodes, edges;
	uint64_t last_serial;
};

void mirror_init(struct mirror *m);
void mirror_free(struct mirror *m);

/* The id or the handle is SWMARK_NIL until the caller has learnt it. */
struct node *mirror_add_node(struct mirror *m, struct span name);
struct edge *mirror_add_edge(struct mirror *m, struct node *from,
			     const struct node *to);

/* These return NULL if there is none. Of repeated edges, the newest is found. */
struct node *mirror_find_node(const struct mirror *m, struct span name);
struct edge *mirror_find_edge(const struct mirror *m, const struct node *from,
			      const struct node *to);

/* A node takes the edges that leave it along. */
void mirror_drop_node(struct mirror *m, struct node *node);
void mirror_drop_edge(struct mirror *m, struct edge *edge);

#endif /* CLIENT_TRACK_MIRROR_H */
