/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the ioctls and the library's local backend do alike. */
#ifndef SWM_REQUEST_H
#define SWM_REQUEST_H

#include "graph.h"

/* Copies from an address of the caller's. Returns 0 or -errno. */
typedef int swm_copy_fn(void *to, u64 from, size_t bytes);

/* Hears of slice number @slice. Anything but 0 cuts the mark short. */
typedef int swm_slice_fn(void *context, enum swmark_progress progress,
			 u64 slice, u32 ns);

void swm_request_info(struct swmark_ioc_info *info);
int swm_request_load(struct swmark_graph **graph, struct swmark_ioc_load *load,
		     swm_copy_fn *copy);
int swm_request_unload(struct swmark_graph **graph);
size_t swm_bitmap_bytes(const struct swmark_graph *graph,
			const struct swmark_ioc_mark *mark);
int swm_check_mark(const struct swmark_graph *graph,
		   const struct swmark_ioc_mark *mark);
int swm_check_read(const struct swmark_graph *graph,
		   struct swmark_ioc_read *read);
int swm_check_sweep(const struct swmark_graph *graph,
		    struct swmark_ioc_sweep *sweep);
int swm_run_slices(struct swmark_graph *graph, const u32 *max_steps,
		   swm_slice_fn *after, void *context);

#endif /* SWM_REQUEST_H */
