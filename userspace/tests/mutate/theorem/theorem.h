/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Each function ends the program unless its theorem holds for the sample. */
#ifndef THEOREM_H
#define THEOREM_H

#include "../../markers/rig.h"

void try_marker(const struct sample *sample, const struct swm_marker *marker);
void try_in_place(const struct sample *sample);
void try_in_place_small(const struct sample *sample);

/* Mostly a few steps, so that slices end everywhere, and sometimes many. */
static inline u32 random_budget(void)
{
	return random_below(16) ? 1 + random_below(4) : 100000;
}

#endif /* THEOREM_H */
