// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What a marker finds while it runs. A probe takes the marker's place in the
 * work area, looks around and calls it.
 */
#include <linux/irqflags.h>
#include <linux/log2.h>

#include "fixture.h"

#define PAINT 0x5a5aa5a5UL
#define PAINTED_WORDS 512
/* Long enough that lanes treats it as it does a longer one. */
#define SHORT_CHAIN 2000

static struct {
	struct swm_marker stand_in;
	u32 (*run)(struct swm_work *w, u32 budget);
	u32 calls;
	u32 calls_with_irqs_on;
	u32 stack_bytes;
} probe;

/* An address just below the caller's frame. */
static noinline unsigned long *free_stack(void)
{
	unsigned long *address = __builtin_frame_address(0);

	OPTIMIZER_HIDE_VAR(address);
	return address;
}

/* Paints the free stack, and sees how much of the paint the marker rubs off. */
static u32 __no_sanitize_address probe_run(struct swm_work *w, u32 budget)
{
	unsigned long *low = free_stack() - PAINTED_WORDS;
	u32 i, steps;

	probe.calls++;
	probe.calls_with_irqs_on += !irqs_disabled();
	for (i = 0; i < PAINTED_WORDS; i++)
		WRITE_ONCE(low[i], PAINT);
	steps = probe.run(w, budget);
	for (i = 0; i < PAINTED_WORDS && READ_ONCE(low[i]) == PAINT; i++)
		;
	probe.stack_bytes = max_t(u32, probe.stack_bytes,
				  (PAINTED_WORDS - i) * sizeof(*low));
	return steps;
}

/* Marks a chain, with @run in place of the marker's own unless it is NULL. */
static void probe_chain(struct fixture *f, const struct variant *v, u32 nodes,
			u32 (*run)(struct swm_work *w, u32 budget))
{
	struct swm_work *w;

	fixture_load_chain(f, nodes);
	fixture_tune(f, v);
	KUNIT_ASSERT_EQ(f->test, fixture_start(f, v->marker), 0);

	w = &f->graph->work;
	memset(&probe, 0, sizeof(probe));
	probe.run = run ?: w->marker->run;
	probe.stand_in = *w->marker;
	probe.stand_in.run = probe_run;
	w->marker = &probe.stand_in;
	/* Any chain spans slices, so that all take the same ways out. */
	KUNIT_ASSERT_EQ(f->test, fixture_finish(f, 1 + nodes / 64),
			SWMARK_DONE);
	KUNIT_ASSERT_GT(f->test, probe.calls, 0);
}

static void interrupts_are_off_in_the_marker(struct kunit *test)
{
	KUNIT_ASSERT_FALSE(test, irqs_disabled());
	probe_chain(test->priv, test->param_value, 5000, NULL);
	fixture_assert_exact(test->priv);
	KUNIT_EXPECT_EQ(test, probe.calls_with_irqs_on, 0);
	KUNIT_EXPECT_FALSE(test, irqs_disabled());
}

static void a_long_chain_takes_no_more_stack(struct kunit *test)
{
	u32 short_bytes;

	probe_chain(test->priv, test->param_value, SHORT_CHAIN, NULL);
	short_bytes = probe.stack_bytes;
	probe_chain(test->priv, test->param_value, 100000, NULL);
	fixture_assert_exact(test->priv);
	KUNIT_EXPECT_EQ(test, probe.stack_bytes, short_bytes);
	KUNIT_EXPECT_LT(test, short_bytes, PAINTED_WORDS * sizeof(long));
}

static noinline void descend(u32 levels)
{
	if (levels)
		descend(levels - 1);
	barrier();
}

static u32 recursive_run(struct swm_work *w, u32 budget)
{
	descend(ilog2(w->nodes));
	return 0;
}

static void the_probe_sees_a_marker_that_recurses(struct kunit *test)
{
	const struct variant *v = &(struct variant){};
	u32 short_bytes;

	probe_chain(test->priv, v, SHORT_CHAIN, recursive_run);
	short_bytes = probe.stack_bytes;
	probe_chain(test->priv, v, 100000, recursive_run);
	KUNIT_EXPECT_GT(test, probe.stack_bytes, short_bytes);
}

static struct kunit_case cases[] = {
	KUNIT_CASE_PARAM(interrupts_are_off_in_the_marker, variant_gen_params),
	KUNIT_CASE_PARAM(a_long_chain_takes_no_more_stack, variant_gen_params),
	KUNIT_CASE(the_probe_sees_a_marker_that_recurses),
	{}
};

static struct kunit_suite probe_suite = {
	.name = "swmark-probe",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(probe_suite);
