/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Nodes and links, as NetworkX and d3 write them. They are held until the file
 * ends, since either may come first and a link may count nodes, not name them.
 */
#ifndef CLIENT_NODE_LINK_H
#define CLIENT_NODE_LINK_H

#include "graph/graph.h"
#include "input/text.h"

enum member { ID, NAME, LABEL, SOURCE, TARGET, MEMBERS };

/* What matters of one node or link. */
struct item {
	struct buffer values[MEMBERS];
	bool has[MEMBERS], is_number[MEMBERS];
};

struct node_link {
	struct buffer nodes; /* a name and a label for each */
	struct buffer ends; /* a source and a target for each link */
	uint64_t count, with_id, with_name; /* of the nodes */
	bool number_ids, text_ends; /* there is at least one */
};

void node_link_free(struct node_link *n);
void node_link_add_node(struct node_link *n, const struct item *node);

/* Returns false if the link lacks an end. */
bool node_link_add_link(struct node_link *n, const struct item *link);

int node_link_build(const struct node_link *n, struct text *t, struct graph *g);

#endif /* CLIENT_NODE_LINK_H */
