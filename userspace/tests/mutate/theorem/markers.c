// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The clauses of whole_mark() in userspace/proof/markers/theorem.acsl. */
#include <string.h>

#include "theorem.h"

#define TUNINGS 3

static u64 step_limit(const struct rig *rig)
{
	const struct sample *s = rig->sample;
	u64 nodes = s->nodes, edges = s->edges;
	u64 rest = nodes / 64 + s->nr_roots + s->nr_stops + 2;

	if (rig->marker == &swm_lanes)
		return 128 * edges + 722 * nodes + rest;
	if (rig->marker == &swm_rotate)
		rest += nodes + 3;
	return 2 * edges + 3 * nodes + rest;
}

static void feed_some(const struct rig *rig)
{
	const struct sample *s = rig->sample;
	const u32 *end = rig->w->phase == SWM_WALK ? rig->roots + s->nr_roots :
						     rig->stops + s->nr_stops;
	u32 most = swm_wanted(rig->w);

	if (most)
		swm_feed(rig->w, end - most, 1 + random_below(most));
}

/* Abandons the mark once it has taken @patience steps. Returns the steps. */
static u32 whole_mark(struct rig *rig, u32 patience)
{
	const struct answer *due = &rig->answer;
	const struct sample *s = rig->sample;
	struct swm_work *w = rig->w;
	bool may_refuse = due->bad_entry.kind ||
			  (rig->marker->acyclic && due->cycle.kind);
	u32 budget, taken;

	rig_soil(rig);
	rig_start(rig, "held to the theorem", random_below(2));
	while (w->phase != SWM_DONE) {
		if (rig->steps >= patience) {
			swm_abandon(w);
			may_refuse = true;
		}
		budget = random_budget();
		taken = swm_slice(w, budget);
		rig->steps += taken;
		expect(taken <= budget && rig->steps <= step_limit(rig));
		expect(taken == budget || w->phase == SWM_DONE ||
		       swm_wanted(w));
		feed_some(rig);
	}
	rig_expect_intact(rig);
	if (w->fault != SWM_OK) {
		expect(may_refuse);
		return rig->steps;
	}
	expect(!due->bad_entry.kind && w->marked == due->marked);
	expect(!memcmp(w->marks, due->marks,
		       (s->nodes / 64 + 1) * sizeof(u64)));
	return rig->steps;
}

void try_marker(const struct sample *sample, const struct swm_marker *marker)
{
	static u64 serial;
	struct swm_tuning tuning;
	struct rig rig;

	rig_load(&rig, sample, ++serial);
	for (u32 n = 0; n < TUNINGS; n++) {
		if (marker->binary && rig.answer.max_degree > 2)
			break;
		tuning =
			tuning_for(marker, sample->nodes, serial * TUNINGS + n);
		rig_choose(&rig, marker, &tuning);
		whole_mark(&rig, random_below(whole_mark(&rig, UINT32_MAX)));
	}
	rig_unload(&rig);
}
