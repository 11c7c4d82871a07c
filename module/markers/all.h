/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Every marker. core/registry.c gives them their public numbers. */
#ifndef SWM_ALL_H
#define SWM_ALL_H

#include "marker.h"

extern const struct swm_marker swm_tagged;
extern const struct swm_marker swm_counter;
extern const struct swm_marker swm_rotate;
extern const struct swm_marker swm_classic;
extern const struct swm_marker swm_acyclic;
extern const struct swm_marker swm_hybrid;
extern const struct swm_marker swm_lanes;

#endif /* SWM_ALL_H */
