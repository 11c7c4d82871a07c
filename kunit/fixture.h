/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Graphs for the KUnit suites, with what a mark of them must give. */
#ifndef SWM_FIXTURE_H
#define SWM_FIXTURE_H

#include <kunit/test.h>
#include <linux/prandom.h>

#include "core/graph.h"
#include "markers/tuning.h"

#define MAX_LIST 4

/* A test case has one in test->priv, and loads one graph after another. */
struct fixture {
	struct kunit *test;
	struct rnd_state random;
	u32 seed; /* of the graph at hand, for messages */
	struct swmark_graph *graph;
	u32 *words; /* the offsets and slots as the commit left them */
	u64 *reachable;
	u32 nr_reachable;
	u32 roots[MAX_LIST];
	u32 stops[MAX_LIST];
	u32 nr_roots;
	u32 nr_stops;
};

/* A marker, and how far its work area is cut down. */
struct variant {
	const char *name;
	u32 marker;
	u32 degree; /* the most slots that a node of its graphs has */
	bool acyclic;
	const struct swm_tuning *tuning; /* NULL for the default */
};

const void *variant_after(const void *prev, char *desc);

/* Linux 6.18 gave generators the test, and with it came this macro. */
#ifdef KUNIT_CASE_PARAM_WITH_INIT
static inline const void *variant_gen_params(struct kunit *test,
					     const void *prev, char *desc)
{
	return variant_after(prev, desc);
}
#else
#define variant_gen_params variant_after
#endif

int fixture_init(struct kunit *test);
void fixture_exit(struct kunit *test);
void fixture_load(struct fixture *f, u32 nodes, const u32 *offsets,
		  const u32 *slots);
void fixture_load_chain(struct fixture *f, u32 nodes);
void fixture_load_random(struct fixture *f, const struct variant *v, u32 nodes,
			 u32 seed);
void fixture_tune(struct fixture *f, const struct variant *v);
int fixture_start(struct fixture *f, u32 marker);
int fixture_finish(struct fixture *f, u32 slice);
bool fixture_intact(const struct fixture *f);
void fixture_assert_exact(struct fixture *f);

#endif /* SWM_FIXTURE_H */
