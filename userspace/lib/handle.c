// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "handle.h"
#include "local.h"

static void disconnect(const struct swmark *sw)
{
	if (sw->local)
		swm_local_close(sw->local);
	else
		close(sw->fd);
}

/* Puts a handle that has just been connected on the heap. */
static int hand_out(struct swmark **swp, struct swmark sw)
{
	if (sw.fd < 0 && !sw.local)
		return -errno;
	*swp = malloc(sizeof(sw));
	if (!*swp) {
		disconnect(&sw);
		return -ENOMEM;
	}
	**swp = sw;
	return 0;
}

int swmark_open(struct swmark **swp, enum swmark_backend backend)
{
	struct swmark sw = { .fd = -1 };

	*swp = NULL;
	if (backend == SWMARK_KERNEL)
		sw.fd = open(SWMARK_DEVICE, O_RDWR | O_CLOEXEC);
	else if (backend == SWMARK_LOCAL)
		sw.local = swm_local_open();
	else
		return -EINVAL;
	return hand_out(swp, sw);
}

int swmark_dup(struct swmark **swp, const struct swmark *original)
{
	struct swmark sw = *original;

	*swp = NULL;
	if (sw.local)
		swm_local_dup(sw.local);
	else
		sw.fd = fcntl(sw.fd, F_DUPFD_CLOEXEC, 0);
	return hand_out(swp, sw);
}

void swmark_close(struct swmark *sw)
{
	if (sw)
		disconnect(sw);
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
	if (sw->local)
		return swm_local_call(sw->local, cmd, arg);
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
