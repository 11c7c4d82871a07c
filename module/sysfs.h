/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The device's files in sysfs, which show the pool and the counters. */
#ifndef SWM_SYSFS_H
#define SWM_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group *swm_sysfs_groups[];

#endif /* SWM_SYSFS_H */
