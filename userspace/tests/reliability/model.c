// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "model.h"

bool model_has(const struct model *m, uint32_t node)
{
	return node < m->capacity.nodes && m->nodes[node].present;
}

int model_node_error(const struct model *m, uint32_t node)
{
	return !model_has(m, node) ? ENOENT : m->nodes[node].dead ? ESTALE : 0;
}

bool model_is_orphan(const struct model *m, uint32_t edge)
{
	return edge < m->capacity.edges && m->edges[edge].state == ORPHAN;
}

/* The node that an edge leads to, or SWMARK_NIL. */
uint32_t model_target(const struct model *m, uint32_t edge)
{
	const struct model_edge *e = &m->edges[edge];

	if (e->state != IN_USE || e->severed || !model_has(m, e->to))
		return SWMARK_NIL;
	return e->to;
}

/* The next older edge of the node, or SWMARK_NIL. */
uint32_t model_next_edge(const struct model *m, uint32_t node, uint32_t after)
{
	uint32_t limit = after == SWMARK_NIL ? UINT32_MAX :
					       m->edges[after].birth;
	uint32_t next = SWMARK_NIL, birth = 0, i;
	const struct model_edge *e = m->edges;

	for (i = 0; i < m->capacity.edges; i++, e++) {
		if (e->state == IN_USE && e->from == node && e->birth < limit &&
		    e->birth > birth) {
			next = i;
			birth = e->birth;
		}
	}
	return next;
}

/* Adds to the @set all that it leads to. */
static void close_over(const struct model *m, bool *set)
{
	bool grown = true;
	uint32_t i, to;

	while (grown) {
		grown = false;
		for (i = 0; i < m->capacity.edges; i++) {
			to = model_target(m, i);
			if (to == SWMARK_NIL || set[to] ||
			    !set[m->edges[i].from])
				continue;
			set[to] = true;
			grown = true;
		}
	}
}

bool model_leads(const struct model *m, uint32_t from, uint32_t to)
{
	bool reached[MODEL_NODES] = {};

	reached[from] = true;
	close_over(m, reached);
	return reached[to];
}

static bool has_edges(const struct model *m, uint32_t node)
{
	return model_next_edge(m, node, SWMARK_NIL) != SWMARK_NIL;
}

static bool is_known(const struct model *m, uint32_t edge)
{
	return edge < m->capacity.edges && m->edges[edge].state;
}

/* The error that a change must get, or 0. An orphan may also be gone already. */
int model_change_error(const struct model *m, const struct swmark_change *c)
{
	int err = model_node_error(m, c->node);

	switch (c->op) {
	case SWMARK_ADD:
		return m->taken.nodes < m->capacity.nodes ? 0 : ENOSPC;
	case SWMARK_PIN:
		return err;
	case SWMARK_UNPIN:
		return err ?: m->nodes[c->node].pins ? 0 : ERANGE;
	case SWMARK_FORGET:
		return err == ENOENT ? err : 0;
	case SWMARK_REMOVE:
		if (err == ENOENT)
			return err;
		return has_edges(m, c->node) ? ENOTEMPTY : 0;
	case SWMARK_LINK:
		err = err ?: model_node_error(m, c->target);
		return err ?: m->taken.edges < m->capacity.edges ? 0 : ENOSPC;
	case SWMARK_UNLINK:
		return is_known(m, c->edge) ? 0 : ENOENT;
	default:
		err = EINVAL;
	}
	return err;
}

static void revive(struct model *m, uint32_t node)
{
	bool reached[MODEL_NODES] = {};
	uint32_t i;

	if (!m->collecting || !m->nodes[node].owed)
		return;
	reached[node] = true;
	close_over(m, reached);
	for (i = 0; i < m->capacity.nodes; i++)
		m->nodes[i].owed &= !reached[i];
}

/* The node has been forgotten or reported. */
static void end_node(struct model *m, uint32_t node)
{
	struct model_edge *e;

	m->nodes[node] = (struct model_node){};
	for (e = m->edges; e < m->edges + m->capacity.edges; e++) {
		if (e->state == IN_USE && e->from == node)
			e->state = ORPHAN;
		e->severed |= e->to == node;
	}
}

static void add(struct model *m, const struct swmark_change *c)
{
	struct model_edge *e;

	check(c->node < m->capacity.nodes && !model_has(m, c->node));
	m->nodes[c->node] =
		(struct model_node){ true, .pins = 1, .cookie = c->cookie };
	m->taken.nodes++;
	/* An id is given out again only once its old edges have been freed. */
	for (e = m->edges; e < m->edges + m->capacity.edges; e++)
		if (e->from == c->node)
			e->state = NO_EDGE;
}

static void link_nodes(struct model *m, const struct swmark_change *c)
{
	check(c->edge < m->capacity.edges && m->edges[c->edge].state != IN_USE);
	m->edges[c->edge] = (struct model_edge){ IN_USE, false, c->node,
						 c->target, ++m->births };
	m->taken.edges++;
	if (!m->nodes[c->node].owed)
		revive(m, c->target);
}

/* Follows a change that the module has made, with the ids that it has chosen. */
void model_change(struct model *m, const struct swmark_change *c)
{
	check_equal(model_change_error(m, c), 0);
	m->disturbed = true;
	switch (c->op) {
	case SWMARK_ADD:
		add(m, c);
		break;
	case SWMARK_PIN:
		m->nodes[c->node].pins++;
		revive(m, c->node);
		break;
	case SWMARK_UNPIN:
		m->nodes[c->node].pins--;
		break;
	case SWMARK_FORGET:
		end_node(m, c->node);
		break;
	case SWMARK_REMOVE:
		m->nodes[c->node] = (struct model_node){};
		m->taken.nodes--;
		break;
	case SWMARK_LINK:
		link_nodes(m, c);
		break;
	case SWMARK_UNLINK:
		m->edges[c->edge].state = NO_EDGE;
		m->taken.edges--;
		break;
	}
}

/* Asks the module which of the garbage it has found dead. That changes nothing. */
static void learn_deaths(struct model *m, int fd, const bool *live)
{
	struct swmark_ioc_edges arg = { .after = SWMARK_NIL };
	struct model_node *n = m->nodes;
	int err;

	for (; arg.node < m->capacity.nodes; arg.node++, n++) {
		if (!n->present || live[arg.node] || n->dead)
			continue;
		err = call(fd, SWMARK_IOC_EDGES, &arg);
		check(!err || err == ESTALE);
		n->dead = err;
	}
}

/* What is left when nothing has disturbed a whole collection. */
static struct swmark_usage exact_usage(struct model *m)
{
	struct model_edge *e, *end = m->edges + m->capacity.edges;
	struct swmark_usage left = {};
	bool held[MODEL_NODES] = {}; /* forgotten, but a live node leads to it */
	uint32_t i;

	for (e = m->edges; e < end; e++)
		held[e->to] |= e->state == IN_USE && e->severed;
	for (e = m->edges; e < end; e++) {
		if (e->state == ORPHAN && !held[e->from])
			e->state = NO_EDGE;
		left.edges += !!e->state;
	}
	for (i = 0; i < m->capacity.nodes; i++)
		left.nodes += m->nodes[i].present || held[i];
	return left;
}

/* Checks and follows a call that has run at least one slice of a collection. */
void model_collected(struct model *m, int fd, const struct swmark_node *dead,
		     const struct swmark_collected *result)
{
	struct swmark_usage now = usage(fd), exact;
	bool live[MODEL_NODES];
	uint32_t i;

	for (i = 0; i < m->capacity.nodes; i++)
		live[i] = m->nodes[i].pins;
	close_over(m, live);
	for (i = 0; !m->collecting && i < m->capacity.nodes; i++)
		m->nodes[i].owed = m->nodes[i].present && !live[i];
	m->disturbed &= m->collecting;
	m->collecting = !result->done;

	for (i = 0; i < result->nr_dead; i++, dead++) {
		check(model_has(m, dead->node) && !live[dead->node]);
		check(dead->cookie == m->nodes[dead->node].cookie);
		check_equal(dead->edge, SWMARK_NIL);
		end_node(m, dead->node);
	}
	learn_deaths(m, fd, live);
	check(now.nodes <= m->taken.nodes && now.edges <= m->taken.edges);
	m->taken = now;
	if (!result->done)
		return;

	for (i = 0; i < m->capacity.nodes; i++)
		check(!m->nodes[i].owed && !m->nodes[i].dead);
	if (!m->disturbed) {
		exact = exact_usage(m);
		check_equal(now.nodes, exact.nodes);
		check_equal(now.edges, exact.edges);
	}
}
