// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A collector's whole cycle in a hard interrupt, again and again, beside a
 * model that keeps the same graph in a plain array.
 */
#include <linux/irq_work.h>
#include <linux/sched.h>

#include "fixture.h"

#define NODES 70
#define MAX_DEGREE 4
/* Under KASAN and emulation, fewer have to do. */
#define COLLECTIONS (IS_ENABLED(CONFIG_KASAN) ? 100 : 5000)
/* User-Mode Linux has an interrupt to offer only at each tick. */
#define PER_INTERRUPT (IS_ENABLED(CONFIG_UML) ? 50 : 1)

struct model {
	struct fixture *f;
	struct irq_work work;
	u32 slots[NODES][MAX_DEGREE];
	bool usable[NODES]; /* live, or handed back by the sweep */
	u32 queue[NODES];
	u32 live, freed, refused; /* in all collections */

	/* Assertions may sleep, so the interrupt only takes a note. */
	int failed_line;
};

#define NOTE(m, holds) note(m, holds, __LINE__)

static bool note(struct model *m, bool holds, int line)
{
	if (!holds && !m->failed_line)
		m->failed_line = line;
	return holds;
}

static u32 degree(u32 node)
{
	return (node + 2) % (MAX_DEGREE + 1);
}

static u32 below(struct model *m, u32 limit)
{
	return prandom_u32_state(&m->f->random) % limit;
}

/* Sets a slot at random. During a sweep, garbage must be refused. */
static void link(struct model *m)
{
	u32 node = below(m, NODES), target = below(m, NODES), index;
	int err;

	if (!degree(node))
		return;
	index = below(m, degree(node));
	if (!below(m, 8))
		target = SWMARK_NIL;
	err = swmark_slot_set(m->f->graph, node, index, target);
	if (m->usable[node] && (target == SWMARK_NIL || m->usable[target])) {
		NOTE(m, !err);
		m->slots[node][index] = target;
	} else {
		NOTE(m, err == -ESTALE);
		m->refused++;
	}
}

static void compare_slots(struct model *m)
{
	u32 node, i, target;

	for (node = 0; node < NODES; node++) {
		NOTE(m, swmark_node_degree(m->f->graph, node) == degree(node));
		for (i = 0; i < degree(node); i++)
			NOTE(m,
			     !swmark_slot_get(m->f->graph, node, i, &target) &&
				     target == m->slots[node][i]);
	}
}

static u32 reach(struct model *m, u32 node, u32 count)
{
	if (node != SWMARK_NIL && !m->usable[node]) {
		m->usable[node] = true;
		m->queue[count++] = node;
	}
	return count;
}

static void mark(struct model *m)
{
	struct fixture *f = m->f;
	u32 count = 0, i, k;

	memset(m->usable, 0, sizeof(m->usable));
	f->nr_roots = below(m, MAX_LIST + 1);
	for (i = 0; i < f->nr_roots; i++) {
		f->roots[i] = below(m, NODES);
		count = reach(m, f->roots[i], count);
	}
	for (i = 0; i < count; i++)
		for (k = 0; k < degree(m->queue[i]); k++)
			count = reach(m, m->slots[m->queue[i]][k], count);

	NOTE(m, !fixture_start(f, SWMARK_MARKER_DEFAULT));
	NOTE(m, fixture_finish(f, 1 + below(m, 64)) == SWMARK_DONE);
	NOTE(m, swmark_mark_result(f->graph)->marked == count);
	m->live += count;
}

/* What a slice hands back must be the lowest nodes that are still garbage. */
static void take_back(struct model *m, const u32 *freed, u32 count)
{
	u32 node, i = 0;

	for (node = 0; node < NODES && i < count; node++) {
		if (m->usable[node])
			continue;
		NOTE(m, freed[i++] == node);
		m->usable[node] = true;
		memset32(m->slots[node], SWMARK_NIL, MAX_DEGREE);
	}
	NOTE(m, i == count);
	m->freed += count;
}

static void sweep(struct model *m)
{
	u32 freed[8], room, steps, count;
	int ret;

	do {
		room = 1 + below(m, ARRAY_SIZE(freed));
		steps = below(m, 24);
		ret = swmark_sweep_run(m->f->graph, steps, freed, room, &count);
		if (!NOTE(m, count <= room && count <= steps))
			return;
		take_back(m, freed, count);
		link(m);
	} while (ret == SWMARK_MORE);
	NOTE(m, ret == SWMARK_DONE);
	NOTE(m, !memchr(m->usable, false, sizeof(m->usable)));
}

static void collect(struct model *m)
{
	u32 links = below(m, 4 * NODES);

	while (links--)
		link(m);
	mark(m);
	sweep(m);
	compare_slots(m);
}

static void on_interrupt(struct irq_work *work)
{
	struct model *m = container_of(work, struct model, work);
	u32 i;

	NOTE(m, in_hardirq());
	for (i = 0; i < PER_INTERRUPT; i++)
		collect(m);
}

static void load(struct model *m)
{
	u32 *offsets =
		kunit_kcalloc(m->f->test, NODES + 1, sizeof(u32), GFP_KERNEL);
	u32 node;

	KUNIT_ASSERT_NOT_NULL(m->f->test, offsets);
	for (node = 0; node < NODES; node++) {
		offsets[node + 1] = offsets[node] + degree(node);
		memset32(m->slots[node], SWMARK_NIL, MAX_DEGREE);
		m->usable[node] = true;
	}
	fixture_load(m->f, NODES, offsets, (const u32 *)m->slots);
}

static void collections_in_a_hard_interrupt_match_a_model(struct kunit *test)
{
	struct model *m = kunit_kzalloc(test, sizeof(*m), GFP_KERNEL);
	u32 i;

	KUNIT_ASSERT_NOT_NULL(test, m);
	m->f = test->priv;
	m->work = IRQ_WORK_INIT_HARD(on_interrupt);
	prandom_seed_state(&m->f->random, 1);
	load(m);
	for (i = 0; i < COLLECTIONS; i += PER_INTERRUPT) {
		irq_work_queue(&m->work);
		irq_work_sync(&m->work);
		KUNIT_ASSERT_EQ_MSG(test, m->failed_line, 0, "collection %u",
				    i);
		cond_resched();
	}
	KUNIT_EXPECT_GT(test, m->live, COLLECTIONS);
	KUNIT_EXPECT_GT(test, m->freed, COLLECTIONS);
	KUNIT_EXPECT_GT(test, m->refused, COLLECTIONS);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(collections_in_a_hard_interrupt_match_a_model), {}
};

static struct kunit_suite collector_suite = {
	.name = "swmark-collector",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(collector_suite);
