/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The ioctls, a function each. */
#ifndef SWM_IOCTL_H
#define SWM_IOCTL_H

#include "client.h"
#include "user.h"

int swm_ioctl_info(struct swm_arg arg);
int swm_ioctl_load(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_mark(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_read(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_unload(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_update(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_sweep(struct swm_client *client, struct swm_arg arg);

#endif /* SWM_IOCTL_H */
