/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* /dev/swmark. */
#ifndef SWM_DEVICE_H
#define SWM_DEVICE_H

#include <linux/miscdevice.h>

extern struct miscdevice swm_device;

#endif /* SWM_DEVICE_H */
