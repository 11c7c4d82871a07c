// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "dispatch.h"
#include "registry.h"
#include "request.h"

/* A command without its struct's size, which differs between releases. */
#define ANY_SIZE(cmd) ((cmd) & ~(_IOC_SIZEMASK << _IOC_SIZESHIFT))

#define MIN_MARKER_SIZE offsetofend(struct swmark_marker_info, reserved)
#define MAX_MARKER_SIZE 4096

static int list_markers(const struct swmark_ioc_info *info)
{
	struct swm_arg to = { info->markers, info->marker_size };
	struct swmark_marker_info marker;
	u32 i;

	if (to.size < MIN_MARKER_SIZE || to.size > MAX_MARKER_SIZE)
		return -EINVAL;
	for (i = 0; i < info->nr_markers && i < SWM_NR_MARKERS; i++) {
		swm_marker_describe(i + 1, &marker);
		/* A newer caller finds zeros in the fields that we lack. */
		if (swm_clear_out(to.address, to.size) ||
		    swm_reply(&marker, to, 0))
			return -EFAULT;
		to.address += to.size;
	}
	return 0;
}

/* This request concerns no session, so it never waits for a mark. */
static int request_info(struct swm_arg arg)
{
	struct swmark_ioc_info info;
	int err;

	err = swm_fetch(&info, arg, largest_free_bytes);
	if (!err && info.nr_markers)
		err = list_markers(&info);
	if (err)
		return err;

	info.nr_markers = SWM_NR_MARKERS;
	info.default_marker = SWM_DEFAULT_MARKER;
	info.abi_version = SWMARK_ABI_VERSION;
	info.slice_steps = READ_ONCE(swm_slice_steps);
	info.max_nodes = SWM_MAX_NODES;
	info.max_edges = SWM_MAX_EDGES;
	swm_pool_describe(&info);
	return swm_reply(&info, arg, 0);
}

static int locked(int (*request)(struct swm_session *, struct swm_arg),
		  struct swm_session *session, struct swm_arg arg)
{
	int err;

	if (mutex_lock_killable(&session->lock))
		return -EINTR;
	err = request(session, arg);
	swm_session_account(session, 0);
	mutex_unlock(&session->lock);
	return err;
}

/* Carries out @cmd, whose argument lies at @address in the caller's memory. */
int swm_dispatch(struct swm_session *session, unsigned int cmd, u64 address)
{
	struct swm_arg arg = { address, _IOC_SIZE(cmd) };

	switch (ANY_SIZE(cmd)) {
	case ANY_SIZE(SWMARK_IOC_INFO):
		return request_info(arg);
	case ANY_SIZE(SWMARK_IOC_LOAD):
		return locked(swm_request_load, session, arg);
	case ANY_SIZE(SWMARK_IOC_MARK):
		return locked(swm_request_mark, session, arg);
	case ANY_SIZE(SWMARK_IOC_READ):
		return locked(swm_request_read, session, arg);
	case ANY_SIZE(SWMARK_IOC_UNLOAD):
		return locked(swm_request_unload, session, arg);
	case ANY_SIZE(SWMARK_IOC_UPDATE):
		return locked(swm_request_update, session, arg);
	case ANY_SIZE(SWMARK_IOC_SWEEP):
		return locked(swm_request_sweep, session, arg);
	case ANY_SIZE(SWMARK_IOC_CREATE):
		return locked(swm_request_create, session, arg);
	case ANY_SIZE(SWMARK_IOC_APPLY):
		return swm_request_apply(session, arg);
	case ANY_SIZE(SWMARK_IOC_EDGES):
		return swm_request_edges(session, arg);
	case ANY_SIZE(SWMARK_IOC_COLLECT):
		return swm_request_collect(session, arg);
	case ANY_SIZE(SWMARK_IOC_PATH):
		return locked(swm_request_path, session, arg);
	default:
		return -ENOTTY;
	}
}
