// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Dynamic graphs in the kernel's own contexts. The algorithms are tried against a
 * model in userspace, from the same source.
 */
#include <kunit/test.h>
#include <linux/irq_work.h>
#include <linux/smp.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "swmark_dynamic.h"

#define CHAIN 200
#define NODES (2 * CHAIN)
#define EDGES (2 * NODES)
#define COLLECTIONS 20

/* Assertions may sleep, so the code that runs elsewhere only takes notes here. */
struct job {
	raw_spinlock_t lock; /* protects the rest when two CPUs run */
	void *memory;
	struct swmark_dyn *graph;
	struct irq_work work;
	u32 errors;
	u32 collections;
	u32 dropped; /* nodes that have become garbage */
	u32 reported;
	u32 path_length;
	bool hardirq;
	int collector_cpu;
	int owner_cpu;
};

static int must(struct job *job, int ret)
{
	job->errors += ret < 0;
	return ret;
}

/* Makes the chain 0 -> 1 -> ..., in which edge n leaves node n and 0 is pinned. */
static void make_chain(struct job *job)
{
	u32 n;

	job->graph = swmark_dyn_init(
		job->memory, swmark_dyn_bytes(NODES, EDGES), NODES, EDGES);
	must(job, swmark_dyn_add(job->graph, 0));
	for (n = 1; n < CHAIN; n++) {
		must(job, swmark_dyn_add(job->graph, 0));
		must(job, swmark_dyn_link(job->graph, n - 1, n));
		must(job, swmark_dyn_unpin(job->graph, n));
	}
}

/* Garbage has the cookie 1, so the report of any other node is an error. */
static void drop_a_cycle(struct job *job)
{
	int node = swmark_dyn_add(job->graph, 1);

	if (node == -ENOSPC)
		return;
	must(job, swmark_dyn_link(job->graph, node, node));
	must(job, swmark_dyn_unpin(job->graph, node));
	job->dropped++;
}

static int collect_a_slice(struct job *job)
{
	struct swmark_node dead[4];
	u32 count;
	int ret;

	ret = must(job, swmark_dyn_collect(job->graph, 16, dead,
					   ARRAY_SIZE(dead), &count));
	job->reported += count;
	while (count--)
		job->errors += dead[count].cookie != 1;
	job->collections += ret == SWMARK_DONE;
	return ret;
}

static void collect(struct job *job)
{
	while (collect_a_slice(job) == SWMARK_MORE)
		;
}

static void search_the_chain(struct job *job)
{
	struct swmark_node path[4];
	u32 count;
	int ret;

	must(job, swmark_dyn_search_start(job->graph, 0, CHAIN - 1));
	must(job, swmark_dyn_search_run(job->graph, 50, path, 1, &count));
	while (swmark_dyn_search_abandon(job->graph, 16) == SWMARK_MORE)
		;
	must(job, swmark_dyn_search_start(job->graph, 0, CHAIN - 1));
	do {
		ret = swmark_dyn_search_run(job->graph, 16, path,
					    ARRAY_SIZE(path), &count);
		job->path_length += count;
	} while (must(job, ret) == SWMARK_MORE);
}

static void live_a_whole_life(struct irq_work *work)
{
	struct job *job = container_of(work, struct job, work);

	job->hardirq = in_hardirq();
	make_chain(job);
	drop_a_cycle(job);
	collect_a_slice(job);
	search_the_chain(job);
	collect(job);
	swmark_dyn_destroy(job->graph);
}

static void a_graph_lives_in_a_hard_interrupt(struct kunit *test)
{
	struct job *job = test->priv;

	job->work = IRQ_WORK_INIT_HARD(live_a_whole_life);
	irq_work_queue(&job->work);
	irq_work_sync(&job->work);
	KUNIT_EXPECT_TRUE(test, job->hardirq);
	KUNIT_EXPECT_EQ(test, job->errors, 0);
	KUNIT_EXPECT_EQ(test, job->path_length, CHAIN);
	KUNIT_EXPECT_EQ(test, job->reported, 1);
}

static void collect_on_interrupt(void *context)
{
	struct job *job = context;

	raw_spin_lock(&job->lock);
	job->hardirq = in_hardirq();
	job->collector_cpu = smp_processor_id();
	collect_a_slice(job);
	raw_spin_unlock(&job->lock);
}

/*
 * Keeps the chain's last node alive only by an edge that it moves from end to
 * end, and makes garbage, while it has the first CPU collect in interrupts.
 */
static long change_beside_a_collector(void *context)
{
	struct job *job = context;
	call_single_data_t call;
	int edge = CHAIN - 2, moved;
	u32 turn;

	INIT_CSD(&call, collect_on_interrupt, job);
	job->owner_cpu = raw_smp_processor_id();
	for (turn = 0; READ_ONCE(job->collections) < COLLECTIONS &&
		       !READ_ONCE(job->errors);
	     turn++) {
		smp_call_function_single_async(cpumask_first(cpu_online_mask),
					       &call);
		raw_spin_lock_irq(&job->lock);
		moved = swmark_dyn_link(job->graph, turn % 2 ? 0 : CHAIN - 2,
					CHAIN - 1);
		must(job, swmark_dyn_unlink(job->graph, edge));
		edge = must(job, moved);
		drop_a_cycle(job);
		raw_spin_unlock_irq(&job->lock);
		cond_resched();
	}
	/* Calls run in order, so the one on this stack is over when this one is. */
	return smp_call_function_single(cpumask_first(cpu_online_mask),
					collect_on_interrupt, job, true);
}

static void one_cpu_changes_while_another_collects(struct kunit *test)
{
	struct job *job = test->priv;

	if (num_online_cpus() < 2)
		kunit_skip(test, "needs two CPUs");
	make_chain(job);
	work_on_cpu(cpumask_last(cpu_online_mask), change_beside_a_collector,
		    job);
	collect(job);
	collect(job);
	KUNIT_EXPECT_TRUE(test, job->hardirq);
	KUNIT_EXPECT_NE(test, job->collector_cpu, job->owner_cpu);
	KUNIT_EXPECT_EQ(test, job->errors, 0);
	KUNIT_EXPECT_GE(test, job->dropped, COLLECTIONS);
	KUNIT_EXPECT_EQ(test, job->reported, job->dropped);
	KUNIT_EXPECT_EQ(test, swmark_dyn_usage(job->graph).nodes, CHAIN);
	swmark_dyn_destroy(job->graph);
}

static void bad_memory_and_sizes_are_refused(struct kunit *test)
{
	size_t bytes = swmark_dyn_bytes(NODES, EDGES);
	struct swmark_fault fault = {};
	struct job *job = test->priv;
	struct swmark_dyn *graph;

	KUNIT_EXPECT_PTR_EQ(
		test, swmark_dyn_init(job->memory, bytes - 1, NODES, EDGES),
		ERR_PTR(-EINVAL));
	KUNIT_EXPECT_PTR_EQ(test,
			    swmark_dyn_init(job->memory + 4, bytes - 4, 1, 1),
			    ERR_PTR(-EINVAL));
	KUNIT_EXPECT_PTR_EQ(test, swmark_dyn_init(NULL, bytes, 1, 1),
			    ERR_PTR(-EINVAL));
	KUNIT_EXPECT_EQ(test, swmark_dyn_bytes(U32_MAX, 0), SIZE_MAX);
	KUNIT_EXPECT_PTR_EQ(test,
			    swmark_dyn_init(job->memory, SIZE_MAX, 0, U32_MAX),
			    ERR_PTR(-EFBIG));
	KUNIT_EXPECT_PTR_EQ(test, swmark_dyn_create(1U << 30, 0, NULL),
			    ERR_PTR(-EFBIG));

	graph = swmark_dyn_create((1U << 30) - 1, 0, &fault);
	KUNIT_EXPECT_PTR_EQ(test, graph, ERR_PTR(-ENOSPC));
	KUNIT_EXPECT_EQ(test, fault.kind, SWMARK_FAULT_FULL);
	swmark_dyn_destroy(graph);
	swmark_dyn_destroy(NULL);
}

static int job_init(struct kunit *test)
{
	struct job *job = kunit_kzalloc(test, sizeof(*job), GFP_KERNEL);

	if (!job)
		return -ENOMEM;
	raw_spin_lock_init(&job->lock);
	job->memory =
		kunit_kmalloc(test, swmark_dyn_bytes(NODES, EDGES), GFP_KERNEL);
	test->priv = job;
	return job->memory ? 0 : -ENOMEM;
}

static struct kunit_case cases[] = {
	KUNIT_CASE(a_graph_lives_in_a_hard_interrupt),
	KUNIT_CASE(one_cpu_changes_while_another_collects),
	KUNIT_CASE(bad_memory_and_sizes_are_refused),
	{}
};

static struct kunit_suite dynamic_suite = {
	.name = "swmark-dynamic",
	.init = job_init,
	.test_cases = cases,
};

kunit_test_suite(dynamic_suite);
