/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* /dev/swmark and its ioctls. */
#ifndef SWM_DEVICE_H
#define SWM_DEVICE_H

#include <linux/miscdevice.h>
#include <linux/mutex.h>

#include "core/graph.h"

/* Words that pass through a client's buffer at a time. */
#define SWM_BATCH (2 * SWMARK_SMALL_UPDATE)

/* An open file. */
struct swm_client {
	struct mutex lock; /* protects the rest, and the graph itself */
	struct swmark_graph *graph; /* or NULL */
	union { /* for data on its way in or out */
		u32 words[SWM_BATCH];
		struct swmark_edit edits[SWMARK_SMALL_UPDATE];
	};
};

/* An ioctl's argument, in the size that the caller was built with. */
struct swm_arg {
	void __user *user;
	size_t size;
};

extern struct miscdevice swm_device;
extern unsigned int swm_slice_steps;

int swm_ioctl_info(struct swm_arg arg);
int swm_ioctl_load(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_mark(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_read(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_unload(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_update(struct swm_client *client, struct swm_arg arg);
int swm_ioctl_sweep(struct swm_client *client, struct swm_arg arg);

int swm_client_settle(struct swm_client *client);

#endif /* SWM_DEVICE_H */
