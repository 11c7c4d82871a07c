/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A graph's rows between marks, and the way between their public form and the
 * tagged one of markers/marker.h.
 */
#ifndef SWM_ROWS_H
#define SWM_ROWS_H

#include "block.h"
#include "fault.h"

/* Words that a long pass handles before it lets other tasks run. */
#define SWM_PAUSE_WORDS 16384

/* Where a sweep stands. It starts from zeros. */
struct swm_sweep {
	u32 node; /* those before it are done with */
	u32 slot; /* its next slot, or their end */
};

int swm_rows_seal(struct swm_work *w, struct swmark_fault *wide,
		  struct swmark_fault *fault);
int swm_rows_degree(const struct swm_work *w, u32 node);
int swm_rows_find(const struct swm_work *w, u32 node, u32 index);
u32 swm_rows_get(const struct swm_work *w, u32 slot);
int swm_rows_set(struct swm_work *w, u32 slot, u32 target);
void swm_rows_read_offsets(const struct swm_work *w, u32 *to, u32 from,
			   u32 count);
void swm_rows_read_slots(const struct swm_work *w, u32 *to, u32 from,
			 u32 count);
int swm_rows_update(struct swm_work *w, const struct swmark_edit *edits,
		    u32 count, struct swmark_fault *fault);
u32 swm_rows_unmarked(const struct swm_work *w, u32 *node, u32 *to, u32 room);
u32 swm_rows_sweep(struct swm_work *w, struct swm_sweep *at, u32 steps,
		   u32 *freed, u32 room);

#endif /* SWM_ROWS_H */
