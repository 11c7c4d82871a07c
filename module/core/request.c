// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "registry.h"
#include "request.h"

/* Fills in all that does not depend on where the core runs. */
void swm_request_info(struct swmark_ioc_info *info)
{
	info->nr_markers = SWM_NR_MARKERS;
	info->default_marker = SWM_DEFAULT_MARKER;
	info->abi_version = SWMARK_ABI_VERSION;
	info->max_nodes = SWM_MAX_NODES;
	info->max_edges = SWM_MAX_EDGES;
}

static int fill(struct swmark_graph *graph, struct swmark_ioc_load *load,
		swm_copy_fn *copy)
{
	int err;

	err = copy(swmark_graph_offsets(graph), load->offsets,
		   (load->nodes + 1) * sizeof(u32));
	if (!err)
		err = copy(swmark_graph_slots(graph), load->slots,
			   load->edges * sizeof(u32));
	if (!err)
		err = swmark_graph_commit(graph);
	load->fault = *swmark_graph_fault(graph);
	return err;
}

/* Loads a graph into *@graph, which must be NULL and stays so on an error. */
int swm_request_load(struct swmark_graph **graph, struct swmark_ioc_load *load,
		     swm_copy_fn *copy)
{
	struct swmark_graph *new;
	int err;

	if (*graph)
		return -EEXIST;
	new = swmark_graph_create(load->nodes, load->edges, &load->fault);
	if (IS_ERR(new))
		return PTR_ERR(new);
	err = fill(new, load, copy);
	if (err)
		swmark_graph_destroy(new);
	else
		*graph = new;
	return err;
}

int swm_request_unload(struct swmark_graph **graph)
{
	if (!*graph)
		return -ENODATA;
	swmark_graph_destroy(*graph);
	*graph = NULL;
	return 0;
}

/* How much of the marks goes back to the caller. */
size_t swm_bitmap_bytes(const struct swmark_graph *graph,
			const struct swmark_ioc_mark *mark)
{
	if (!mark->bitmap_words)
		return 0;
	return SWMARK_BITMAP_WORDS(graph->work.nodes) * sizeof(u64);
}

/* Checks what can be checked without following an address. */
int swm_check_mark(const struct swmark_graph *graph,
		   const struct swmark_ioc_mark *mark)
{
	if (!swm_marker_find(mark->marker))
		return -EOPNOTSUPP;
	if ((u64)mark->bitmap_words * sizeof(u64) <
	    swm_bitmap_bytes(graph, mark))
		return -EOVERFLOW;
	return 0;
}

/* Checks the caller's room, and replaces it with the graph's size. */
int swm_check_read(const struct swmark_graph *graph,
		   struct swmark_ioc_read *read)
{
	const struct swm_work *w = &graph->work;
	bool fits = (!read->offsets || read->nodes >= w->nodes) &&
		    (!read->slots || read->edges >= w->edges);

	read->nodes = w->nodes;
	read->edges = w->edges;
	return fits ? 0 : -EOVERFLOW;
}

/* Checks the caller's room, and replaces it with the count of the garbage. */
int swm_check_sweep(const struct swmark_graph *graph,
		    struct swmark_ioc_sweep *sweep)
{
	u32 room = sweep->nr_freed;

	if (!swmark_marks(graph))
		return -ESTALE;
	sweep->nr_freed = graph->work.nodes - graph->result.marked;
	return sweep->freed && room < sweep->nr_freed ? -EOVERFLOW : 0;
}

/*
 * Takes a mark that has started to its end, and lets other tasks run between
 * the slices. *@max_steps may change meanwhile. @after must answer SWMARK_FEED.
 * If that fails or the task is killed, the mark is left where it stands.
 */
int swm_run_slices(struct swmark_graph *graph, const u32 *max_steps,
		   swm_slice_fn *after, void *context)
{
	const struct swmark_result *result = &graph->result;
	int progress, err;
	u64 ns;

	do {
		ns = result->atomic_ns;
		progress = swmark_mark_run(graph, READ_ONCE(*max_steps));
		if (progress < 0)
			return progress;
		ns = result->atomic_ns - ns;
		err = after(context, progress, result->slices - 1,
			    ns > ~0U ? ~0U : ns);
		if (err || progress == SWMARK_DONE)
			return err;
	} while (!swm_pause());
	return -EINTR;
}
