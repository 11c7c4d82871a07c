/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A sample loaded for the engine, and the checks that are run on it. */
#ifndef RIG_H
#define RIG_H

#include "markers/all.h"
#include "markers/engine.h"
#include "markers/hybrid.h"
#include "markers/lanes/state.h"
#include "markers/rotate.h"
#include "sample.h"

struct rig {
	const struct sample *sample;
	u64 serial; /* the sample's place among those of the run */
	struct answer answer;
	const struct swm_marker *marker;
	struct swm_tuning tuning;
	struct swm_work *w;
	u32 *offsets; /* the tagged rows, as they must come back */
	u32 *slots;
	u32 *roots;
	u32 *stops;
	void *state; /* what the marker borrows */

	/* The mark under way. */
	const char *doing;
	u32 steps;
	u32 slices;
	u32 batch; /* entries fed at a time, or 0 for whole lists */
	u32 *fed; /* the latest batch */
};

void rig_load(struct rig *rig, const struct sample *sample, u64 serial);
void rig_unload(struct rig *rig);
void rig_choose(struct rig *rig, const struct swm_marker *marker,
		const struct swm_tuning *tuning);
void rig_soil(struct rig *rig);
void rig_start(struct rig *rig, const char *doing, u32 batch);
void rig_slice(struct rig *rig, u32 budget);
void rig_expect_intact(const struct rig *rig);
void rig_expect_answer(const struct rig *rig);
void __sanitizer_cov_trace_pc(void);
void rig_describe(void);
_Noreturn void rig_fail(const char *file, int line, const char *condition);

/* Ends the program, with the case at hand, unless the condition holds. */
#define expect(condition) \
	(likely(condition) ? (void)0 : rig_fail(__FILE__, __LINE__, #condition))

/* So many numbers in a row give a tiny graph each tuning that it can get. */
#define SMALL_TUNINGS 216

struct swm_tuning tuning_for(const struct swm_marker *marker, u32 nodes, u32 n);

void check_promises(struct rig *rig);
void check_step_size(struct rig *rig);
void check_lanes_on_chain(struct rig *rig);
void check_invariants(struct rig *rig);

#endif /* RIG_H */
