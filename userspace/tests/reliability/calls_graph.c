// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Generated calls that load, read, update and unload. */
#include <stdlib.h>
#include <string.h>

#include "calls.h"

#define WORD sizeof(uint32_t)

static uint32_t some_target(uint32_t nodes)
{
	return !nodes || one_in(8) ? SWMARK_NIL : below(nodes);
}

static uint32_t some_nodes(void)
{
	if (one_in(16))
		return one_in(2) ? below(2500) : (1024U << below(2)) - below(3);
	return one_in(6) ? 64 * (1 + below(2)) + below(3) - 1 : below(24);
}

/* It fills the largest hole, or nearly, which leaves a marker no room. */
static struct graph tight_graph(void)
{
	uint64_t room = module.largest_free_bytes;
	uint32_t nodes = room / (3 * WORD);

	while (nodes && graph_pool_bytes(nodes, 2 * nodes) > room)
		nodes--;
	return graph_ladder(nodes, 50);
}

static struct graph some_graph(void)
{
	uint32_t nodes = some_nodes(), widest = one_in(3) ? 4 : 2;
	struct graph g = graph_new(nodes, widest * nodes);
	bool forward = one_in(2); /* so that it has no cycle */
	uint32_t n, degree, target;

	g.edges = 0;
	for (n = 0; n < nodes; n++) {
		for (degree = one_in(3) ? widest : below(widest + 1); degree;
		     degree--) {
			target = forward ? n + 1 + below(4) :
					   some_target(nodes);
			g.slots[g.edges++] = target < nodes ? target :
							      SWMARK_NIL;
		}
		g.offsets[n + 1] = g.edges;
	}
	return g;
}

static void spoil(struct graph *g)
{
	uint32_t *offset = &g->offsets[below(g->nodes + 1)];

	if (one_in(16))
		*offset = one_in(2) ? edge_value(g->edges) :
				      *offset + below(5) - 2;
	if (one_in(60))
		g->offsets[one_in(2) ? 0 : g->nodes] += one_in(2) ? 1 : -1;
	if (g->edges && one_in(16))
		g->slots[below(g->edges)] = edge_value(g->nodes);
}

static bool is_target(const struct graph *g, uint32_t value)
{
	return value < g->nodes || value == SWMARK_NIL;
}

static bool is_offset(const struct graph *g, uint32_t n)
{
	uint32_t value = g->offsets[n];

	if (n == g->nodes && value != g->edges)
		return false;
	return n ? value >= g->offsets[n - 1] && value <= g->edges : !value;
}

static void predict_rows(const struct graph *g)
{
	uint32_t i;

	for (i = 0; i <= g->nodes && is_offset(g, i); i++)
		;
	if (i <= g->nodes)
		refuse_with(EBADMSG, SWMARK_FAULT_OFFSET, i, g->offsets[i]);
	for (i = 0; i < g->edges && is_target(g, g->slots[i]); i++)
		;
	if (i < g->edges)
		refuse_with(EBADMSG, SWMARK_FAULT_TARGET, i, g->slots[i]);
}

void call_load(struct client *c)
{
	struct swmark_ioc_load arg, sent;
	struct graph g = one_in(12) ? tight_graph() : some_graph();

	spoil(&g);
	predict_rows(&g);
	arg = load_request(&g);
	arg.reserved = reserved_field();
	arg.offsets = offer(INPUT, g.offsets, (g.nodes + 1) * WORD).address;
	arg.slots = offer(INPUT, g.slots, g.edges * WORD).address;
	if (one_in(30))
		arg.nodes = edge_value(module.pool_bytes / WORD);
	if (one_in(30))
		arg.edges = edge_value(module.pool_bytes / WORD);
	if (arg.nodes > module.max_nodes || arg.edges > module.max_edges)
		refuse(EFBIG);
	else
		need_pool(graph_pool_bytes(arg.nodes, arg.edges));
	if (c->loaded || c->model)
		refuse(EEXIST);

	sent = arg;
	if (issue(c, SWMARK_IOC_LOAD, &arg, &arg.fault)) {
		graph_free(&g);
	} else {
		check(untouched(&arg.fault, sizeof(arg.fault)));
		c->graph = g;
		c->loaded = true;
	}
	check(!memcmp(&arg, &sent, offsetof(typeof(arg), fault)));
	refresh_pool();
}

void call_unload(struct client *c)
{
	struct swmark_ioc_unload arg = { .reserved = reserved_field() };

	if (!c->model)
		need_graph(c);
	if (!issue(c, SWMARK_IOC_UNLOAD, &arg, NULL))
		forget_graph(c);
	refresh_pool();
}

/* The room to claim for @count things. Too little is a flaw if @wanted. */
uint32_t some_room(uint32_t count, bool wanted)
{
	if (!count || !one_in(16))
		return one_in(8) ? edge_value(count) : count;
	if (wanted)
		refuse(EOVERFLOW);
	return one_in(2) ? count - 1 : below(count);
}

void call_read(struct client *c)
{
	struct buffer offsets = {}, slots = {};
	const struct graph *g = &c->graph;
	struct swmark_ioc_read arg, want;
	int err;

	need_graph(c);
	if (!one_in(8))
		offsets = offer(OUTPUT, NULL, (g->nodes + 1) * WORD);
	if (!one_in(8))
		slots = offer(OUTPUT, NULL, g->edges * WORD);
	arg.reserved = reserved_field();
	arg.nodes = some_room(g->nodes, offsets.address);
	arg.edges = some_room(g->edges, slots.address);
	arg.offsets = offsets.address;
	arg.slots = slots.address;
	want = (struct swmark_ioc_read){ 0,	   0,		g->nodes,
					 g->edges, arg.offsets, arg.slots };

	err = issue(c, SWMARK_IOC_READ, &arg, NULL);
	if (!err || err == EOVERFLOW)
		check(!memcmp(&arg, &want, sizeof(arg)));
	if (!err && offsets.address)
		check(!memcmp(offsets.data, g->offsets, (g->nodes + 1) * WORD));
	if (!err && slots.address)
		check(!memcmp(slots.data, g->slots, g->edges * WORD));
}

static void predict_edits(const struct graph *g,
			  const struct swmark_edit *edits, uint32_t count)
{
	bool bad = false;
	uint32_t i;

	for (i = 0; i < count && !bad; i++) {
		if (edits[i].slot >= g->edges) {
			refuse_with(ERANGE, SWMARK_FAULT_SLOT, i,
				    edits[i].slot);
			bad = true;
		}
		if (!is_target(g, edits[i].target)) {
			refuse_with(EBADMSG, SWMARK_FAULT_TARGET, i,
				    edits[i].target);
			bad = true;
		}
	}
}

void call_update(struct client *c)
{
	uint32_t count = one_in(30) ? SWMARK_SMALL_UPDATE + below(600) :
				      some_length();
	struct swmark_edit *edits = zeroed(count, sizeof(*edits));
	struct swmark_ioc_update arg = {}, sent;
	struct graph *g = &c->graph;
	uint32_t i;

	for (i = 0; i < count; i++) {
		edits[i].slot = below(g->edges);
		edits[i].target = some_target(g->nodes);
	}
	if (count && one_in(12))
		edits[below(count)].slot = edge_value(g->edges);
	if (count && one_in(12))
		edits[below(count)].target = edge_value(g->nodes);
	need_graph(c);
	predict_edits(g, edits, count);
	arg.edits = offer(INPUT, edits, count * sizeof(*edits)).address;
	arg.nr_edits = one_in(40) ? edge_value(module.pool_bytes) : count;
	if (arg.nr_edits > SWMARK_SMALL_UPDATE)
		need_pool(pool_round((uint64_t)arg.nr_edits * sizeof(*edits)));

	sent = arg;
	if (!issue(c, SWMARK_IOC_UPDATE, &arg, &arg.fault)) {
		check(untouched(&arg.fault, sizeof(arg.fault)));
		for (i = 0; i < count; i++)
			g->slots[edits[i].slot] = edits[i].target;
		if (count)
			forget_marks(c);
	}
	check(!memcmp(&arg, &sent, offsetof(typeof(arg), fault)));
	free(edits);
}
