/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Counters, and the files under /sys/class/misc/swmark that show them. */
#ifndef SWM_STATS_H
#define SWM_STATS_H

#include <linux/sysfs.h>

#include "uapi/swmark.h"

extern const struct attribute_group *swm_stats_groups[];

void swm_stats_mark(const struct swmark_result *result, int err);

#endif /* SWM_STATS_H */
