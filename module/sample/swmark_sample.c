// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finds the garbage in a small graph, a few steps at a time under a lock. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/err.h>
#include <linux/module.h>
#include <linux/spinlock.h>
#include <linux/string.h>

#include <swmark_kernel.h>

/*	0 <-> 1 --> 2 <-- 3 <-> 4	*/
#define NODES 5
static const u32 offsets[NODES + 1] = { 0, 1, 3, 4, 6, 7 };
static const u32 slots[] = { 1, 0, 2, SWMARK_NIL, 2, 4, 3 };

static unsigned int root;
module_param(root, uint, 0444);
MODULE_PARM_DESC(root, "The node to mark from (default 0)");

/* swmark does not lock a graph; its owner does. */
static DEFINE_RAW_SPINLOCK(graph_lock);

static int mark(struct swmark_graph *graph)
{
	int ret;

	ret = swmark_mark_start(graph, SWMARK_MARKER_DEFAULT, &root, 1, NULL,
				0);
	if (ret)
		return ret;
	do {
		raw_spin_lock(&graph_lock);
		ret = swmark_mark_run(graph, 2);
		raw_spin_unlock(&graph_lock);
	} while (ret == SWMARK_MORE);
	return ret;
}

static int __init sample_init(void)
{
	struct swmark_graph *graph;
	u32 node;
	int err;

	graph = swmark_graph_create(NODES, ARRAY_SIZE(slots), NULL);
	if (IS_ERR(graph))
		return PTR_ERR(graph);
	memcpy(swmark_graph_offsets(graph), offsets, sizeof(offsets));
	memcpy(swmark_graph_slots(graph), slots, sizeof(slots));
	err = swmark_graph_commit(graph);
	if (!err)
		err = mark(graph);
	if (err)
		goto out;

	pr_info("%u of %u nodes are reachable\n",
		swmark_mark_result(graph)->marked, NODES);
	for (node = 0; node < NODES; node++)
		if (!(swmark_marks(graph)[node / 64] & BIT_ULL(node % 64)))
			pr_info("node %u is garbage\n", node);
out:
	swmark_graph_destroy(graph);
	return err;
}
module_init(sample_init);

static void __exit sample_exit(void)
{
}
module_exit(sample_exit);

MODULE_DESCRIPTION("An example of swmark's in-kernel API");
MODULE_LICENSE("Dual MIT/GPL");
