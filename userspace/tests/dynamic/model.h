/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A dynamic graph beside a plain model of it. Each function makes one call on the
 * graph, ends the program unless the outcome is one that swmark_dynamic.h allows,
 * and brings the model up to date. The model never looks inside the graph.
 */
#ifndef TEST_DYNAMIC_MODEL_H
#define TEST_DYNAMIC_MODEL_H

#include "../markers/sample.h"
#include "swmark_dynamic.h"

#define expect(condition) \
	((condition) ? (void)0 : fail(#condition, __FILE__, __LINE__))

_Noreturn void fail(const char *condition, const char *file, int line);

struct model_node {
	u64 cookie;
	u32 pins;
	u32 first; /* of its edges, newest first */
	bool live; /* added, and not reported, forgotten or removed since */
	bool forgotten; /* its id must stay taken while a pinned node leads to it */
	bool owed; /* the collection under way must report it */
	bool refused; /* a call has said that it is dead */
	bool reached; /* from a pinned node, unless the model is @outdated */
	bool seen; /* scratch */
	bool padding[2]; /* named, so that states can be compared as bytes */
};

struct model_edge {
	u32 from;
	u32 to;
	u32 next;
	u32 prev;
	u32 valid; /* it has been added to a node that is still live */
};

/* One block with all its arrays and the graph, so that it can be copied back. */
struct model {
	size_t bytes;
	u32 nr_nodes;
	u32 nr_edges;
	struct model_node *nodes;
	struct model_edge *edges;
	struct swmark_dyn *graph;
	bool outdated;
	bool collecting;
	bool changed; /* since the collection began */
	bool searching;
	bool abandoned;
	u32 from; /* of the search */
	u32 to;
	u32 last; /* the node of the path that was given last, or nil */
};

struct model *model_new(u32 nodes, u32 edges);
void model_free(struct model *m);

int model_add(struct model *m, u64 cookie);
int model_pin(struct model *m, u32 node);
int model_unpin(struct model *m, u32 node);
int model_forget(struct model *m, u32 node);
int model_remove(struct model *m, u32 node);
int model_link(struct model *m, u32 from, u32 to);
int model_unlink(struct model *m, u32 edge);
int model_collect(struct model *m, u32 steps, u32 room);
int model_search_start(struct model *m, u32 from, u32 to);
int model_search_run(struct model *m, u32 steps, u32 room);
int model_search_abandon(struct model *m, u32 steps);
void model_check_edges(struct model *m, u32 node);
bool model_is_live(const struct model *m, u32 node);
bool model_reaches(struct model *m, u32 node);

/* The runs. Each returns how many states or calls it has tried. */
u64 try_every_state(u32 nodes, u32 edges, u32 spread, bool searches);
u64 try_at_random(u32 nodes, u32 edges, u64 calls);
u64 try_shapes(u32 size);

/* Ends the program if the next call does more work than so many steps may. */
void allow_steps(u32 steps);
void __sanitizer_cov_trace_pc(void);

#endif /* TEST_DYNAMIC_MODEL_H */
