// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The requests on a dynamic graph. Each works in slices under the session's
 * spinlock, with interrupts off, and touches the caller's memory only between
 * them. The lock is fair, so a thread that changes the graph waits for one slice
 * of a collection, however long that goes on and whatever its caller does.
 *
 * Only a search also holds the session's mutex, and a slice that finds the edges
 * reversed waits for that.
 *
 * What a slice hands out cannot be taken back, so the place where it will go is
 * probed first.
 */
#include "dynamic/graph.h"
#include "request.h"

/* The most changes and the most nodes in one slice. They lie on the stack. */
#define CHANGES 16
#define NODES 32

/*
 * A step that misses the caches takes thirty times as long as one that does not.
 * So a slice of a collection looks at the clock every few steps, and ends early
 * if its time is up. The owner then waits no longer in a large graph.
 */
#define SLICE_NS 2000
#define STEPS_UNTIMED 16

typedef int slice_fn(struct swmark_dyn *graph, void *context);

static int run_slice(struct swm_session *session, slice_fn *slice,
		     void *context)
{
	unsigned long flags;
	int ret;

	raw_spin_lock_irqsave(&session->dyn_lock, flags);
	ret = session->dyn ? slice(session->dyn, context) : -ENODATA;
	raw_spin_unlock_irqrestore(&session->dyn_lock, flags);
	return ret;
}

static int abandon_slice(struct swmark_dyn *graph, void *unused)
{
	return swmark_dyn_search_abandon(graph, READ_ONCE(swm_slice_steps));
}

/* A killed caller leaves the rest of this to whoever needs the edges next. */
static int end_search(struct swm_session *session)
{
	int ret;

	lockdep_assert_held(&session->lock);
	while ((ret = run_slice(session, abandon_slice, NULL)) == SWMARK_MORE)
		if (swm_pause())
			return -EINTR;
	return ret;
}

static int run_between_searches(struct swm_session *session, slice_fn *slice,
				void *context)
{
	int ret = run_slice(session, slice, context);

	if (ret != -EBUSY)
		return ret;
	if (mutex_lock_killable(&session->lock))
		return -EINTR;
	ret = end_search(session) ?: run_slice(session, slice, context);
	mutex_unlock(&session->lock);
	return ret;
}

/* Unlike swm_copy_out(), this does not give up if the caller has been killed. */
static int deliver(u64 to, const void *from, size_t bytes)
{
	if (!bytes)
		return 0;
	return swm_copy_arg_out((struct swm_arg){ to, bytes }, from, bytes);
}

static u64 node_address(u64 array, u32 index)
{
	return array + (u64)index * sizeof(struct swmark_node);
}

static int copy_nodes_out(u64 array, u32 index, const struct swmark_node *nodes,
			  u32 count)
{
	return deliver(node_address(array, index), nodes,
		       count * sizeof(*nodes));
}

struct batch {
	struct swmark_change changes[CHANGES];
	u32 count;
	u32 done;
	struct swmark_usage usage;
};

static int store_id(u32 *field, int id)
{
	if (id < 0)
		return id;
	*field = id;
	return 0;
}

static int apply(struct swmark_dyn *graph, struct swmark_change *c)
{
	switch (c->op) {
	case SWMARK_ADD:
		return store_id(&c->node, swmark_dyn_add(graph, c->cookie));
	case SWMARK_PIN:
		return swmark_dyn_pin(graph, c->node);
	case SWMARK_UNPIN:
		return swmark_dyn_unpin(graph, c->node);
	case SWMARK_FORGET:
		return swmark_dyn_forget(graph, c->node);
	case SWMARK_REMOVE:
		return swmark_dyn_remove(graph, c->node);
	case SWMARK_LINK:
		return store_id(&c->edge,
				swmark_dyn_link(graph, c->node, c->target));
	case SWMARK_UNLINK:
		return swmark_dyn_unlink(graph, c->edge);
	default:
		return -EINVAL;
	}
}

static int apply_slice(struct swmark_dyn *graph, void *context)
{
	struct batch *batch = context;
	int err = 0;

	for (; batch->done < batch->count; batch->done++) {
		err = apply(graph, &batch->changes[batch->done]);
		if (err)
			break;
	}
	batch->usage = swmark_dyn_usage(graph);
	return err;
}

/* Makes the changes that lie at @address, and writes their results back. */
static int apply_batch(struct swm_session *session, struct batch *batch,
		       u64 address)
{
	size_t size = sizeof(*batch->changes);
	int err;

	batch->done = 0;
	err = swm_copy_in(batch->changes, address, batch->count * size);
	if (!err)
		err = swm_probe_out(address, batch->count * size);
	if (!err)
		err = run_between_searches(session, apply_slice, batch);
	return deliver(address, batch->changes, batch->done * size) ?: err;
}

int swm_request_apply(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_apply request;
	struct batch batch;
	u32 left;
	int err;

	err = swm_fetch(&request, arg, usage);
	if (err)
		return err;
	left = request.nr_changes;
	request.nr_changes = 0;
	batch.usage = (struct swmark_usage){};
	/* This first reply shows that the last one can be written. */
	err = swm_reply(&request, arg, 0);
	if (err)
		return err;

	do {
		batch.count = min_t(u32, left, CHANGES);
		err = apply_batch(session, &batch,
				  request.changes +
					  (u64)request.nr_changes *
						  sizeof(*batch.changes));
		request.nr_changes += batch.done;
		left -= batch.done;
	} while (!err && left);
	request.usage = batch.usage;
	return swm_reply(&request, arg, err);
}

/* Nodes on their way out of a slice. */
struct outbox {
	struct swmark_node nodes[NODES];
	u32 room;
	u32 count;
};

struct listing {
	struct outbox out;
	u32 node;
	u32 after;
};

/* Returns 1 if the node may have more edges. */
static int edges_slice(struct swmark_dyn *graph, void *context)
{
	struct listing *l = context;
	struct swmark_node next;
	int ret;

	while ((ret = swmark_dyn_next_edge(graph, l->node, l->after, &next)) >
		       0 &&
	       l->out.count < l->out.room) {
		l->out.nodes[l->out.count++] = next;
		l->after = next.edge;
	}
	return ret;
}

int swm_request_edges(struct swm_session *session, struct swm_arg arg)
{
	struct swmark_ioc_edges request;
	struct listing l;
	u32 done = 0;
	int ret;

	ret = swm_fetch(&request, arg, edges);
	if (ret)
		return ret;
	l.node = request.node;
	l.after = request.after;
	do {
		l.out.room = min_t(u32, request.nr_edges - done, NODES);
		l.out.count = 0;
		ret = swm_pause() ?:
			      run_between_searches(session, edges_slice, &l);
		ret = copy_nodes_out(request.edges, done, l.out.nodes, l.out.count) ?:
			      ret;
		done += l.out.count;
	} while (ret > 0 && done < request.nr_edges);
	if (ret < 0)
		return ret;
	request.nr_edges = done;
	return swm_reply(&request, arg, 0);
}

struct collecting {
	struct outbox out;
	struct swmark_ioc_collect request;
	u64 collection; /* the number of the one that this request works on */
};

static int collect_slice(struct swmark_dyn *graph, void *context)
{
	struct collecting *c = context;
	struct swmark_collected *result = &c->request.result;
	u32 left = min_t(u64, c->request.max_steps - result->steps,
			 READ_ONCE(swm_slice_steps));
	u64 steps = graph->steps, start = swm_now_ns(), ns;
	struct outbox *out = &c->out;
	u32 budget, count;
	int ret;

	/* Another thread may have taken the last slice of the collection. */
	if (result->slices && graph->collections != c->collection)
		return SWMARK_DONE;
	c->collection = graph->collections;
	do {
		budget = min_t(u32, left, STEPS_UNTIMED);
		ret = swmark_dyn_collect(graph, budget, out->nodes + out->count,
					 out->room - out->count, &count);
		if (ret < 0)
			return ret;
		out->count += count;
		left -= budget;
		ns = swm_ns_since(start);
	} while (ret == SWMARK_MORE && left && out->count < out->room &&
		 ns < SLICE_NS);

	if (ns > result->longest_slice_ns)
		result->longest_slice_ns = ns;
	result->steps += graph->steps - steps;
	result->slices++;
	return ret;
}

/* Runs a slice and delivers its dead nodes. */
static int collect_some(struct swm_session *session, struct collecting *c)
{
	struct swmark_collected *result = &c->request.result;
	int ret, err;

	/* The place for them has only moved if the last slice had some. */
	if (c->out.count || !result->slices) {
		c->out.room =
			min_t(u32, c->request.room - result->nr_dead, NODES);
		c->out.count = 0;
		err = swm_probe_out(node_address(c->request.dead,
						 result->nr_dead),
				    c->out.room * sizeof(*c->out.nodes));
		if (err)
			return err;
	}
	ret = run_between_searches(session, collect_slice, c);
	err = copy_nodes_out(c->request.dead, result->nr_dead, c->out.nodes,
			     c->out.count);
	if (err)
		return err;
	result->nr_dead += c->out.count;
	result->done = ret == SWMARK_DONE;
	return ret;
}

int swm_request_collect(struct swm_session *session, struct swm_arg arg)
{
	struct collecting c;
	struct swmark_collected *result = &c.request.result;
	int ret;

	ret = swm_fetch(&c.request, arg, result);
	if (ret)
		return ret;
	*result = (struct swmark_collected){};
	c.out.count = 0;
	/* This first reply shows that the last one can be written. */
	ret = swm_reply(&c.request, arg, 0);
	if (ret)
		return ret;

	do {
		ret = swm_pause() ?: collect_some(session, &c);
	} while (ret == SWMARK_MORE && result->steps < c.request.max_steps &&
		 result->nr_dead < c.request.room);
	return swm_reply(&c.request, arg, ret < 0 ? ret : 0);
}

struct searching {
	struct outbox out;
	struct swmark_ioc_path request;
	u64 steps; /* taken in looking for the path */
	u32 depth; /* the place on the path of the last node in @out */
};

static int start_slice(struct swmark_dyn *graph, void *context)
{
	const struct searching *s = context;

	return swmark_dyn_search_start(graph, s->request.from, s->request.to);
}

static int search_slice(struct swmark_dyn *graph, void *context)
{
	struct searching *s = context;
	u32 budget = READ_ONCE(swm_slice_steps);
	int ret;

	if (s->request.max_steps && graph->search.phase == SWM_SEEKING) {
		budget = min_t(u64, budget, s->request.max_steps - s->steps);
		if (!budget)
			return -ETIME;
		s->steps += budget;
	}
	ret = swmark_dyn_search_run(graph, budget, s->out.nodes, NODES,
				    &s->out.count);
	s->depth = graph->search.depth;
	return ret;
}

/* Turns a piece of the path round, and copies out what lies within the room. */
static int deliver_piece(struct searching *s)
{
	struct swmark_node *nodes = s->out.nodes, node;
	u32 count = s->out.count, i;

	if (s->depth >= s->request.length)
		return 0;
	for (i = 0; i < count / 2; i++) {
		node = nodes[i];
		nodes[i] = nodes[count - 1 - i];
		nodes[count - 1 - i] = node;
	}
	return copy_nodes_out(s->request.path, s->depth, nodes,
			      min_t(u32, count, s->request.length - s->depth));
}

int swm_request_path(struct swm_session *session, struct swm_arg arg)
{
	struct searching s;
	u32 length = 0;
	int ret;

	ret = swm_fetch(&s.request, arg, max_steps);
	if (!ret)
		ret = end_search(session);
	if (!ret)
		ret = run_slice(session, start_slice, &s);
	if (ret)
		return ret;

	s.steps = 0;
	do {
		ret = swm_pause() ?: run_slice(session, search_slice, &s);
		if (ret < 0)
			break;
		length += s.out.count;
		ret = deliver_piece(&s) ?: ret;
	} while (ret == SWMARK_MORE);
	if (ret) {
		end_search(session);
		return ret;
	}
	s.request.length = length;
	return swm_reply(&s.request, arg, 0);
}
