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
	const struct swm_lanes_state *l = swm_lanes_state(g->w);
	u64 below = only(l->finger) - 1;

	return l->down ? below : (only(g->nil) - 1) & ~below;
}

/* The node of a waiting slot, which has been scanned up to that slot. */
static u32 owner(const struct ghost *g, u32 slot)
{
	u32 node = 0;

	expect(slot < g->sample->edges);
	while (g->sample->offsets[node + 1] <= slot)
		node++;
	expect(!(g->stops & only(node)));
	expect(!(children(g, node, 0, place(g, node, slot)) & ~marked(g)));
	return node;
}

/* Once the roots are in, the finger turns round only to begin a lap. */
static void expect_finger(struct ghost *g)
{
	const struct swm_lanes_state *l = swm_lanes_state(g->w);

	expect(l->finger <= g->nil);
	expect(l->laps <= l->tuning.laps);
	expect(l->laps || !ahead_of_finger(g));
	if (g->laps) {
		expect(l->laps == g->laps + (l->down != g->down));
		if (l->down == g->down)
			expect(l->down ? l->finger <= g->finger :
					 l->finger >= g->finger);
	}
	g->finger = l->finger;
	g->down = l->down;
	g->laps = l->laps;
}

/* Each place is used only if the cheaper ones cannot be. */
static void expect_thrift(const struct ghost *g, u32 capacity)
{
	const struct swm_lanes_state *l = swm_lanes_state(g->w);
	const struct swm_work *w = g->w;

	/* A small graph that the stack may not hold has a lap from the start. */
	if (g->was_marked & ~g->stops & ~only(g->nil) && l->tuning.laps &&
	    g->nil > 2 * capacity && capacity > 1)
		expect(l->laps);
	if (l->laps > g->laps && (g->laps || g->nil <= 2 * capacity))
		expect(g->was_top == capacity);
	if (l->busy && !g->busy) {
		expect(g->was_top == capacity);
		expect(l->laps == l->tuning.laps);
	}
	if (w->op == SWM_OP_PUSH)
		expect(l->top == capacity);
}

/* A step buys a grain of neighbouring words, one distant node or one batch. */
static void expect_one_step(const struct ghost *g)
{
	const struct swm_lanes_state *l = swm_lanes_state(g->w);
	u32 claimed = __builtin_popcountll(marked(g) & ~g->was_marked);

	expect(claimed <= l->tuning.grain);
	if (l->laps == g->laps)
		expect(g->was_top <=
		       l->top + l->tuning.batch + l->tuning.grain);
	/* A walk yields after each turn. */
	if (g->busy > 1 && l->busy <= g->busy)
		expect(l->turn != g->turn);
}

/* A step that scans the batch leaves the slot at its front behind. */
static void expect_progress(struct ghost *g)
{
	const struct swm_lanes_state *l = swm_lanes_state(g->w);
	bool waits = l->next < l->nr_batch;
	u32 i;

	for (i = 0; g->front && i < l->nr_parked; i++)
		expect(l->parked[i] != g->front - 1);
	if (g->front && waits)
		expect(l->batch[l->next] != g->front - 1);
	waits = waits && !l->busy && l->top < l->tuning.depth &&
		2 * l->nr_parked < l->tuning.batch;
	g->front = waits ? l->batch[l->next] + 1 : 0;
}

static void expect_op(struct ghost *g, u64 paths)
{
	const struct swm_lanes_state *l = swm_lanes_state(g->w);
	const struct swm_work *w = g->w;
	u32 on_paths = __builtin_popcountll(paths);
	u32 offset_sum = 0;
	u32 node;

	for (node = 0; node < g->nil; node++)
		offset_sum += (w->offsets[node] & SWM_INDEX) -
			      g->sample->offsets[node];
	if (l->busy > g->busy)
		expect(w->op == SWM_OP_RESUME);
	else if (on_paths > g->on_paths)
		expect(w->op == SWM_OP_PUSH);
	else if (on_paths < g->on_paths && l->busy == g->busy)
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
	const struct swm_lanes_state *l = swm_lanes_state(g->w);
	u32 capacity = g->w->tuning->depth ?: 1;
	u64 paths = 0, waiting = 0;
	u32 node, i;

	expect(l->tuning.depth == capacity && l->top <= capacity);
	expect(l->nr_called <= l->tuning.batch);
	expect(l->next <= l->nr_batch && l->nr_batch <= l->tuning.batch);
	expect(l->nr_parked <= (l->tuning.batch + 1) / 2);
	expect(l->busy <= l->tuning.walks);
	expect_thrift(g, capacity);
	expect_one_step(g);
	expect_finger(g);
	expect_progress(g);

	for (i = 0; i < l->busy; i++)
		climb(g, l->walks[i].cur, l->walks[i].prev, &paths);
	add_once(&waiting, paths);
	for (i = 0; i < l->top; i++)
		add_once(&waiting, only(l->stack[i]));
	for (i = 0; i < l->nr_called; i++)
		add_once(&waiting, only(l->called[i]));
	for (i = l->next; i < l->nr_batch; i++)
		add_once(&waiting, only(owner(g, l->batch[i])));
	for (i = 0; i < l->nr_parked; i++)
		add_once(&waiting, only(owner(g, l->parked[i])));
	expect(!(waiting & (~marked(g) | only(g->nil))));
	add_once(&waiting, ahead_of_finger(g));

	for (node = 0; node < g->nil; node++)
		for (i = 0; i < degree(g, node) && !(paths & only(node)); i++)
			expect(field(g, node, i) == child(g, node, i));
	expect_closed(g, waiting);

	expect_op(g, paths);
	g->busy = l->busy;
	g->turn = l->turn;
}

/*
 * Along a chain each far node is a miss that overlaps with none, so it has to
 * cost steps, or a slice would be long. Near nodes share their steps.
 */
void check_lanes_on_chain(struct rig *rig)
{
	const struct sample *s = rig->sample;
	struct swm_tuning was = rig->tuning, tuning = swm_default_tuning();
	u32 far = 0, node, next;

	if (s->nr_roots != 1 || s->nr_stops || s->edges != s->nodes ||
	    rig->answer.marked != s->nodes)
		return;
	for (node = 0; node < s->nodes; node++) {
		if (s->offsets[node] != node)
			return;
		next = s->slots[node];
		far += next < s->nodes &&
		       (next > node + 64 || node > next + 64);
	}
	tuning.depth = 8;
	tuning.laps = 0;
	rig_choose(rig, &swm_lanes, &tuning);
	rig_start(rig, "along a chain", 0);
	rig_slice(rig, ~0U);
	rig_expect_answer(rig);
	expect(rig->steps + 4 >= 4 * far);
	expect(rig->steps <= 4 * far + s->nodes / 8 + 8);
	rig_choose(rig, &swm_lanes, &was);
}
