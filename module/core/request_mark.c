// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The mark request: the slice loop, fed from the caller's memory.
 *
 * Roots and stop nodes pass through the session's buffer in batches, so that any
 * number of them needs no memory. They are read twice: beforehand, so that a
 * refused call leaves the old marks alone, and then for the mark. They are
 * checked both times, because the caller may have changed them. Only in the
 * local backend does the mark read them where they are.
 */
#include "registry.h"
#include "request.h"

/* A list of nodes in the caller's memory. */
struct user_list {
	u64 address;
	u32 count;
	u32 kind; /* of the fault that a bad entry is */
	u32 done;
};

static struct user_list roots_of(const struct swmark_ioc_mark *mark)
{
	return (struct user_list){ mark->roots, mark->nr_roots,
				   SWMARK_FAULT_ROOT, 0 };
}

static struct user_list stops_of(const struct swmark_ioc_mark *mark)
{
	return (struct user_list){ mark->stops, mark->nr_stops,
				   SWMARK_FAULT_STOP, 0 };
}

/*
 * Copies the next batch to the session's buffer and checks it there. Returns its
 * length or -errno.
 */
static int next_batch(struct swm_session *session, struct user_list *list,
		      struct swmark_fault *fault)
{
	const struct swm_work *w = &session->graph->work;
	u32 n = min_t(u32, list->count - list->done, SWM_BATCH);
	u64 from = list->address + (u64)list->done * sizeof(u32);
	u32 *nodes = session->words;
	int err;
	u32 i;

	err = swm_copy_in(nodes, from, n * sizeof(u32));
	if (err)
		return err;
	if (swm_check_nodes(w, nodes, n, list->kind, fault)) {
		fault->index += list->done;
		return -ERANGE;
	}
	for (i = 0; i < n; i++)
		nodes[i] = array_index_nospec(nodes[i], w->nodes);
	list->done += n;
	return n;
}

static int check_list(struct swm_session *session, struct user_list list,
		      struct swmark_fault *fault)
{
	int n;

	do {
		n = next_batch(session, &list, fault);
	} while (n > 0);
	return n;
}

/* How much of the marks goes back to the caller. */
static size_t bitmap_bytes(const struct swmark_graph *graph,
			   const struct swmark_ioc_mark *mark)
{
	if (!mark->bitmap_words)
		return 0;
	return SWMARK_BITMAP_WORDS(graph->work.nodes) * sizeof(u64);
}

static int check_request(struct swm_session *session,
			 struct swmark_ioc_mark *mark)
{
	size_t bytes = bitmap_bytes(session->graph, mark);
	int err;

	if (!swm_marker_find(mark->marker))
		return -EOPNOTSUPP;
	if ((u64)mark->bitmap_words * sizeof(u64) < bytes)
		return -EOVERFLOW;
	err = check_list(session, stops_of(mark), &mark->fault);
	if (!err)
		err = check_list(session, roots_of(mark), &mark->fault);
	if (!err)
		err = swm_probe_out(mark->bitmap, bytes);
	if (!err)
		err = swm_probe_out(mark->slice_ns,
				    (u64)mark->nr_slice_ns * sizeof(u32));
	return err;
}

/* A mark under way, and how far its lists have been fed. */
struct feeder {
	struct swm_session *session;
	struct swmark_ioc_mark *mark;
	struct user_list roots;
	struct user_list stops;
};

/* Logs the slice's time if the caller has room for it, and feeds the mark. */
static int after_slice(void *context, enum swmark_progress progress, u64 slice,
		       u32 ns)
{
	struct feeder *f = context;
	struct user_list *list;
	int n;

	if (slice < f->mark->nr_slice_ns) {
		n = swm_copy_out(f->mark->slice_ns + slice * sizeof(ns), &ns,
				 sizeof(ns));
		if (n)
			return n;
	}
	if (progress != SWMARK_FEED)
		return 0;
	list = f->stops.done < f->stops.count ? &f->stops : &f->roots;
	n = next_batch(f->session, list, &f->mark->fault);
	if (n < 0)
		return n;
	return swmark_mark_feed(f->session->graph, f->session->words, n);
}

static int mark_graph(struct swm_session *session, struct swmark_ioc_mark *mark)
{
	struct feeder feeder = { session, mark, roots_of(mark),
				 stops_of(mark) };
	struct swmark_graph *graph = session->graph;
	int err;

	err = swmark_mark_start(graph, mark->marker, swm_direct(mark->roots),
				mark->nr_roots, swm_direct(mark->stops),
				mark->nr_stops);
	if (!err)
		err = swm_run_slices(graph, &swm_slice_steps, after_slice,
				     &feeder);
	if (err == -ELOOP)
		mark->fault = *swmark_graph_fault(graph);
	swm_session_settle(session);
	if (err)
		return err;
	mark->result = *swmark_mark_result(graph);
	mark->serial = ++session->serial;
	return swm_copy_out(mark->bitmap, swmark_marks(graph),
			    bitmap_bytes(graph, mark));
}

int swm_request_mark(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_mark mark;
	int err;

	err = swm_fetch(&mark, arg, result);
	if (err)
		return err;

	/* This first reply also shows that the last one can be written. */
	mark.fault = (struct swmark_fault){};
	mark.result = (struct swmark_result){};
	mark.serial = 0;
	err = swm_reply(&mark, arg, 0);
	if (!err)
		err = swm_session_settle(session);
	if (!err)
		err = check_request(session, &mark);
	if (err)
		return swm_reply(&mark, arg, err);

	err = swmark_graph_reserve(session->graph, mark.marker);
	if (err) {
		mark.fault = *swmark_graph_fault(session->graph);
		return swm_reply(&mark, arg, err);
	}

	swm_session_account(session, 0);
	err = mark_graph(session, &mark);
	err = swm_reply(&mark, arg, err);
	/* No sweep may act on marks that the caller was never given. */
	if (err)
		swm_graph_forget_marks(session->graph);
	return err;
}
