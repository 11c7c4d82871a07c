// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Every marker in the kernel: a share of what the userspace tests check. */
#include <linux/sched.h>

#include "fixture.h"

static void mark_and_check(struct fixture *f, u32 marker, u32 slice)
{
	const struct swmark_result *result = swmark_mark_result(f->graph);

	KUNIT_ASSERT_EQ(f->test, fixture_start(f, marker), 0);
	KUNIT_ASSERT_EQ(f->test, fixture_finish(f, slice), SWMARK_DONE);
	fixture_assert_exact(f);
	KUNIT_ASSERT_LE(f->test, result->steps, result->slices * slice);
	cond_resched();
}

/* The six slots are the digits of a number, in which 3 is nil. */
static void every_binary_graph_of_three_nodes(struct kunit *test)
{
	static const u32 offsets[] = { 0, 2, 4, 6 };
	const struct variant *v = test->param_value;
	struct fixture *f = test->priv;
	u32 slots[6], i;
	bool backwards;

	for (f->seed = 0; f->seed < 1 << 12; f->seed++) {
		backwards = false;
		for (i = 0; i < 6; i++) {
			slots[i] = f->seed >> 2 * i & 3;
			backwards |= slots[i] <= i / 2;
			if (slots[i] == 3)
				slots[i] = SWMARK_NIL;
		}
		if (v->acyclic && backwards)
			continue;
		/* Under KASAN and emulation, a sample has to do. */
		if (IS_ENABLED(CONFIG_KASAN) && backwards && f->seed % 31)
			continue;
		fixture_load(f, 3, offsets, slots);
		fixture_tune(f, v);
		mark_and_check(f, v->marker, 64);
	}
}

static void random_graphs_in_any_slices(struct kunit *test)
{
	static const u32 sizes[] = { 1, 2, 7, 20, 63, 64, 65, 128, 300 };
	const struct variant *v = test->param_value;
	struct fixture *f = test->priv;
	u32 seed;

	for (seed = 0; seed < 2 * ARRAY_SIZE(sizes); seed++) {
		fixture_load_random(f, v, sizes[seed / 2], seed);
		mark_and_check(f, v->marker, seed % 2 ? 1 : 7);
		mark_and_check(f, v->marker, U32_MAX);
	}
	/* Large enough to fill the whole stack of lanes and hybrid. */
	fixture_load_random(f, v, 20000, seed);
	mark_and_check(f, v->marker, 128);
}

/* Returns false if the mark was over before it could be abandoned. */
static bool abandon_after(struct fixture *f, u32 marker, u32 steps,
			  u32 *changed)
{
	struct kunit *test = f->test;

	KUNIT_ASSERT_EQ(test, fixture_start(f, marker), 0);
	if (swmark_mark_run(f->graph, steps) == SWMARK_DONE)
		return false;
	*changed += !fixture_intact(f);
	while (swmark_mark_abandon(f->graph, 1 + steps % 8) == SWMARK_MORE)
		;
	KUNIT_ASSERT_TRUE_MSG(test, fixture_intact(f), "seed %u, step %u",
			      f->seed, steps);
	KUNIT_ASSERT_NULL(test, swmark_marks(f->graph));
	return true;
}

static void abandoning_at_any_step_leaves_the_graph(struct kunit *test)
{
	const struct variant *v = test->param_value;
	struct fixture *f = test->priv;
	u32 seed, steps, changed = 0;

	for (seed = 0; seed < 8; seed++) {
		fixture_load_random(f, v, 24, seed);
		for (steps = 0; abandon_after(f, v->marker, steps, &changed);)
			steps++;
		fixture_assert_exact(f);
		cond_resched();
	}
	KUNIT_EXPECT_GT_MSG(test, changed, 0, "there was nothing to put back");
}

static void acyclic_refuses_a_cycle(struct kunit *test)
{
	static const u32 offsets[] = { 0, 1, 3, 4, 4 };
	static const u32 slots[] = { 1, 3, 2, 1 };
	struct fixture *f = test->priv;
	const struct swmark_fault *fault;

	fixture_load(f, 4, offsets, slots);
	fault = swmark_graph_fault(f->graph);
	KUNIT_ASSERT_EQ(test, fixture_start(f, SWMARK_MARKER_ACYCLIC), 0);
	KUNIT_EXPECT_EQ(test, fixture_finish(f, 1), -ELOOP);
	KUNIT_EXPECT_EQ(test, fault->kind, SWMARK_FAULT_CYCLE);
	KUNIT_EXPECT_TRUE(test, fault->index == 1 || fault->index == 2);
	KUNIT_EXPECT_TRUE(test, fixture_intact(f));
	KUNIT_EXPECT_NULL(test, swmark_marks(f->graph));
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(every_binary_graph_of_three_nodes, variant_gen_params),
	KUNIT_CASE_PARAM(random_graphs_in_any_slices, variant_gen_params),
	KUNIT_CASE_PARAM(abandoning_at_any_step_leaves_the_graph,
			 variant_gen_params),
	KUNIT_CASE(acyclic_refuses_a_cycle),
	{}
};

static struct kunit_suite markers_suite = {
	.name = "swmark-markers",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(markers_suite);
