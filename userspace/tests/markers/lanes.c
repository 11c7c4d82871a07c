// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The invariant that opens module/markers/lanes.c, and its limits. */
#include "invariants.h"

static void add_once(u64 *set, u64 nodes)
{
	expect(!(*set & nodes));
	*set |= nodes;
}

static u64 ahead_of_finger(const struct ghost *g)
{
	u64 below = only(g->w->finger) - 1;

	return g->w->down ? below : (only(g->nil) - 1) & ~below;
}

/* The node of a slot in the ring, which has been scanned up to that slot. */
static u32 owner(const struct ghost *g, u32 slot)
{
	u32 node = 0;

	expect(slot < g->sample->edges);
	while (g->sample->offsets[node + 1] <= slot)
		node++;
	expect(!(children(g, node, 0, place(g, node, slot)) & ~marked(g)));
	return node;
}

/* Once the roots are in, the finger turns round only to begin a sweep. */
static void expect_finger(struct ghost *g)
{
	const struct swm_work *w = g->w;

	expect(w->finger <= g->nil);
	expect(w->sweeps <= w->tuning.sweeps);
	expect(w->sweeps || !ahead_of_finger(g));
	if (g->sweeps && !g->took_root) {
		expect(w->sweeps == g->sweeps + (w->down != g->down));
		if (w->down == g->down)
			expect(w->down ? w->finger <= g->finger :
					 w->finger >= g->finger);
	}
	g->finger = w->finger;
	g->down = w->down;
	g->sweeps = w->sweeps;
}

/* Each place is used only if the cheaper ones cannot be. */
static void expect_thrift(const struct ghost *g, u32 capacity)
{
	const struct swm_work *w = g->w;

	if (g->took_root && w->tuning.sweeps)
		expect(!w->top);
	if (w->busy && !g->busy) {
		expect(g->was_top == capacity);
		expect(w->sweeps == w->tuning.sweeps ||
		       w->marked >= g->nil / 4);
	}
	if (w->op == SWM_OP_PUSH)
		expect(w->top == capacity);
}

/* A step buys a grain of neighbouring words, or one distant node. */
static void expect_one_step(const struct ghost *g)
{
	const struct swm_work *w = g->w;
	u32 claimed = __builtin_popcountll(marked(g) & ~g->was_marked);

	expect(claimed <= w->tuning.grain);
	if (w->sweeps == g->sweeps)
		expect(g->was_top <= w->top + 1);
	/* A walk yields after each turn. */
	if (g->busy > 1 && w->busy <= g->busy)
		expect(w->turn != g->turn);
}

static void expect_op(struct ghost *g, u64 paths)
{
	const struct swm_work *w = g->w;
	u32 on_paths = __builtin_popcountll(paths);
	u32 offset_sum = 0;
	u32 node;

	for (node = 0; node < g->nil; node++)
		offset_sum += (w->offsets[node] & SWM_INDEX) -
			      g->sample->offsets[node];
	if (w->busy > g->busy)
		expect(w->op == SWM_OP_RESUME);
	else if (on_paths > g->on_paths)
		expect(w->op == SWM_OP_PUSH);
	else if (on_paths < g->on_paths && w->busy == g->busy)
		expect(w->op == SWM_OP_POP);
	else if (offset_sum < g->offset_sum)
		expect(w->op == SWM_OP_REWIND);
	else if (!g->busy || marked(g) != g->was_marked)
		expect(w->op != SWM_OP_NONE);
	g->on_paths = on_paths;
	g->offset_sum = offset_sum;
}

void lanes_step(struct ghost *g)
{
	const struct swm_work *w = g->w;
	u32 capacity = w->tuning.depth ?: 1;
	u64 paths = 0, waiting = 0;
	u32 node, i;

	expect(w->top <= capacity);
	expect(w->queued <= w->tuning.ring);
	expect(w->busy <= w->tuning.walks);
	expect_thrift(g, capacity);
	expect_one_step(g);
	expect_finger(g);

	for (i = 0; i < w->busy; i++)
		climb(g, w->walks[i].cur, w->walks[i].prev, &paths);
	add_once(&waiting, paths);
	for (i = 0; i < w->top; i++)
		add_once(&waiting, only(w->stack[i]));
	for (i = 0; i < w->queued; i++)
		add_once(&waiting, only(owner(g, w->ring[i])));
	expect(!(waiting & (~marked(g) | g->stops)));
	add_once(&waiting, ahead_of_finger(g));

	for (node = 0; node < g->nil; node++)
		for (i = 0; i < degree(g, node) && !(paths & only(node)); i++)
			expect(field(g, node, i) == child(g, node, i));
	expect_closed(g, waiting);

	expect_op(g, paths);
	g->busy = w->busy;
	g->turn = w->turn;
}
