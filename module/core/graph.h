/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The inside of a graph. Other modules see only swmark_kernel.h. */
#ifndef SWM_GRAPH_H
#define SWM_GRAPH_H

#include "rows.h"
#include "swmark_kernel.h"

enum swm_stage {
	SWM_BUILDING, /* the owner is writing the rows */
	SWM_REFUSED, /* the commit failed */
	SWM_READY, /* the marks mean nothing */
	SWM_MARKING, /* slots may be reversed */
	SWM_MARKED, /* the marks are those of the graph as it is */
	SWM_SWEEPING, /* they still tell the garbage from sweep.node on */
};

/* The head of the graph's block. Its owner serialises all access. */
struct swmark_graph {
	struct swm_work work;
	enum swm_stage stage;
	u64 pool_bytes; /* 0 if the block is the caller's */
	u32 number; /* names it in traces */
	u32 state_bits; /* held from the pool for each node */
	u32 nr_roots; /* of the latest mark */
	u32 nr_stops;
	struct swm_sweep sweep;
	u64 start_ns;
	struct swmark_result result;
	struct swmark_fault wide; /* why binary markers refuse, if they do */
	struct swmark_fault fault;
};

int swm_graph_check_at_rest(const struct swmark_graph *graph);
int swm_graph_check_marker(struct swmark_graph *graph,
			   const struct swm_marker *marker);
void swm_graph_drop_state(struct swmark_graph *graph);
void swm_graph_end_mark(struct swmark_graph *graph, int err);

/* Hears of slice number @slice. Anything but 0 cuts the mark short. */
typedef int swm_slice_fn(void *context, enum swmark_progress progress,
			 u64 slice, u32 ns);

int swm_run_slices(struct swmark_graph *graph, const u32 *max_steps,
		   swm_slice_fn *after, void *context);

/* Makes it as if the latest mark had not been complete. */
static inline void swm_graph_forget_marks(struct swmark_graph *graph)
{
	if (graph->stage == SWM_MARKED)
		graph->stage = SWM_READY;
}

static inline u64 swm_ns_since(u64 start)
{
	u64 now = swm_now_ns();

	return now > start ? now - start : 0;
}

#endif /* SWM_GRAPH_H */
