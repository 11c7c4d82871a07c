// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The mark ioctl: the slice loop, on top of the in-kernel API.
 *
 * Roots and stop nodes pass through the client's buffer in batches, so that any
 * number of them needs no memory. They are read twice: beforehand, so that a
 * refused call leaves the old marks alone, and then for the mark. They are
 * checked both times, because the caller may have changed them.
 */
#include <linux/kernel.h>
#include <linux/minmax.h>
#include <linux/nospec.h>
#include <linux/uaccess.h>

#include "core/registry.h"
#include "user.h"

/* A list of nodes in user memory. */
struct user_list {
	u64 address;
	u32 count;
	u32 kind; /* of the fault that a bad entry is */
	u32 done;
};

static struct user_list roots_of(const struct swmark_ioc_mark *mark)
{
	return (struct user_list){ mark->roots, mark->nr_roots,
				   SWMARK_FAULT_ROOT };
}

static struct user_list stops_of(const struct swmark_ioc_mark *mark)
{
	return (struct user_list){ mark->stops, mark->nr_stops,
				   SWMARK_FAULT_STOP };
}

/*
 * Copies the next batch to the client's buffer and checks it there. Returns its
 * length or -errno.
 */
static int next_batch(struct swm_client *client, struct user_list *list,
		      struct swmark_fault *fault)
{
	const struct swm_work *w = &client->graph->work;
	u32 n = min_t(u32, list->count - list->done, SWM_BATCH);
	u64 from = list->address + (u64)list->done * sizeof(u32);
	u32 *nodes = client->words;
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

static int check_list(struct swm_client *client, struct user_list list,
		      struct swmark_fault *fault)
{
	int n;

	do {
		n = next_batch(client, &list, fault);
	} while (n > 0);
	return n;
}

static size_t bitmap_bytes(const struct swm_client *client,
			   const struct swmark_ioc_mark *mark)
{
	if (!mark->bitmap_words)
		return 0;
	return SWMARK_BITMAP_WORDS(client->graph->work.nodes) * sizeof(u64);
}

static int check_request(struct swm_client *client,
			 struct swmark_ioc_mark *mark)
{
	int err;

	if (!swm_marker_find(mark->marker))
		return -EOPNOTSUPP;
	if ((u64)mark->bitmap_words * sizeof(u64) < bitmap_bytes(client, mark))
		return -EOVERFLOW;
	err = check_list(client, stops_of(mark), &mark->fault);
	if (!err)
		err = check_list(client, roots_of(mark), &mark->fault);
	if (!err)
		err = swm_probe_out(mark->bitmap, bitmap_bytes(client, mark));
	if (!err)
		err = swm_probe_out(mark->slice_ns,
				    (u64)mark->nr_slice_ns * sizeof(u32));
	return err;
}

/* Runs a slice, and logs its time if the caller has room for it. */
static int run_slice(struct swmark_graph *graph,
		     const struct swmark_ioc_mark *mark)
{
	const struct swmark_result *result = swmark_mark_result(graph);
	u64 slice = result->slices, before = result->atomic_ns;
	u32 __user *log = u64_to_user_ptr(mark->slice_ns);
	int ret;
	u32 ns;

	ret = swmark_mark_run(graph, READ_ONCE(swm_slice_steps));
	if (ret < 0 || slice >= mark->nr_slice_ns)
		return ret;
	ns = swm_saturate(result->atomic_ns - before);
	return copy_to_user(log + slice, &ns, sizeof(ns)) ? -EFAULT : ret;
}

static int run_slices(struct swm_client *client, struct swmark_ioc_mark *mark)
{
	struct user_list roots = roots_of(mark), stops = stops_of(mark);
	struct user_list *list;
	int ret;

	for (;;) {
		ret = run_slice(client->graph, mark);
		if (ret <= SWMARK_DONE)
			return ret;
		if (ret == SWMARK_FEED) {
			list = stops.done < stops.count ? &stops : &roots;
			ret = next_batch(client, list, &mark->fault);
			if (ret < 0)
				return ret;
			swmark_mark_feed(client->graph, client->words, ret);
		}
		if (swm_pause())
			return -EINTR;
	}
}

/*
 * Brings the client's graph to rest: unwinds a mark that was cut short, and
 * gives back the marker's state. Returns -ENODATA if there is no graph.
 *
 * Unwinding can take as long as marking did, so a killed caller does not wait
 * for it. Whoever uses the file next finishes it here, before seeing the graph.
 * If nobody does, the graph goes back to the pool as it is.
 */
int swm_client_settle(struct swm_client *client)
{
	struct swmark_graph *graph = client->graph;

	if (!graph)
		return -ENODATA;
	while (swmark_mark_abandon(graph, READ_ONCE(swm_slice_steps)))
		if (swm_pause())
			return -EINTR;
	return swmark_graph_reserve(graph, SWMARK_MARKER_TAGGED);
}

static int mark_graph(struct swm_client *client, struct swmark_ioc_mark *mark)
{
	struct swmark_graph *graph = client->graph;
	int err;

	err = swmark_mark_start(graph, mark->marker, NULL, mark->nr_roots, NULL,
				mark->nr_stops);
	if (!err)
		err = run_slices(client, mark);
	if (err == -ELOOP)
		mark->fault = *swmark_graph_fault(graph);
	swm_client_settle(client);
	if (err)
		return err;
	mark->result = *swmark_mark_result(graph);
	return swm_copy_out(mark->bitmap, swmark_marks(graph),
			    bitmap_bytes(client, mark));
}

int swm_ioctl_mark(struct swm_client *client, struct swm_arg arg)
{
	struct swmark_ioc_mark mark;
	int err;

	err = swm_fetch(&mark, arg, result);
	if (err)
		return err;

	/* This first reply also shows that the last one can be written. */
	mark.fault = (struct swmark_fault){};
	mark.result = (struct swmark_result){};
	err = swm_reply(&mark, arg, 0);
	if (!err)
		err = swm_client_settle(client);
	if (!err)
		err = check_request(client, &mark);
	if (err)
		return swm_reply(&mark, arg, err);

	err = swmark_graph_reserve(client->graph, mark.marker);
	if (err) {
		mark.fault = *swmark_graph_fault(client->graph);
		return swm_reply(&mark, arg, err);
	}

	err = mark_graph(client, &mark);
	err = swm_reply(&mark, arg, err);
	/* No sweep may act on marks that the caller was never given. */
	if (err)
		swm_mark_forget(client->graph);
	return err;
}
