// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The module's own core does the work. What is left for here is to follow the
 * caller's addresses. Only this project calls, so structs have the current size.
 */
#include "core/registry.h"
#include "core/request.h"
#include "local.h"

static const u32 slice_steps = SWM_DEFAULT_SLICE;

static void *pointer(u64 address)
{
	return (void *)(uintptr_t)address;
}

static int copy_in(void *to, u64 from, size_t bytes)
{
	if (bytes && !from)
		return -EFAULT;
	if (bytes)
		memcpy(to, pointer(from), bytes);
	return 0;
}

static int local_info(struct swmark_ioc_info *arg)
{
	struct swmark_marker_info *markers = pointer(arg->markers);
	u32 i;

	for (i = 0; i < arg->nr_markers && i < SWM_NR_MARKERS; i++)
		swm_marker_describe(i + 1, &markers[i]);
	swm_request_info(arg);
	arg->slice_steps = slice_steps;
	return 0;
}

static int check_mark(const struct swmark_graph *graph,
		      struct swmark_ioc_mark *arg)
{
	int err = swm_check_mark(graph, arg);

	if (err)
		return err;
	if ((arg->nr_stops && !arg->stops) || (arg->nr_roots && !arg->roots) ||
	    (swm_bitmap_bytes(graph, arg) && !arg->bitmap) ||
	    (arg->nr_slice_ns && !arg->slice_ns))
		return -EFAULT;
	err = swm_check_nodes(&graph->work, pointer(arg->stops), arg->nr_stops,
			      SWMARK_FAULT_STOP, &arg->fault);
	if (err)
		return err;
	return swm_check_nodes(&graph->work, pointer(arg->roots), arg->nr_roots,
			       SWMARK_FAULT_ROOT, &arg->fault);
}

static int log_slice(void *context, enum swmark_progress progress, u64 slice,
		     u32 ns)
{
	const struct swmark_ioc_mark *arg = context;
	u32 *log = pointer(arg->slice_ns);

	if (slice < arg->nr_slice_ns)
		log[slice] = ns;
	return 0;
}

static int run_mark(struct swmark_graph *graph, struct swmark_ioc_mark *arg)
{
	struct swm_work *w = &graph->work;
	int err;

	err = swmark_graph_reserve(graph, arg->marker);
	if (err)
		return err;
	/* Take the page faults now, outside the slices. */
	if (graph->state_bits)
		memset(w->counters, 0,
		       swm_state_bytes(w->nodes, graph->state_bits));
	err = swmark_mark_start(graph, arg->marker, pointer(arg->roots),
				arg->nr_roots, pointer(arg->stops),
				arg->nr_stops);
	if (!err)
		err = swm_run_slices(graph, &slice_steps, log_slice, arg);
	swmark_graph_reserve(graph, SWMARK_MARKER_TAGGED);
	return err;
}

static int local_mark(struct swmark_graph *graph, struct swmark_ioc_mark *arg)
{
	size_t bytes = swm_bitmap_bytes(graph, arg);
	int err;

	err = check_mark(graph, arg);
	if (!err)
		err = run_mark(graph, arg);
	if (err == -EMLINK || err == -ELOOP)
		arg->fault = *swmark_graph_fault(graph);
	if (err)
		return err;
	arg->result = *swmark_mark_result(graph);
	if (bytes)
		memcpy(pointer(arg->bitmap), swmark_marks(graph), bytes);
	return 0;
}

static int local_read(struct swmark_graph *graph, struct swmark_ioc_read *arg)
{
	int err = swm_check_read(graph, arg);

	if (!err && arg->offsets)
		swm_rows_read_offsets(&graph->work, pointer(arg->offsets), 0,
				      arg->nodes + 1);
	if (!err && arg->slots)
		swm_rows_read_slots(&graph->work, pointer(arg->slots), 0,
				    arg->edges);
	return err;
}

static int local_update(struct swmark_graph *graph,
			struct swmark_ioc_update *arg)
{
	int err;

	if (arg->nr_edits && !arg->edits)
		return -EFAULT;
	err = swmark_graph_update(graph, pointer(arg->edits), arg->nr_edits);
	if (err)
		arg->fault = *swmark_graph_fault(graph);
	return err;
}

static int local_sweep(struct swmark_graph *graph, struct swmark_ioc_sweep *arg)
{
	int err = swm_check_sweep(graph, arg);
	u32 node = 0;

	if (err)
		return err;
	if (arg->freed)
		swm_rows_unmarked(&graph->work, &node, pointer(arg->freed),
				  arg->nr_freed);
	return swmark_graph_sweep(graph);
}

static int dispatch(struct swmark_graph **graph, unsigned int cmd, void *arg)
{
	if (cmd == SWMARK_IOC_INFO)
		return local_info(arg);
	if (cmd == SWMARK_IOC_LOAD)
		return swm_request_load(graph, arg, copy_in);
	if (!*graph)
		return -ENODATA;

	switch (cmd) {
	case SWMARK_IOC_MARK:
		return local_mark(*graph, arg);
	case SWMARK_IOC_READ:
		return local_read(*graph, arg);
	case SWMARK_IOC_UPDATE:
		return local_update(*graph, arg);
	case SWMARK_IOC_SWEEP:
		return local_sweep(*graph, arg);
	case SWMARK_IOC_UNLOAD:
		return swm_request_unload(graph);
	default:
		return -ENOTTY;
	}
}

int swm_local_call(struct swmark_graph **graph, unsigned int cmd, void *arg)
{
	int err;

	/* Every argument opens with its flags. */
	if (*(const u32 *)arg)
		return -EINVAL;
	err = dispatch(graph, cmd, arg);
	/* There is no pool here to be full. */
	return err == -ENOSPC ? -ENOMEM : err;
}
