/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What a file calls its nodes, beside their names. */
#ifndef CLIENT_LABELS_H
#define CLIENT_LABELS_H

#include "base/buffer.h"
#include "graph/names.h"

#define NO_NODE UINT32_MAX

struct labels {
	struct buffer pairs; /* a name, then its label */
	bool redeclared; /* a node may have been declared more than once */
	bool overlong; /* a label was dropped for its length */
	uint64_t copied; /* the sum of graph_copy_label() */

	/* After labels_apply(): the nodes that bear each label, in a chain. */
	struct dictionary texts;
	uint32_t *first, *next; /* by label, and by node */
};

void labels_free(struct labels *l);

/* A later label of the same node replaces an earlier one. */
void labels_add(struct labels *l, struct span name, struct span label);

/* Finds the name of a node with this label. */
bool labels_owner(const struct labels *l, struct span label, struct span *name);

/* Finds a name that was given two different labels, and sets @both to them. */
bool labels_conflict(const struct labels *l, struct span *name,
		     struct span both[2]);

/*
 * Renames the nodes of the sealed @names, which keep their numbers. Nodes that
 * share a label stay apart, as "label (name)". Returns one of them, or NO_NODE.
 */
uint32_t labels_apply(struct labels *l, struct names *names);

/* The first node of the chain for @label, or NO_NODE. */
uint32_t labels_first(const struct labels *l, struct span label);

#endif /* CLIENT_LABELS_H */
