// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Generated calls on dynamic graphs. */
#include <stdlib.h>
#include <string.h>

#include "calls.h"

#define NODE_BYTES sizeof(struct swmark_node)
#define MOST_CHANGES 70

/* A call on a file without a dynamic graph is built as if for an empty one. */
static struct model *need_model(const struct client *c)
{
	static struct model none;

	if (!c->model)
		refuse(ENODATA);
	return c->model ?: &none;
}

void call_create(struct client *c)
{
	bool large = one_in(5);
	struct swmark_ioc_create sent, arg = {
		.reserved = reserved_field(),
		.nodes = below(large ? MODEL_NODES + 1 : 24),
		.edges = below(large ? MODEL_EDGES + 1 : 40),
	};

	if (one_in(30))
		arg.nodes = edge_value(module.pool_bytes / 16);
	if (one_in(30))
		arg.edges = edge_value(module.pool_bytes / 12);
	/* Just too large for any hole. */
	if (one_in(20))
		arg.edges = module.largest_free_bytes / 12;
	if (arg.nodes > module.max_nodes || arg.edges > module.max_edges)
		refuse(EFBIG);
	else
		need_pool(dynamic_pool_bytes(arg.nodes, arg.edges));
	if (c->loaded || c->model)
		refuse(EEXIST);

	sent = arg;
	if (!issue(c, SWMARK_IOC_CREATE, &arg, &arg.fault)) {
		check(untouched(&arg.fault, sizeof(arg.fault)));
		c->model = zeroed(1, sizeof(*c->model));
		c->model->capacity =
			(struct swmark_usage){ arg.nodes, arg.edges };
	}
	check(!memcmp(&arg, &sent, offsetof(typeof(arg), fault)));
	refresh_pool();
}

/* Mostly a node of the graph, and otherwise a stale or an invented id. */
static uint32_t some_node(const struct model *m)
{
	uint32_t node = below(m->capacity.nodes), tries = one_in(16) ? 0 : 16;

	while (tries-- && !model_has(m, node))
		node = below(m->capacity.nodes);
	return one_in(40) ? edge_value(m->capacity.nodes) : node;
}

/* Fields that the operation does not use hold rubbish too. */
static struct swmark_change some_change(const struct model *m)
{
	static const uint8_t ops[] = {
		SWMARK_ADD,    SWMARK_ADD,    SWMARK_ADD,    SWMARK_PIN,
		SWMARK_UNPIN,  SWMARK_UNPIN,  SWMARK_UNPIN,  SWMARK_UNPIN,
		SWMARK_UNPIN,  SWMARK_LINK,   SWMARK_LINK,   SWMARK_LINK,
		SWMARK_LINK,   SWMARK_UNLINK, SWMARK_UNLINK, SWMARK_FORGET,
		SWMARK_REMOVE,
	};
	struct swmark_change c = { ops[below(ARRAY_SIZE(ops))] };

	if (one_in(200))
		c.op = one_in(2) ? 0 : edge_value(SWMARK_UNLINK + 1);
	c.node = some_node(m);
	c.target = some_node(m);
	c.edge = one_in(20) ? edge_value(m->capacity.edges) :
			      below(m->capacity.edges);
	c.cookie = below(UINT32_MAX) * UINT64_C(0x100000003);
	return c;
}

/* Mostly changes that would each succeed alone, so that a batch gets far. */
static uint32_t some_changes(const struct model *m,
			     struct swmark_change *changes)
{
	uint32_t count = below(one_in(4) ? MOST_CHANGES + 1 : 6), i, tries;
	bool only_adds = one_in(16);

	for (i = 0; i < count; i++) {
		tries = one_in(8) ? 0 : 4;
		do {
			changes[i] = some_change(m);
		} while (tries-- && model_change_error(m, &changes[i]));
		if (only_adds)
			changes[i].op = SWMARK_ADD;
	}
	return count;
}

/* The module writes only the id of a new node or edge into a change. */
static void follow(struct model *m, struct swmark_change sent,
		   const void *reply)
{
	struct swmark_change made;

	memcpy(&made, reply, sizeof(made));
	if (sent.op == SWMARK_ADD)
		sent.node = made.node;
	if (sent.op == SWMARK_LINK)
		sent.edge = made.edge;
	check(!memcmp(&made, &sent, sizeof(made)));
	model_change(m, &made);
}

/* A change may meet an id that an earlier one got, so it is judged afterwards. */
void call_apply(struct client *c)
{
	struct model *m = need_model(c);
	struct swmark_change changes[MOST_CHANGES], *next;
	uint32_t count = some_changes(m, changes), done, i;
	struct buffer b = offer(OUTPUT, changes, count * sizeof(*changes));
	struct swmark_ioc_apply arg = { 0, count, b.address };
	int err;

	memset(&arg.usage, FILL, sizeof(arg.usage));
	err = attempt(c, SWMARK_IOC_APPLY, &arg);
	done = untouched(&arg.usage, sizeof(arg.usage)) ? 0 : arg.nr_changes;
	check(arg.changes == b.address && done <= count);
	check(err || done == count);
	for (i = 0; i < done; i++)
		follow(m, changes[i], b.data + i * sizeof(*changes));

	next = &changes[done];
	if (done < count && model_change_error(m, next))
		refuse(model_change_error(m, next));
	if (done < count && next->op == SWMARK_UNLINK &&
	    model_is_orphan(m, next->edge))
		allow(ENOENT);
	judge(SWMARK_IOC_APPLY, err, NULL);
	if (done || !err)
		check(!memcmp(&arg.usage, &m->taken, sizeof(arg.usage)));
}

/* Where to go on in a node's list: at its start, within it, or nowhere. */
static uint32_t some_cursor(const struct model *m, uint32_t node)
{
	uint32_t edge = below(m->capacity.edges);

	if (one_in(20)) {
		refuse(ENOENT);
		if (!m->edges[edge].state)
			return edge;
		edge = edge_value(m->capacity.edges);
		return edge == SWMARK_NIL ? edge - 1 : edge;
	}
	return one_in(3) ? model_next_edge(m, node, SWMARK_NIL) : SWMARK_NIL;
}

void call_edges(struct client *c)
{
	const struct model *m = need_model(c);
	struct swmark_ioc_edges arg = { .node = some_node(m) }, want;
	struct swmark_node list[MODEL_EDGES];
	uint32_t count = 0, edge, to;
	struct buffer b;

	if (model_node_error(m, arg.node))
		refuse(model_node_error(m, arg.node));
	arg.after = some_cursor(m, arg.node);
	arg.nr_edges = one_in(8) ? edge_value(MODEL_EDGES) : below(5);
	edge = arg.after;
	while ((edge == SWMARK_NIL || edge < MODEL_EDGES) &&
	       count < arg.nr_edges) {
		edge = model_next_edge(m, arg.node, edge);
		if (edge == SWMARK_NIL)
			break;
		to = model_target(m, edge);
		list[count++] = (struct swmark_node){
			to == SWMARK_NIL ? 0 : m->nodes[to].cookie, to, edge
		};
	}
	b = offer(OUTPUT, NULL, count * NODE_BYTES);
	arg.edges = b.address;
	want = arg;
	want.nr_edges = count;
	if (issue(c, SWMARK_IOC_EDGES, &arg, NULL))
		return;
	check(!memcmp(&arg, &want, sizeof(arg)));
	check(!memcmp(b.data, list, count * NODE_BYTES));
}

void call_collect(struct client *c)
{
	struct swmark_ioc_collect arg = {
		.room = one_in(30) ? 0 : 1 + below(one_in(2) ? 3 : MODEL_NODES),
	};
	const struct swmark_collected *r = &arg.result;
	struct swmark_node dead[MODEL_NODES];
	struct buffer b = offer_spare(arg.room * NODE_BYTES);
	struct model *m = need_model(c);
	int err;

	if (!arg.room)
		refuse(EINVAL);
	arg.dead = b.address;
	arg.max_steps = one_in(6) ? UINT64_C(1) << (31 + below(33)) :
				    below(3 + m->capacity.nodes);
	memset(&arg.result, FILL, sizeof(arg.result));
	err = issue(c, SWMARK_IOC_COLLECT, &arg, NULL);
	if (err && (untouched(r, sizeof(*r)) || !r->slices))
		return;

	/* What a call has handed out before a bad page stands. */
	check(r->nr_dead <= arg.room && r->done <= 1);
	check(r->steps <= arg.max_steps);
	check(r->slices && r->steps <= r->slices * module.slice_steps);
	check(!((r->slices | r->longest_slice_ns) >> 48));
	check(err || r->done || r->nr_dead == arg.room ||
	      r->steps == arg.max_steps);
	memcpy(dead, b.data, r->nr_dead * NODE_BYTES);
	model_collected(m, c->fd, dead, r);
}

/* Checks the @count nodes that have been written of a path. */
static void check_path(const struct model *m, const struct swmark_ioc_path *arg,
		       const void *data, uint32_t count)
{
	bool seen[MODEL_NODES] = {};
	uint32_t node = arg->from, i;
	struct swmark_node step;

	for (i = 0; i < count; i++) {
		memcpy(&step, data + i * NODE_BYTES, NODE_BYTES);
		check(step.node == node && model_has(m, node) && !seen[node]);
		check(step.cookie == m->nodes[node].cookie);
		seen[node] = true;
		if (i == arg->length - 1) {
			check(node == arg->to && step.edge == SWMARK_NIL);
		} else {
			check(step.edge < m->capacity.edges);
			check_equal(m->edges[step.edge].from, node);
			node = model_target(m, step.edge);
		}
	}
}

void call_path(struct client *c)
{
	uint32_t room = one_in(4) ? below(3) : MODEL_NODES;
	struct buffer b = offer_spare(room * NODE_BYTES);
	const struct model *m = need_model(c);
	struct swmark_ioc_path arg = { .length = room, .path = b.address };

	arg.from = some_node(m);
	arg.to = some_node(m);
	if (room == MODEL_NODES && one_in(8))
		arg.length = edge_value(room);
	if (one_in(4))
		arg.max_steps = one_in(8) ? UINT64_C(1) << 32 : below(8);
	/* A search passes each edge once, and leaves each node once. */
	if (arg.max_steps && arg.max_steps < m->taken.nodes + m->taken.edges)
		allow(ETIME);
	if (model_node_error(m, arg.from))
		refuse(model_node_error(m, arg.from));
	if (!model_has(m, arg.to))
		refuse(ENOENT);
	if (issue(c, SWMARK_IOC_PATH, &arg, NULL))
		return;
	check_equal(!!arg.length, model_leads(m, arg.from, arg.to));
	check_path(m, &arg, b.data, arg.length < room ? arg.length : room);
}
