// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Looks at a mark after every step. What holds for all markers is here, and
 * what a paper states about its own is in the file named for its author.
 */
#include "invariants.h"

struct paper {
	const struct swm_marker *marker;
	void (*step)(struct ghost *g);
	u32 node_steps; /* the most that a reached node may cost */
	u32 slot_steps; /* ... and each of its slots */
};

static const struct paper papers[] = {
	{ &swm_tagged, ward_tagged_step, 1, 2 },
	{ &swm_counter, bubel_step, 1, 1 },
	{ &swm_rotate, gries_step, 0, 0 }, /* gries_counts() is exact */
	{ &swm_classic, giorgino_step, 1, 1 },
	{ &swm_acyclic, ward_acyclic_step, 1, 1 },
	{ &swm_hybrid, ward_hybrid_step, 1, 2 },
};

u32 degree(const struct ghost *g, u32 node)
{
	const u32 *offsets = g->sample->offsets;

	return node == g->nil ? 0 : offsets[node + 1] - offsets[node];
}

/* What a slot held at the start. A slot that the node lacks held nil. */
u32 child(const struct ghost *g, u32 node, u32 i)
{
	if (i >= degree(g, node))
		return g->nil;
	return smaller(g->sample->slots[g->sample->offsets[node] + i], g->nil);
}

/* What a slot holds now. */
u32 field(const struct ghost *g, u32 node, u32 i)
{
	u32 target = g->w->slots[g->sample->offsets[node] + i] & SWM_INDEX;

	expect(target <= g->nil);
	return target;
}

u64 children(const struct ghost *g, u32 node, u32 from, u32 to)
{
	u64 set = 0;

	for (; from < to; from++)
		set |= only(child(g, node, from));
	return set;
}

/* What paths from these nodes lead to, if they touch no barred node. */
u64 reach(const struct ghost *g, u64 from, u64 barred)
{
	u64 seen = 0, todo;
	u32 node;

	while ((todo = from & ~barred & ~seen)) {
		node = __ffs64(todo);
		seen |= only(node);
		from |= children(g, node, 0, degree(g, node));
	}
	return seen;
}

/* Which of a node's slots this is. */
u32 place(const struct ghost *g, u32 node, u32 slot)
{
	u32 i = slot - g->sample->offsets[node];

	expect(i < degree(g, node));
	return i;
}

/*
 * Climbs from @cur through the slots that offsets name. Adds the nodes on the
 * way to @path, and returns the last one.
 */
u32 climb(const struct ghost *g, u32 cur, u32 prev, u64 *path)
{
	u32 below = cur, node = prev;
	u32 i;

	expect(!(*path & only(below)));
	*path |= only(below);
	while (node != g->nil) {
		expect(!(*path & only(node)));
		i = place(g, node, g->w->offsets[node]);
		expect(child(g, node, i) == below);
		expect(!(children(g, node, 0, i) & ~marked(g)));
		*path |= only(node);
		below = node;
		node = field(g, node, i);
	}
	expect(!(*path & ~marked(g)));
	return below;
}

/* Off the path all slots are intact, and marked nodes have marked children. */
void expect_closed(const struct ghost *g, u64 path)
{
	u32 node, i;

	for (node = 0; node < g->nil; node++) {
		if (path & only(node))
			continue;
		for (i = 0; i < degree(g, node); i++)
			expect(field(g, node, i) == child(g, node, i));
		if (marked(g) & ~g->stops & only(node))
			expect(!(children(g, node, 0, i) & ~marked(g)));
	}
}

/* The order in which the recursive procedure behind a marker sets the marks. */
struct order {
	u64 seen;
	u64 first[MAX_WATCHED + 1]; /* first[n] has the first n nodes */
	u32 count;
};

static void list_order(const struct ghost *g, struct order *order, u32 node)
{
	u32 slots = degree(g, node);
	u32 before = g->w->marker->acyclic && slots == 2;
	u32 i;

	if (order->seen & only(node))
		return;
	order->seen |= only(node);
	for (i = 0; i < before; i++)
		list_order(g, order, child(g, node, i));
	order->first[order->count + 1] = order->first[order->count] |
					 only(node);
	order->count++;
	for (; i < slots; i++)
		list_order(g, order, child(g, node, i));
}

/* Takes one step, and returns whether it was a step of the marker. */
static bool step(struct rig *rig, struct ghost *g)
{
	struct swm_work *w = rig->w;
	const u32 *root = w->roots.next;

	g->was_cur = w->cur;
	g->was_prev = w->prev;
	g->was_top = stack_height(w);
	g->was_marked = marked(g);
	w->op = SWM_OP_NONE;
	rig_slice(rig, 1);
	if (w->phase != SWM_WALK)
		return false;
	g->took_root = w->roots.next != root;
	if (g->took_root)
		g->root = *root;
	g->ops[w->op]++;
	return true;
}

static const struct paper *find_paper(const struct swm_marker *marker)
{
	u32 i;

	for (i = 0; i < ARRAY_SIZE(papers); i++)
		if (papers[i].marker == marker)
			return &papers[i];
	return NULL;
}

/* The costs that docs/markers.md gives. */
static void expect_cost(const struct ghost *g, const struct paper *paper,
			u64 reached)
{
	u32 steps = 0, limit = g->sample->nr_roots;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(g->ops); i++)
		steps += g->ops[i];
	for (i = 0; i < g->nil; i++)
		if (reached & only(i))
			limit += paper->node_steps +
				 paper->slot_steps * degree(g, i);
	expect(steps <= limit);
}

static void watch_walk(struct rig *rig, struct ghost *g)
{
	const struct paper *paper = find_paper(rig->marker);
	const struct sample *sample = rig->sample;
	struct order order = { .seen = g->stops | only(g->nil) };
	u64 claimed;
	u32 i;

	for (i = 0; i < sample->nr_roots; i++)
		list_order(g, &order, sample->roots[i]);
	while (step(rig, g)) {
		claimed = marked(g) & ~g->stops & ~only(g->nil);
		expect(!(g->was_marked & ~marked(g)));
		expect(!(claimed & ~rig->answer.marks[0]));
		expect(g->w->marked == (u32)__builtin_popcountll(claimed));
		if (!paper) {
			lanes_step(g);
			continue;
		}
		expect(claimed == order.first[g->w->marked]);
		expect(g->w->op != SWM_OP_NONE);
		expect(g->ops[SWM_OP_ROOT] ==
		       sample->nr_roots - g->w->roots.left);
		paper->step(g);
	}
	if (rig->marker == &swm_rotate)
		gries_counts(g);
	else if (paper)
		expect_cost(g, paper, rig->answer.marks[0]);
}

void check_invariants(struct rig *rig)
{
	const struct sample *sample = rig->sample;
	struct ghost g = {
		.w = rig->w,
		.sample = sample,
		.nil = sample->nodes,
		.root = sample->nodes,
	};
	u32 i;

	expect(sample->nodes <= MAX_WATCHED);
	rig_start(rig, "watched", 0);
	expect(rig->w->op == SWM_OP_NONE);
	if (!rig->answer.bad_entry.kind) {
		for (i = 0; i < sample->nr_stops; i++)
			g.stops |= only(sample->stops[i]);
		while (rig->w->phase < SWM_SET_STOPS || rig->w->stops.left)
			rig_slice(rig, 1);
		/* The search for stop nodes will cover no more than it must. */
		if (g.stops)
			expect(rig->w->stop_lo == __ffs64(g.stops) &&
			       rig->w->stop_hi == fls64(g.stops));
		watch_walk(rig, &g);
	}
	while (rig->w->phase != SWM_DONE)
		rig_slice(rig, 1);
	rig_expect_answer(rig);
}
