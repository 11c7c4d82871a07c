// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The rows, the engine and the markers are the module's own sources. What
 * differs is that memory comes from malloc() and that interrupts stay on. The
 * only caller is the library, so structs have the current size.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "local.h"
#include "markers/engine.h"
#include "core/rows.h"
#include "core/registry.h"

struct swm_local {
	struct swm_work *work; /* the head of the graph's block, or NULL */
	struct swmark_fault wide;
	bool marks_valid;
};

struct swm_local *swm_local_new(void)
{
	return calloc(1, sizeof(struct swm_local));
}

void swm_local_free(struct swm_local *local)
{
	free(local->work);
	free(local);
}

static void *pointer(u64 address)
{
	return (void *)(uintptr_t)address;
}

static void *allocate(u64 bytes)
{
	return bytes > SIZE_MAX ? NULL : aligned_alloc(SWM_ALIGN, bytes);
}

static u64 now_ns(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	return ts.tv_sec * 1000000000ULL + ts.tv_nsec;
}

static int local_info(struct swmark_ioc_info *arg)
{
	struct swmark_marker_info *markers = pointer(arg->markers);
	u32 i;

	for (i = 0; i < arg->nr_markers && i < SWM_NR_MARKERS; i++)
		swm_marker_describe(i + 1, &markers[i]);
	arg->nr_markers = SWM_NR_MARKERS;
	arg->default_marker = SWM_DEFAULT_MARKER;
	arg->abi_version = SWMARK_ABI_VERSION;
	arg->slice_steps = SWM_DEFAULT_SLICE;
	arg->max_nodes = SWM_MAX_NODES;
	arg->max_edges = SWM_MAX_EDGES;
	return 0;
}

static int local_load(struct swm_local *local, struct swmark_ioc_load *arg)
{
	struct swm_work *w;
	int err;

	if (local->work)
		return -EEXIST;
	if (arg->nodes > SWM_MAX_NODES || arg->edges > SWM_MAX_EDGES)
		return -EFBIG;
	if (!arg->offsets || (arg->edges && !arg->slots))
		return -EFAULT;
	w = allocate(swm_graph_bytes(arg->nodes, arg->edges));
	if (!w)
		return -ENOMEM;

	swm_rows_init(w, w, arg->nodes, arg->edges);
	memcpy(w->offsets, pointer(arg->offsets), (w->nodes + 1) * sizeof(u32));
	if (w->edges)
		memcpy(w->slots, pointer(arg->slots), w->edges * sizeof(u32));
	err = swm_rows_seal(w, &local->wide, &arg->fault);
	if (err) {
		free(w);
		return err;
	}
	local->work = w;
	local->marks_valid = false;
	return 0;
}

static int check_mark(const struct swm_local *local,
		      struct swmark_ioc_mark *arg)
{
	const struct swm_marker *marker = swm_marker_find(arg->marker);
	const struct swm_work *w = local->work;
	int err;

	if (!marker)
		return -EOPNOTSUPP;
	if (arg->bitmap_words &&
	    arg->bitmap_words < SWMARK_BITMAP_WORDS(w->nodes))
		return -EOVERFLOW;
	if ((arg->nr_stops && !arg->stops) || (arg->nr_roots && !arg->roots) ||
	    (arg->bitmap_words && w->nodes && !arg->bitmap) ||
	    (arg->nr_slice_ns && !arg->slice_ns))
		return -EFAULT;
	err = swm_check_nodes(w, pointer(arg->stops), arg->nr_stops,
			      SWMARK_FAULT_STOP, &arg->fault);
	if (!err)
		err = swm_check_nodes(w, pointer(arg->roots), arg->nr_roots,
				      SWMARK_FAULT_ROOT, &arg->fault);
	if (!err && marker->binary && local->wide.kind) {
		arg->fault = local->wide;
		err = -EMLINK;
	}
	return err;
}

static void run_slices(struct swm_work *w, struct swmark_ioc_mark *arg)
{
	struct swmark_result *result = &arg->result;
	u32 *slice_ns = pointer(arg->slice_ns);
	u64 begin = now_ns(), start, ns;
	u32 steps;

	while (w->phase != SWM_DONE) {
		start = now_ns();
		steps = swm_slice(w, SWM_DEFAULT_SLICE);
		ns = now_ns() - start;
		if (result->slices < arg->nr_slice_ns)
			slice_ns[result->slices] = swm_saturate(ns);
		swm_count_slice(result, steps, ns);
	}
	result->mark_ns = now_ns() - begin;
	result->marked = w->marked;
	result->marker = swm_marker_id(arg->marker);
}

static int local_mark(struct swm_local *local, struct swmark_ioc_mark *arg)
{
	const struct swm_marker *marker = swm_marker_find(arg->marker);
	struct swm_work *w = local->work;
	void *state = NULL;
	u64 bytes;
	int err;

	err = check_mark(local, arg);
	if (err)
		return err;
	bytes = swm_state_bytes(w->nodes, marker->state_bits);
	if (bytes) {
		state = allocate(bytes);
		if (!state)
			return -ENOMEM;
		/* Take the page faults now, outside the slices. */
		memset(state, 0, bytes);
	}

	swm_rows_lend(w, state);
	swm_start(w, marker, pointer(arg->roots), arg->nr_roots,
		  pointer(arg->stops), arg->nr_stops);
	run_slices(w, arg);
	swm_rows_lend(w, NULL);
	free(state);

	err = swm_outcome(w, arg->nr_roots, arg->nr_stops, &arg->fault);
	local->marks_valid = !err;
	if (!err && arg->bitmap_words && w->nodes)
		memcpy(pointer(arg->bitmap), w->marks,
		       SWMARK_BITMAP_WORDS(w->nodes) * sizeof(u64));
	return err;
}

static int local_read(const struct swm_work *w, struct swmark_ioc_read *arg)
{
	bool fits = (!arg->offsets || arg->nodes >= w->nodes) &&
		    (!arg->slots || arg->edges >= w->edges);

	arg->nodes = w->nodes;
	arg->edges = w->edges;
	if (!fits)
		return -EOVERFLOW;
	if (arg->offsets)
		swm_rows_read_offsets(w, pointer(arg->offsets), 0,
				      w->nodes + 1);
	if (arg->slots)
		swm_rows_read_slots(w, pointer(arg->slots), 0, w->edges);
	return 0;
}

static int local_update(struct swm_local *local, struct swmark_ioc_update *arg)
{
	int err;

	if (!arg->nr_edits)
		return 0;
	if (!arg->edits)
		return -EFAULT;
	err = swm_rows_update(local->work, pointer(arg->edits), arg->nr_edits,
			      &arg->fault);
	if (!err)
		local->marks_valid = false;
	return err;
}

static int local_sweep(struct swm_local *local, struct swmark_ioc_sweep *arg)
{
	struct swm_work *w = local->work;
	u32 room = arg->nr_freed, node = 0;

	if (!local->marks_valid)
		return -ESTALE;
	arg->nr_freed = w->nodes - w->marked;
	if (arg->freed && room < arg->nr_freed)
		return -EOVERFLOW;
	if (arg->freed)
		swm_rows_unmarked(w, &node, pointer(arg->freed), room);
	swm_rows_sweep(w);
	local->marks_valid = false;
	return 0;
}

static int local_unload(struct swm_local *local)
{
	free(local->work);
	local->work = NULL;
	return 0;
}

int swm_local_call(struct swm_local *local, unsigned int cmd, void *arg)
{
	/* Every argument opens with its flags. */
	if (*(const u32 *)arg)
		return -EINVAL;
	if (cmd == SWMARK_IOC_INFO)
		return local_info(arg);
	if (cmd == SWMARK_IOC_LOAD)
		return local_load(local, arg);
	if (!local->work)
		return -ENODATA;

	switch (cmd) {
	case SWMARK_IOC_MARK:
		return local_mark(local, arg);
	case SWMARK_IOC_READ:
		return local_read(local->work, arg);
	case SWMARK_IOC_UPDATE:
		return local_update(local, arg);
	case SWMARK_IOC_SWEEP:
		return local_sweep(local, arg);
	case SWMARK_IOC_UNLOAD:
		return local_unload(local);
	default:
		return -ENOTTY;
	}
}
