/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Nodes and links, as NetworkX, d3 and graphology write them. They are held
 * until the file ends, since either may come first, and since a link may give
 * its nodes' places in their list instead of their names.
 */
#ifndef CLIENT_NODE_LINK_H
#define CLIENT_NODE_LINK_H

#include "formats/json/item.h"
#include "graph/graph.h"
#include "input/source.h"

struct node_link {
	/* Strings, one for each node: its id or name, its key, and its label. */
	struct buffer names, keys, labels;
	uint64_t count, with_id, with_name, with_key; /* of the nodes */
	const char *name_fault, *label_fault; /* of a node that lacks it now */

	struct buffer ends; /* a source and a target for each link */
	struct buffer directions; /* a byte for each link */
	uint64_t links;
	uint64_t listing; /* the first link, from 1, whose end may be a list */

	bool number_ids, text_ends, one_way; /* there is at least one */
	bool old_networkx; /* which wrote places, whatever the ids were */
	enum direction direction; /* of the graph */
};

void node_link_free(struct node_link *n);

/* These return NULL, or a fault in words. A link must have both ends. */
const char *node_link_add_node(struct node_link *n, const struct item *node);
const char *node_link_add_link(struct node_link *n, const struct item *link);

int node_link_build(const struct node_link *n, struct text *t,
		    const struct source *source, struct graph *g);

#endif /* CLIENT_NODE_LINK_H */
