// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Marks from where nothing may sleep. On the debug kernel, lockdep and the
 * atomic-sleep check complain if the API does what the context forbids.
 */
#include <linux/interrupt.h>
#include <linux/irq_work.h>
#include <linux/spinlock.h>

#include "fixture.h"

struct job {
	struct fixture *f;
	u32 marker;
	struct irq_work work;
	struct tasklet_struct tasklet;

	/* Assertions may sleep, so the job only takes notes. */
	bool hardirq;
	bool softirq;
	bool irqs_kept;
	int interrupted;
	bool restored;
	int outcome;
	bool readable;
};

/* Abandons one mark half-way, and takes a second to its end. */
static void run_job(struct job *job)
{
	struct fixture *f = job->f;
	bool irqs_off = irqs_disabled();

	job->hardirq = in_hardirq();
	job->softirq = in_serving_softirq();
	job->interrupted = fixture_start(f, job->marker) ?:
				   swmark_mark_run(f->graph, 4);
	while (swmark_mark_abandon(f->graph, 16) == SWMARK_MORE)
		;
	job->restored = fixture_intact(f);
	job->outcome = fixture_start(f, job->marker) ?: fixture_finish(f, 64);
	job->readable = swmark_marks(f->graph);
	job->irqs_kept = irqs_disabled() == irqs_off;
}

static struct job *new_job(struct kunit *test)
{
	struct job *job = kunit_kzalloc(test, sizeof(*job), GFP_KERNEL);
	const struct variant *v = test->param_value;

	KUNIT_ASSERT_NOT_NULL(test, job);
	job->f = test->priv;
	job->marker = v->marker;
	fixture_load_random(job->f, v, 200, 1);
	return job;
}

static void check_job(struct kunit *test, const struct job *job)
{
	KUNIT_EXPECT_EQ(test, job->interrupted, SWMARK_MORE);
	KUNIT_EXPECT_TRUE(test, job->restored);
	KUNIT_EXPECT_EQ(test, job->outcome, SWMARK_DONE);
	KUNIT_EXPECT_TRUE(test, job->readable);
	KUNIT_EXPECT_TRUE(test, job->irqs_kept);
	fixture_assert_exact(job->f);
}

static void on_interrupt(struct irq_work *work)
{
	run_job(container_of(work, struct job, work));
}

static void marks_in_a_hard_interrupt(struct kunit *test)
{
	struct job *job = new_job(test);

	job->work = IRQ_WORK_INIT_HARD(on_interrupt);
	irq_work_queue(&job->work);
	irq_work_sync(&job->work);
	KUNIT_EXPECT_TRUE(test, job->hardirq);
	check_job(test, job);
}

static void on_softirq(struct tasklet_struct *tasklet)
{
	run_job(container_of(tasklet, struct job, tasklet));
}

static void marks_in_a_softirq(struct kunit *test)
{
	struct job *job = new_job(test);

	tasklet_setup(&job->tasklet, on_softirq);
	tasklet_schedule(&job->tasklet);
	/* This waits for a scheduled tasklet to have run. */
	tasklet_kill(&job->tasklet);
	KUNIT_EXPECT_TRUE(test, job->softirq);
	KUNIT_EXPECT_FALSE(test, job->hardirq);
	check_job(test, job);
}

static void marks_under_a_raw_spinlock(struct kunit *test)
{
	static DEFINE_RAW_SPINLOCK(lock);
	struct job *job = new_job(test);

	raw_spin_lock_irq(&lock);
	run_job(job);
	raw_spin_unlock_irq(&lock);
	check_job(test, job);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(marks_in_a_hard_interrupt, variant_gen_params),
	KUNIT_CASE_PARAM(marks_in_a_softirq, variant_gen_params),
	KUNIT_CASE_PARAM(marks_under_a_raw_spinlock, variant_gen_params),
	{}
};

static struct kunit_suite contexts_suite = {
	.name = "swmark-contexts",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(contexts_suite);
