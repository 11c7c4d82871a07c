// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Built-in code that uses swmark before swmark has been initialised. */
#include <kunit/test.h>
#include <linux/err.h>
#include <linux/init.h>
#include <linux/sizes.h>

#include "swmark_dynamic.h"

/* What that code saw. It has no test to report to yet. */
static struct {
	long from_pool;
	u64 marks;
	u32 nr_dead;
	struct swmark_node dead[3];
} early;

#ifndef MODULE

static u64 memory[SZ_8K / sizeof(u64)] __initdata;

/* Marks from node 0, which leads to node 2 and not to node 1. */
static void __init mark_early(void)
{
	static const u32 offsets[] = { 0, 1, 1, 1 }, root;
	struct swmark_graph *graph;

	graph = swmark_graph_init(memory, sizeof(memory), 3, 1);
	if (IS_ERR(graph))
		return;
	memcpy(swmark_graph_offsets(graph), offsets, sizeof(offsets));
	swmark_graph_slots(graph)[0] = 2;
	if (!swmark_graph_commit(graph) &&
	    !swmark_mark_start(graph, SWMARK_MARKER_DEFAULT, &root, 1, NULL,
			       0) &&
	    swmark_mark_run(graph, 1000) == SWMARK_DONE)
		early.marks = swmark_marks(graph)[0];
	swmark_graph_destroy(graph);
}

/* Collects a node that leads to itself, beside one that is pinned. */
static void __init collect_early(void)
{
	struct swmark_dyn *graph =
		swmark_dyn_init(memory, sizeof(memory), 2, 1);
	int node;

	if (IS_ERR(graph))
		return;
	swmark_dyn_add(graph, 'l');
	node = swmark_dyn_add(graph, 'd');
	swmark_dyn_link(graph, node, node);
	swmark_dyn_unpin(graph, node);
	swmark_dyn_collect(graph, 1000, early.dead, ARRAY_SIZE(early.dead),
			   &early.nr_dead);
	swmark_dyn_destroy(graph);
}

static int __init use_early(void)
{
	struct swmark_dyn *graph = swmark_dyn_create(1, 1, NULL);

	early.from_pool = PTR_ERR_OR_ZERO(graph);
	swmark_dyn_destroy(graph);
	mark_early();
	collect_early();
	return 0;
}
early_initcall(use_early);

#endif /* MODULE */

static void own_memory_works_before_the_pool_exists(struct kunit *test)
{
	if (!IS_BUILTIN(CONFIG_SWMARK_KUNIT_TEST))
		kunit_skip(test, "the suites are not built in");

	KUNIT_EXPECT_EQ(test, early.from_pool, -ENOSPC);
	KUNIT_EXPECT_EQ(test, early.marks, BIT(0) | BIT(2));
	KUNIT_EXPECT_EQ(test, early.nr_dead, 1);
	KUNIT_EXPECT_EQ(test, early.dead[0].cookie, 'd');
}

static struct kunit_case cases[] = {
	KUNIT_CASE(own_memory_works_before_the_pool_exists), {}
};

static struct kunit_suite early_suite = {
	.name = "swmark-early",
	.test_cases = cases,
};

kunit_test_suite(early_suite);
