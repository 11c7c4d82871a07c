// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Giorgino's reconstruct, p-marked and termination measure, from his section 2,
 * for classic. His p and t are prev and cur.
 */
#include <string.h>

#include "invariants.h"

/* The parts of the measure, the weightiest first. */
enum { UNMARKED, FACING_LEFT, PATH_LENGTH, PARTS };

/*
 * Climbs from p, puts t back into each node that it passes, and compares that
 * node with the original. Measures the path on the way, and returns it.
 */
static u64 reconstruct(const struct ghost *g, u32 *measure)
{
	u32 p = g->w->prev, t = g->w->cur;
	u64 path = 0;
	u32 dir, i;

	while (p != g->nil) {
		expect(!(path & only(p)));
		dir = swm_test_bit(g->w->flags, p);
		expect(dir < degree(g, p));
		for (i = 0; i < degree(g, p); i++)
			expect((i == dir ? t : field(g, p, i)) ==
			       child(g, p, i));
		/* p-marked: the node is, and so is what lies to the left. */
		expect(!((only(p) | children(g, p, 0, dir)) & ~marked(g)));
		measure[FACING_LEFT] += !dir;
		measure[PATH_LENGTH]++;
		path |= only(p);
		t = p;
		p = field(g, p, dir);
	}
	expect(t == g->root);
	return path;
}

static void expect_fall(const struct ghost *g, const u32 *now)
{
	const u32 *was = g->measure;
	u32 part = 0;

	while (part < PARTS && now[part] == was[part])
		part++;
	expect(part < PARTS && now[part] < was[part]);
	if (now[PATH_LENGTH] > was[PATH_LENGTH])
		expect(g->w->op == SWM_OP_PUSH);
	else if (now[PATH_LENGTH] < was[PATH_LENGTH])
		expect(g->w->op == SWM_OP_POP);
	else if (part == FACING_LEFT)
		expect(g->w->op == SWM_OP_SWING);
	else
		expect(g->w->op == SWM_OP_NEXT && !degree(g, g->w->cur));
}

void giorgino_step(struct ghost *g)
{
	u32 measure[PARTS] = { g->nil + 1 - __builtin_popcountll(marked(g)) };

	expect_closed(g, reconstruct(g, measure));
	if (g->w->op != SWM_OP_ROOT)
		expect_fall(g, measure);
	memcpy(g->measure, measure, sizeof(measure));
}
