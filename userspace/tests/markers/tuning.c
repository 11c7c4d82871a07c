// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The limits under which hybrid and lanes are tried. */
#include "rig.h"

#define TINY_GRAPH 5

/* Takes the lowest digit, in this base, off a number. */
static u32 digit(u32 *number, u32 base)
{
	u32 low = *number % base;

	*number /= base;
	return low;
}

/* Limits so low that tiny graphs reach them. */
static struct swm_tuning small_tuning(u32 n)
{
	static const u32 depths[] = { 0, 1, 2, 4 };
	static const u32 grains[] = { 1, 2, SWM_GRAIN };
	struct swm_tuning tuning;

	/* 29 is coprime to SMALL_TUNINGS, and makes neighbours differ widely. */
	n = n * 29 % SMALL_TUNINGS;
	tuning.depth = depths[digit(&n, ARRAY_SIZE(depths))];
	tuning.walks = 1 + digit(&n, 3);
	tuning.laps = digit(&n, 2) ? 1 + random_below(SWM_LAPS) : 0;
	tuning.batch = 1U << digit(&n, 3);
	tuning.grain = grains[digit(&n, ARRAY_SIZE(grains))];
	return tuning;
}

static struct swm_tuning random_tuning(void)
{
	struct swm_tuning tuning;

	tuning.depth = random_below(SWM_STACK >> random_below(8));
	tuning.walks = 1 + random_below(SWM_WALKS);
	tuning.batch = 1 + random_below(SWM_BATCH_NODES >> random_below(5));
	tuning.grain = 1 + random_below(SWM_GRAIN);
	tuning.laps = random_below(SWM_LAPS + 1);
	return tuning;
}

/*
 * Three numbers in a row give hybrid the depths 0, 1 and 2 on a tiny graph. On
 * a larger one they give the default, a small tuning and anything between.
 */
struct swm_tuning tuning_for(const struct swm_marker *marker, u32 nodes, u32 n)
{
	struct swm_tuning tuning = swm_default_tuning();

	if (nodes > TINY_GRAPH && n % 3 == 0)
		return tuning;
	if (nodes > TINY_GRAPH && n % 3 == 1)
		return random_tuning();
	if (nodes > TINY_GRAPH)
		return small_tuning(random_below(SMALL_TUNINGS));
	if (marker == &swm_lanes)
		return small_tuning(n);
	tuning.depth = n % 3;
	return tuning;
}
