/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Each target of a rule leads to each of its prerequisites. */
#ifndef CLIENT_RULE_H
#define CLIENT_RULE_H

#include "graph/graph.h"

struct name_list {
	struct buffer names; /* see buffer_push() */
	size_t count;
};

/* All zero is empty. */
struct rule {
	struct name_list targets, prerequisites;
	uint32_t *keys; /* of the prerequisites */
	size_t keys_room;
};

void rule_free(struct rule *r);

/* Adds a file to one side of a rule. Special targets are left out. */
void rule_add_name(struct name_list *list, struct span name);

/* Moves the rule into @g. Returns NULL, or the limit that has been passed. */
const char *rule_commit(struct rule *r, struct graph *g);

#endif /* CLIENT_RULE_H */
