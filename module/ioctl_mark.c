// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The mark ioctl: the core's slice loop, fed from user memory.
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

#include "ioctl.h"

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

static int check_request(struct swm_client *client,
			 struct swmark_ioc_mark *mark)
{
	int err;

	err = swm_check_mark(client->graph, mark);
	if (!err)
		err = check_list(client, stops_of(mark), &mark->fault);
	if (!err)
		err = check_list(client, roots_of(mark), &mark->fault);
	if (!err)
		err = swm_probe_out(mark->bitmap,
				    swm_bitmap_bytes(client->graph, mark));
	if (!err)
		err = swm_probe_out(mark->slice_ns,
				    (u64)mark->nr_slice_ns * sizeof(u32));
	return err;
}

/* A mark under way, and how far its lists have been fed. */
struct feeder {
	struct swm_client *client;
	struct swmark_ioc_mark *mark;
	struct user_list roots;
	struct user_list stops;
};

/* Logs the slice's time if the caller has room for it, and feeds the mark. */
static int after_slice(void *context, enum swmark_progress progress, u64 slice,
		       u32 ns)
{
	struct feeder *f = context;
	u32 __user *log = u64_to_user_ptr(f->mark->slice_ns);
	struct user_list *list;
	int n;

	if (slice < f->mark->nr_slice_ns &&
	    copy_to_user(log + slice, &ns, sizeof(ns)))
		return -EFAULT;
	if (progress != SWMARK_FEED)
		return 0;
	list = f->stops.done < f->stops.count ? &f->stops : &f->roots;
	n = next_batch(f->client, list, &f->mark->fault);
	if (n < 0)
		return n;
	return swmark_mark_feed(f->client->graph, f->client->words, n);
}

static int mark_graph(struct swm_client *client, struct swmark_ioc_mark *mark)
{
	struct feeder feeder = { client, mark, roots_of(mark), stops_of(mark) };
	struct swmark_graph *graph = client->graph;
	int err;

	err = swmark_mark_start(graph, mark->marker, NULL, mark->nr_roots, NULL,
				mark->nr_stops);
	if (!err)
		err = swm_run_slices(graph, &swm_slice_steps, after_slice,
				     &feeder);
	if (err == -ELOOP)
		mark->fault = *swmark_graph_fault(graph);
	swm_client_settle(client);
	if (err)
		return err;
	mark->result = *swmark_mark_result(graph);
	return swm_copy_out(mark->bitmap, swmark_marks(graph),
			    swm_bitmap_bytes(graph, mark));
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
		swm_graph_forget_marks(client->graph);
	return err;
}
