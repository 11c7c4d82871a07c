// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Refuses an order of locks that could deadlock, and prints the cycle.
 *
 * Each lock is a node of a dynamic graph, and an edge says that one lock has been
 * held while another was taken. A new edge would close a cycle if a path leads
 * the other way already. The search needs no memory, and has no limit on depth.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/sched.h>

#include <swmark_dynamic.h>

#define STEPS 128

/* A node's cookie is its place in this array. */
static const char *const names[] = { "inode", "page", "journal", "quota" };
enum { INODE, PAGE, JOURNAL, QUOTA, LOCKS };

/* Only the module's init function uses these, so no lock protects them. */
static struct swmark_dyn *graph;
static int nodes[LOCKS];

/* Notes that @wanted is taken while @held is held, or returns -EDEADLK. */
static int note_order(int held, int wanted)
{
	struct swmark_node path[8];
	bool cycle = false;
	u32 count, i;
	int ret;

	ret = swmark_dyn_search_start(graph, nodes[wanted], nodes[held]);
	if (ret)
		return ret;
	do {
		ret = swmark_dyn_search_run(graph, STEPS, path,
					    ARRAY_SIZE(path), &count);
		if (count && !cycle)
			pr_info("cannot take %s while holding %s, since:\n",
				names[wanted], names[held]);
		/* The path comes backwards, from @held to @wanted. */
		for (i = 0; i < count; i++) {
			if (cycle)
				pr_info("  %s is taken after %s\n", names[held],
					names[path[i].cookie]);
			held = path[i].cookie;
			cycle = true;
		}
		cond_resched();
	} while (ret == SWMARK_MORE);
	if (cycle)
		return -EDEADLK;
	return min(swmark_dyn_link(graph, nodes[held], nodes[wanted]), 0);
}

static int __init lock_order_init(void)
{
	static const int orders[][2] = {
		{ INODE, PAGE },    { PAGE, JOURNAL },	{ INODE, QUOTA },
		{ JOURNAL, INODE }, { JOURNAL, QUOTA },
	};
	int i, accepted = 0;

	graph = swmark_dyn_create(LOCKS, ARRAY_SIZE(orders), NULL);
	if (IS_ERR(graph))
		return PTR_ERR(graph);
	for (i = 0; i < LOCKS; i++)
		nodes[i] = swmark_dyn_add(graph, i);
	for (i = 0; i < ARRAY_SIZE(orders); i++)
		accepted += !note_order(orders[i][0], orders[i][1]);
	pr_info("%d of %zu orders accepted\n", accepted, ARRAY_SIZE(orders));
	swmark_dyn_destroy(graph);
	return 0;
}
module_init(lock_order_init);

static void __exit lock_order_exit(void)
{
}
module_exit(lock_order_exit);

MODULE_DESCRIPTION("An example that refuses a lock order with a cycle");
MODULE_LICENSE("Dual MIT/GPL");
