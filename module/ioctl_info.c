// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The ioctl that describes the module. It never waits for a mark. */
#include <linux/kernel.h>
#include <linux/uaccess.h>

#include "ioctl.h"
#include "pool.h"
#include "core/registry.h"

#define MIN_MARKER_SIZE offsetofend(struct swmark_marker_info, reserved)
#define MAX_MARKER_SIZE 4096

static int list_markers(const struct swmark_ioc_info *info)
{
	struct swm_arg to = { u64_to_user_ptr(info->markers),
			      info->marker_size };
	struct swmark_marker_info marker;
	u32 i;

	if (to.size < MIN_MARKER_SIZE || to.size > MAX_MARKER_SIZE)
		return -EINVAL;
	for (i = 0; i < info->nr_markers && i < SWM_NR_MARKERS; i++) {
		swm_marker_describe(i + 1, &marker);
		/* A newer caller finds zeros in the fields that we lack. */
		if (clear_user(to.user, to.size) || swm_reply(&marker, to, 0))
			return -EFAULT;
		to.user += to.size;
	}
	return 0;
}

int swm_ioctl_info(struct swm_arg arg)
{
	struct swmark_ioc_info info;
	struct swm_pool_usage pool;
	int err;

	err = swm_fetch(&info, arg, largest_free_bytes);
	if (!err && info.nr_markers)
		err = list_markers(&info);
	if (err)
		return err;

	pool = swm_pool_usage();
	swm_request_info(&info);
	info.slice_steps = READ_ONCE(swm_slice_steps);
	info.pool_nodes = pool.nodes;
	info.pool_edges = pool.edges;
	info.pool_bytes = pool.bytes;
	info.free_bytes = pool.free_bytes;
	info.largest_free_bytes = pool.largest_free_bytes;
	return swm_reply(&info, arg, 0);
}
