// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The requests that make and end a graph, and those that read and change a loaded
 * one. What comes from the caller is copied first and validated in the copy, and
 * what goes to the caller is written before the graph changes, so a refused call
 * changes nothing.
 */
#include "request.h"

static int fill(struct swmark_graph *graph, struct swmark_ioc_load *load)
{
	int err;

	err = swm_copy_in(swmark_graph_offsets(graph), load->offsets,
			  (load->nodes + 1) * sizeof(u32));
	if (!err)
		err = swm_copy_in(swmark_graph_slots(graph), load->slots,
				  load->edges * sizeof(u32));
	if (!err)
		err = swmark_graph_commit(graph);
	load->fault = *swmark_graph_fault(graph);
	return err;
}

int swm_request_load(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_load load;
	struct swmark_graph *graph;
	int err;

	err = swm_fetch(&load, arg, fault);
	if (err)
		return err;
	if (load.reserved)
		return -EINVAL;
	load.fault = (struct swmark_fault){};
	if (session->graph || session->dyn)
		return swm_reply(&load, arg, -EEXIST);

	graph = swmark_graph_create(load.nodes, load.edges, &load.fault);
	if (IS_ERR(graph))
		return swm_reply(&load, arg, PTR_ERR(graph));
	swm_session_account(session, graph->pool_bytes);
	err = fill(graph, &load);
	if (err) {
		swmark_graph_destroy(graph);
		return swm_reply(&load, arg, err);
	}
	session->graph = graph;
	return 0;
}

int swm_request_create(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_create create;
	struct swmark_dyn *dyn;
	int err;

	err = swm_fetch(&create, arg, fault);
	if (err)
		return err;
	if (create.reserved)
		return -EINVAL;
	create.fault = (struct swmark_fault){};
	if (session->graph || session->dyn)
		return swm_reply(&create, arg, -EEXIST);

	dyn = swmark_dyn_create(create.nodes, create.edges, &create.fault);
	if (IS_ERR(dyn))
		return swm_reply(&create, arg, PTR_ERR(dyn));
	swm_session_set_dyn(session, dyn);
	return 0;
}

int swm_request_unload(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_dyn *dyn = session->dyn;
	struct swmark_ioc_unload unload;
	int err;

	err = swm_fetch(&unload, arg, reserved);
	if (err)
		return err;
	if (unload.reserved)
		return -EINVAL;
	if (!session->graph && !dyn)
		return -ENODATA;

	swmark_graph_destroy(session->graph);
	session->graph = NULL;
	swm_session_set_dyn(session, NULL);
	swmark_dyn_destroy(dyn);
	return 0;
}

/* Copies @count words out, which @untag turns into the public form. */
static int read_words(struct swm_session *session, u64 to, u32 count,
		      void (*untag)(const struct swm_work *, u32 *, u32, u32))
{
	u32 done, n;
	int err = 0;

	for (done = 0; !err && done < count; done += n) {
		n = min_t(u32, count - done, SWM_BATCH);
		untag(&session->graph->work, session->words, done, n);
		err = swm_copy_out(to + done * sizeof(u32), session->words,
				   n * sizeof(u32));
	}
	return err;
}

/* Checks the caller's room, and replaces it with the graph's size. */
static int check_read(const struct swmark_graph *graph,
		      struct swmark_ioc_read *read)
{
	const struct swm_work *w = &graph->work;
	bool fits = (!read->offsets || read->nodes >= w->nodes) &&
		    (!read->slots || read->edges >= w->edges);

	read->nodes = w->nodes;
	read->edges = w->edges;
	return fits ? 0 : -EOVERFLOW;
}

int swm_request_read(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_read read;
	int err;

	err = swm_fetch(&read, arg, slots);
	if (err)
		return err;
	if (read.reserved)
		return -EINVAL;
	err = swm_session_settle(session);
	if (err)
		return err;

	err = check_read(session->graph, &read);
	if (!err && read.offsets)
		err = read_words(session, read.offsets, read.nodes + 1,
				 swm_rows_read_offsets);
	if (!err && read.slots)
		err = read_words(session, read.slots, read.edges,
				 swm_rows_read_slots);
	return swm_reply(&read, arg, err);
}

/* The whole batch is copied first, or it could change after it was checked. */
static int update_graph(struct swm_session *session,
			struct swmark_ioc_update *update)
{
	u64 bytes = (u64)update->nr_edits * sizeof(struct swmark_edit);
	struct swmark_edit *edits = session->edits;
	int err;

	if (update->nr_edits > SWMARK_SMALL_UPDATE) {
		edits = swm_pool_take(bytes, &update->fault);
		if (!edits)
			return -ENOSPC;
		swm_session_account(session, bytes);
	}
	err = swm_copy_in(edits, update->edits, bytes);
	if (!err)
		err = swmark_graph_update(session->graph, edits,
					  update->nr_edits);
	if (err == -ERANGE || err == -EBADMSG)
		update->fault = *swmark_graph_fault(session->graph);
	if (edits != session->edits)
		swm_pool_give(edits, bytes);
	return err;
}

int swm_request_update(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_update update;
	int err;

	err = swm_fetch(&update, arg, fault);
	if (err)
		return err;
	update.fault = (struct swmark_fault){};
	err = swm_session_settle(session);
	if (!err)
		err = update_graph(session, &update);
	return err ? swm_reply(&update, arg, err) : 0;
}

static int list_unmarked(struct swm_session *session, u64 to)
{
	const struct swm_work *w = &session->graph->work;
	u32 node = 0, n;
	int err = 0;

	while (!err && node < w->nodes) {
		n = swm_rows_unmarked(w, &node, session->words, SWM_BATCH);
		err = swm_copy_out(to, session->words, n * sizeof(u32));
		to += n * sizeof(u32);
	}
	return err;
}

int swm_request_sweep(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_graph *graph = session->graph;
	struct swmark_ioc_sweep sweep;
	u32 room;
	int err;

	err = swm_fetch(&sweep, arg, freed);
	if (!err)
		err = swm_session_settle(session);
	if (err)
		return err;
	if (!swmark_marks(graph) ||
	    (sweep.serial && sweep.serial != session->serial))
		return -ESTALE;

	room = sweep.nr_freed;
	sweep.nr_freed = graph->work.nodes - graph->result.marked;
	if (sweep.freed && room < sweep.nr_freed)
		err = -EOVERFLOW;
	else if (sweep.freed)
		err = list_unmarked(session, sweep.freed);
	err = swm_reply(&sweep, arg, err);
	return err ?: swmark_graph_sweep(graph);
}
