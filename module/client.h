/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What an open file of the device holds. */
#ifndef SWM_CLIENT_H
#define SWM_CLIENT_H

#include <linux/mutex.h>

#include "core/request.h"

/* Words that pass through a client's buffer at a time. */
#define SWM_BATCH (2 * SWMARK_SMALL_UPDATE)

struct swm_client {
	struct mutex lock; /* protects the rest, and the graph itself */
	struct swmark_graph *graph; /* or NULL */
	union { /* for data on its way in or out */
		u32 words[SWM_BATCH];
		struct swmark_edit edits[SWMARK_SMALL_UPDATE];
	};
};

extern unsigned int swm_slice_steps;

int swm_client_settle(struct swm_client *client);

#endif /* SWM_CLIENT_H */
