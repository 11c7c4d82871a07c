// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

#define NIL SWMARK_NIL
#define ROOM 64

static u32 *queue;

struct model *model_new(u32 nodes, u32 edges)
{
	size_t graph_bytes = swmark_dyn_bytes(nodes, edges);
	size_t own = sizeof(struct model) + nodes * sizeof(struct model_node) +
		     edges * sizeof(struct model_edge);
	struct model *m;

	/* The graph comes last, so that ASan sees any access beyond it. */
	own = (own + 7) / 8 * 8;
	m = memset(allocate(own + graph_bytes), 0, own);
	m->bytes = own + graph_bytes;
	m->nr_nodes = nodes;
	m->nr_edges = edges;
	m->nodes = (struct model_node *)(m + 1);
	m->edges = (struct model_edge *)(m->nodes + nodes);
	allow_steps(1);
	m->graph = swmark_dyn_init(memset((char *)m + own, 0xa5, graph_bytes),
				   graph_bytes, nodes, edges);
	queue = allocate((nodes + 1) * sizeof(*queue));
	return m;
}

void model_free(struct model *m)
{
	swmark_dyn_destroy(m->graph);
	free(queue);
	free(m);
}

bool model_is_live(const struct model *m, u32 node)
{
	return node < m->nr_nodes && m->nodes[node].live;
}

static u32 see(struct model *m, u32 count, u32 node)
{
	if (!m->nodes[node].seen)
		queue[count++] = node;
	m->nodes[node].seen = true;
	return count;
}

/* Extends the first @count nodes of the queue to all that they lead to. */
static u32 spread(struct model *m, u32 count)
{
	for (u32 i = 0; i < count; i++) {
		const struct model_node *node = &m->nodes[queue[i]];

		for (u32 e = node->live ? node->first : NIL; e != NIL;
		     e = m->edges[e].next)
			count = see(m, count, m->edges[e].to);
	}
	for (u32 i = 0; i < count; i++)
		m->nodes[queue[i]].seen = false;
	return count;
}

/* Does a pinned node lead to @node? */
bool model_reaches(struct model *m, u32 node)
{
	u32 count = 0;

	if (m->outdated) {
		for (u32 n = 0; n < m->nr_nodes; n++) {
			m->nodes[n].reached = false;
			if (m->nodes[n].live && m->nodes[n].pins)
				count = see(m, count, n);
		}
		for (count = spread(m, count); count--;)
			m->nodes[queue[count]].reached = true;
		m->outdated = false;
	}
	return m->nodes[node].reached;
}

static bool leads_to(struct model *m, u32 from, u32 to)
{
	for (u32 count = spread(m, see(m, 0, from)); count--;)
		if (queue[count] == to)
			return true;
	return false;
}

static void revive(struct model *m, u32 node)
{
	if (m->nodes[node].owed)
		for (u32 count = spread(m, see(m, 0, node)); count--;)
			m->nodes[queue[count]].owed = false;
}

static void note_change(struct model *m)
{
	m->outdated = true;
	m->changed = true;
}

/* The handles of the node's edges are no longer the owner's. */
static void end_node(struct model *m, u32 node, bool forgotten)
{
	for (u32 e = m->nodes[node].first, next; e != NIL; e = next) {
		next = m->edges[e].next;
		m->edges[e] = (struct model_edge){};
	}
	m->nodes[node] = (struct model_node){ .forgotten = forgotten };
}

/* Checks that a call on @node has failed if it had to, and only if it might. */
static bool is_refusal(struct model *m, u32 node, int ret)
{
	if (!model_is_live(m, node)) {
		expect(ret == -ENOENT);
	} else if (ret == -ESTALE) {
		expect(m->collecting && !model_reaches(m, node));
		m->nodes[node].refused = true;
		m->nodes[node].owed = true;
	} else {
		expect(!m->nodes[node].refused);
		return false;
	}
	return true;
}

static bool is_busy(const struct model *m, int ret)
{
	expect((ret == -EBUSY) == m->searching);
	return m->searching;
}

int model_add(struct model *m, u64 cookie)
{
	bool full = swmark_dyn_usage(m->graph).nodes == m->nr_nodes;
	int node;

	allow_steps(1);
	node = swmark_dyn_add(m->graph, cookie);
	if (full) {
		expect(node == -ENOSPC);
		return node;
	}
	expect(node >= 0 && (u32)node < m->nr_nodes && !m->nodes[node].live);
	expect(!m->nodes[node].forgotten || !model_reaches(m, node));
	m->nodes[node] = (struct model_node){
		.cookie = cookie, .pins = 1, .first = NIL, .live = true
	};
	note_change(m);
	return node;
}

int model_pin(struct model *m, u32 node)
{
	int ret;

	allow_steps(1);
	ret = swmark_dyn_pin(m->graph, node);
	if (is_refusal(m, node, ret))
		return ret;
	expect(!ret);
	m->nodes[node].pins++;
	revive(m, node);
	note_change(m);
	return 0;
}

int model_unpin(struct model *m, u32 node)
{
	int ret;

	allow_steps(1);
	ret = swmark_dyn_unpin(m->graph, node);
	if (is_refusal(m, node, ret))
		return ret;
	expect(ret == (m->nodes[node].pins ? 0 : -ERANGE));
	if (!ret) {
		m->nodes[node].pins--;
		note_change(m);
	}
	return ret;
}

int model_forget(struct model *m, u32 node)
{
	int ret;

	allow_steps(1);
	ret = swmark_dyn_forget(m->graph, node);
	if (is_busy(m, ret))
		return ret;
	expect(ret == (model_is_live(m, node) ? 0 : -ENOENT));
	if (!ret) {
		end_node(m, node, true);
		note_change(m);
	}
	return ret;
}

int model_remove(struct model *m, u32 node)
{
	u32 used = swmark_dyn_usage(m->graph).nodes;
	int ret;

	allow_steps(1);
	ret = swmark_dyn_remove(m->graph, node);
	if (is_busy(m, ret))
		return ret;
	if (!model_is_live(m, node)) {
		expect(ret == -ENOENT);
	} else if (m->nodes[node].first != NIL) {
		expect(ret == -ENOTEMPTY);
	} else {
		expect(!ret && swmark_dyn_usage(m->graph).nodes == used - 1);
		end_node(m, node, false);
		note_change(m);
	}
	return ret;
}

int model_link(struct model *m, u32 from, u32 to)
{
	bool full = swmark_dyn_usage(m->graph).edges == m->nr_edges;
	u32 first;
	int edge;

	allow_steps(1);
	edge = swmark_dyn_link(m->graph, from, to);
	if (is_busy(m, edge))
		return edge;
	/* Either end may be the cause. Reading the edges of @from tells which. */
	if (edge == -ENOENT || edge == -ESTALE) {
		struct swmark_node unused;
		int ret = swmark_dyn_next_edge(m->graph, from, NIL, &unused);

		expect(is_refusal(m, ret < 0 ? from : to, edge));
		return edge;
	}
	expect(!is_refusal(m, from, edge) && !is_refusal(m, to, edge));
	if (full) {
		expect(edge == -ENOSPC);
		return edge;
	}
	expect(edge >= 0 && (u32)edge < m->nr_edges && !m->edges[edge].valid);
	first = m->nodes[from].first;
	m->edges[edge] = (struct model_edge){ from, to, first, NIL, true };
	if (first != NIL)
		m->edges[first].prev = edge;
	m->nodes[from].first = edge;
	if (!m->nodes[from].owed)
		revive(m, to);
	note_change(m);
	return edge;
}

int model_unlink(struct model *m, u32 edge)
{
	u32 used = swmark_dyn_usage(m->graph).edges;
	struct model_edge *e;
	int ret;

	allow_steps(1);
	ret = swmark_dyn_unlink(m->graph, edge);
	if (is_busy(m, ret))
		return ret;
	expect(swmark_dyn_usage(m->graph).edges == used - !ret);
	if (edge >= m->nr_edges || !m->edges[edge].valid) {
		/* It may be the edge of a node that is gone and not yet freed. */
		expect(ret == -ENOENT || (!ret && edge < m->nr_edges));
		return ret;
	}
	expect(!ret);
	e = &m->edges[edge];
	*(e->prev == NIL ? &m->nodes[e->from].first : &m->edges[e->prev].next) =
		e->next;
	if (e->next != NIL)
		m->edges[e->next].prev = e->prev;
	*e = (struct model_edge){};
	note_change(m);
	return 0;
}

/* The graph must list exactly the model's edges, in their order. */
void model_check_edges(struct model *m, u32 node)
{
	struct swmark_node next = { .edge = NIL };
	int ret;

	allow_steps(1);
	ret = swmark_dyn_next_edge(m->graph, node, NIL, &next);
	if (is_busy(m, ret) || is_refusal(m, node, ret))
		return;
	for (u32 e = m->nodes[node].first; e != NIL; e = m->edges[e].next) {
		u32 to = m->edges[e].to;

		expect(ret == 1 && next.edge == e);
		expect(next.node == (m->nodes[to].live ? to : NIL));
		expect(next.cookie == m->nodes[to].cookie);
		allow_steps(1);
		ret = swmark_dyn_next_edge(m->graph, node, e, &next);
	}
	expect(!ret);
}

static void begin_collection(struct model *m)
{
	for (u32 n = 0; n < m->nr_nodes; n++)
		m->nodes[n].owed = m->nodes[n].live && !model_reaches(m, n);
	m->collecting = true;
	m->changed = false;
}

/* A collection of a graph that holds still must free all the room that it can. */
static void end_collection(struct model *m)
{
	struct swmark_usage usage = swmark_dyn_usage(m->graph);
	u32 nodes = 0, edges = 0, forgotten = 0;

	for (u32 n = 0; n < m->nr_nodes; n++) {
		expect(!m->nodes[n].owed);
		nodes += m->nodes[n].live;
		forgotten += m->nodes[n].forgotten && model_reaches(m, n);
	}
	for (u32 e = 0; e < m->nr_edges; e++)
		edges += m->edges[e].valid;
	expect(usage.nodes >= nodes + forgotten && usage.edges >= edges);
	if (!m->changed) {
		expect(usage.nodes <= nodes + forgotten);
		expect(forgotten || usage.edges == edges);
	}
	m->collecting = false;
	m->changed = false;
}

int model_collect(struct model *m, u32 steps, u32 room)
{
	struct swmark_node dead[ROOM];
	u32 count = NIL;
	int ret;

	allow_steps(steps);
	ret = swmark_dyn_collect(m->graph, steps, dead, room, &count);
	if (!room || is_busy(m, ret)) {
		expect(!count && (room || ret == -EINVAL));
		return ret;
	}
	expect(ret == SWMARK_DONE || ret == SWMARK_MORE);
	expect(count <= room && count <= steps);
	if (!m->collecting)
		begin_collection(m);
	for (struct swmark_node *d = dead; d < dead + count; d++) {
		expect(model_is_live(m, d->node) && !model_reaches(m, d->node));
		expect(d->cookie == m->nodes[d->node].cookie && d->edge == NIL);
		end_node(m, d->node, false);
	}
	if (ret == SWMARK_DONE)
		end_collection(m);
	return ret;
}

int model_search_start(struct model *m, u32 from, u32 to)
{
	int ret;

	allow_steps(1);
	ret = swmark_dyn_search_start(m->graph, from, to);
	if (is_busy(m, ret))
		return ret;
	if (ret != -ESTALE && !model_is_live(m, to)) {
		expect(ret == -ENOENT);
		return ret;
	}
	if (is_refusal(m, from, ret))
		return ret;
	expect(!ret);
	m->searching = true;
	m->from = from;
	m->to = to;
	m->last = NIL;
	return 0;
}

static int end_slice(struct model *m, int ret)
{
	expect(ret == SWMARK_DONE || ret == SWMARK_MORE);
	if (ret == SWMARK_MORE)
		return ret;
	if (!m->abandoned)
		expect(m->last == NIL ? !leads_to(m, m->from, m->to) :
					m->last == m->from);
	m->searching = false;
	m->abandoned = false;
	m->from = 0;
	m->to = 0;
	m->last = 0;
	return ret;
}

int model_search_run(struct model *m, u32 steps, u32 room)
{
	struct swmark_node path[ROOM];
	u32 count = NIL;
	int ret;

	allow_steps(steps);
	ret = swmark_dyn_search_run(m->graph, steps, path, room, &count);
	if (!m->searching || !room) {
		expect(ret == -EINVAL && !count);
		return ret;
	}
	expect(count <= room && count <= steps && !(count && m->abandoned));
	for (struct swmark_node *p = path; p < path + count; p++) {
		expect(model_is_live(m, p->node) && m->last != m->from);
		expect(p->cookie == m->nodes[p->node].cookie);
		if (m->last == NIL) {
			expect(p->node == m->to && p->edge == NIL);
		} else {
			expect(p->edge < m->nr_edges &&
			       m->edges[p->edge].valid);
			expect(m->edges[p->edge].from == p->node);
			expect(m->edges[p->edge].to == m->last);
		}
		m->last = p->node;
	}
	return end_slice(m, ret);
}

int model_search_abandon(struct model *m, u32 steps)
{
	int ret;

	allow_steps(steps);
	ret = swmark_dyn_search_abandon(m->graph, steps);
	expect(m->searching || ret == SWMARK_DONE);
	m->abandoned = true;
	return end_slice(m, ret);
}
