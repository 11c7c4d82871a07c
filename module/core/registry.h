/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The markers by their public numbers. */
#ifndef SWM_REGISTRY_H
#define SWM_REGISTRY_H

#include "markers/all.h"
#include "uapi/swmark.h"

/* Markers are numbered from 1 to SWM_NR_MARKERS. */
#define SWM_NR_MARKERS SWMARK_MARKER_LANES
#define SWM_DEFAULT_MARKER SWMARK_MARKER_LANES
#define SWM_DEFAULT_SLICE 128

u32 swm_marker_id(u32 id);
const struct swm_marker *swm_marker_find(u32 id);
void swm_marker_describe(u32 id, struct swmark_marker_info *info);

#endif /* SWM_REGISTRY_H */
