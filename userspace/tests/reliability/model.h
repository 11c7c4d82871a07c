/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the generator knows of a dynamic graph. The module chooses the ids and the
 * pace of a collection, so the model checks each choice and then follows it.
 */
#ifndef MODEL_H
#define MODEL_H

#include "dynamic.h"

#define MODEL_NODES 140
#define MODEL_EDGES 200

struct model_node {
	bool present; /* it has not been reported, forgotten or removed */
	bool dead; /* the module has said that it will report it */
	bool owed; /* the collection under way must report it */
	uint32_t pins;
	uint64_t cookie;
};

struct model_edge {
	enum {
		NO_EDGE,
		IN_USE,
		ORPHAN, /* its node has gone, and a collection will free it */
	} state;
	bool severed; /* its target has been forgotten or reported */
	uint32_t from, to;
	uint32_t birth;
};

struct model {
	struct swmark_usage capacity, taken;
	struct model_node nodes[MODEL_NODES];
	struct model_edge edges[MODEL_EDGES];
	uint32_t births;
	bool collecting;
	bool disturbed; /* by a change, since the collection began */
};

bool model_has(const struct model *m, uint32_t node);
int model_node_error(const struct model *m, uint32_t node);
int model_change_error(const struct model *m, const struct swmark_change *c);
bool model_is_orphan(const struct model *m, uint32_t edge);
void model_change(struct model *m, const struct swmark_change *c);
uint32_t model_next_edge(const struct model *m, uint32_t node, uint32_t after);
uint32_t model_target(const struct model *m, uint32_t edge);
bool model_leads(const struct model *m, uint32_t from, uint32_t to);
void model_collected(struct model *m, int fd, const struct swmark_node *dead,
		     const struct swmark_collected *result);

#endif /* MODEL_H */
