// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "core/dispatch.h"
#include "local.h"

struct swm_local {
	struct swm_session session;
	atomic_uint handles;
};

struct swm_local *swm_local_open(void)
{
	struct swm_local *local = calloc(1, sizeof(*local));

	if (!local)
		return NULL;
	swm_session_init(&local->session);
	return swm_local_dup(local);
}

struct swm_local *swm_local_dup(struct swm_local *local)
{
	local->handles++;
	return local;
}

void swm_local_close(struct swm_local *local)
{
	if (--local->handles)
		return;
	swm_session_exit(&local->session);
	free(local);
}

int swm_local_call(struct swm_local *local, unsigned int cmd, void *arg)
{
	int err = swm_dispatch(&local->session, cmd, (uintptr_t)arg);

	/* A dynamic graph can be full, but there is no pool here to be. */
	return err == -ENOSPC && cmd != SWMARK_IOC_APPLY ? -ENOMEM : err;
}
