// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "handle.h"
#include "local.h"

int swmark_open(struct swmark **swp, enum swmark_backend backend)
{
	struct swmark *sw;
	int err = 0;

	*swp = NULL;
	sw = calloc(1, sizeof(*sw));
	if (!sw)
		return -ENOMEM;
	sw->fd = -1;
	if (backend == SWMARK_KERNEL) {
		sw->fd = open(SWMARK_DEVICE, O_RDWR | O_CLOEXEC);
		err = sw->fd < 0 ? -errno : 0;
	} else if (backend != SWMARK_LOCAL) {
		err = -EINVAL;
	}
	if (err)
		free(sw);
	else
		*swp = sw;
	return err;
}

void swmark_close(struct swmark *sw)
{
	if (!sw)
		return;
	if (sw->fd < 0)
		swm_local_call(&sw->graph, SWMARK_IOC_UNLOAD,
			       &(struct swmark_ioc_unload){ 0 });
	else
		close(sw->fd);
	free(sw);
}

const char *swmark_error(const struct swmark *sw)
{
	return sw->error;
}

const struct swmark_fault *swmark_last_fault(const struct swmark *sw)
{
	return &sw->fault;
}

int swm_call(struct swmark *sw, unsigned int cmd, void *arg)
{
	if (sw->fd < 0)
		return swm_local_call(&sw->graph, cmd, arg);
	return ioctl(sw->fd, cmd, arg) ? -errno : 0;
}

/* The caller frees *@markers, also after an error. */
int swm_list_markers(struct swmark *sw, struct swmark_ioc_info *info,
		     struct swmark_marker_info **markers)
{
	int err;

	*markers = NULL;
	*info = (struct swmark_ioc_info){ 0 };
	err = swm_call(sw, SWMARK_IOC_INFO, info);
	if (err)
		return err;
	*markers = calloc(info->nr_markers, sizeof(**markers));
	if (!*markers)
		return -ENOMEM;
	info->markers = (uintptr_t)*markers;
	info->marker_size = sizeof(**markers);
	return swm_call(sw, SWMARK_IOC_INFO, info);
}
