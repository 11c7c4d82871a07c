/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A graph's memory: its size and layout, and the way between the public form
 * and the tagged one of markers/marker.h. Shared with the local backend.
 */
#ifndef SWM_ROWS_H
#define SWM_ROWS_H

#include "markers/marker.h"
#include "uapi/swmark.h"

#define SWM_MAX_NODES SWM_INDEX
#define SWM_MAX_EDGES SWM_INDEX

/* A graph's block opens with this much for its work area and its handle. */
#define SWM_HEAD_BYTES 4096

/* Blocks start on cache lines, so that two graphs never share one. */
#define SWM_ALIGN 64

u64 swm_graph_bytes(u32 nodes, u32 edges);
u64 swm_state_bytes(u32 nodes, u32 state_bits);
void swm_rows_init(struct swm_work *w, void *block, u32 nodes, u32 edges);
void swm_rows_lend(struct swm_work *w, void *state);
int swm_rows_seal(struct swm_work *w, struct swmark_fault *wide,
		  struct swmark_fault *fault);
void swm_rows_read_offsets(const struct swm_work *w, u32 *to, u32 first,
			   u32 count);
void swm_rows_read_slots(const struct swm_work *w, u32 *to, u32 first,
			 u32 count);
int swm_rows_update(struct swm_work *w, const struct swmark_edit *edits,
		    u32 count, struct swmark_fault *fault);
u32 swm_rows_unmarked(const struct swm_work *w, u32 *node, u32 *to, u32 room);
void swm_rows_sweep(struct swm_work *w);
int swm_check_nodes(const struct swm_work *w, const u32 *nodes, u32 count,
		    u32 kind, struct swmark_fault *fault);
int swm_outcome(const struct swm_work *w, u32 nr_roots, u32 nr_stops,
		struct swmark_fault *fault);

/* Fills in @fault and returns @err. */
static inline int swm_refuse(struct swmark_fault *fault, int err, u32 kind,
			     u32 index, u64 value)
{
	fault->kind = kind;
	fault->index = index;
	fault->value = value;
	return err;
}

static inline void swm_count_slice(struct swmark_result *result, u32 steps,
				   u64 ns)
{
	result->steps += steps;
	result->slices++;
	result->atomic_ns += ns;
	if (ns > result->longest_slice_ns)
		result->longest_slice_ns = ns;
}

/* A slice's time as it is logged. */
static inline u32 swm_saturate(u64 ns)
{
	return ns > ~0U ? ~0U : ns;
}

#endif /* SWM_ROWS_H */
