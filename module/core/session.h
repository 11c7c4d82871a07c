/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A session is what an open file of the device holds, or a handle of the local
 * backend. It owns at most one graph, which is loaded or dynamic.
 *
 * Sessions share nothing but the pool, whose lock is held only while its list is
 * walked. So a caller that stalls or marks for long holds up only those who share
 * its session. They wait for its mutex, and can be killed while they wait.
 */
#ifndef SWM_SESSION_H
#define SWM_SESSION_H

#include "graph.h"
#include "lock.h"
#include "swmark_dynamic.h"

/* Words that pass through a session's buffer at a time. */
#define SWM_BATCH (2 * SWMARK_SMALL_UPDATE)

struct swm_session {
	struct mutex lock; /* protects what follows, and a loaded graph itself */
	struct swmark_graph *graph; /* or NULL */
	u64 serial; /* of the latest mark */
	size_t pool_bytes; /* that it holds; also read without the lock */
	union { /* for data on its way in or out */
		u32 words[SWM_BATCH];
		struct swmark_edit edits[SWMARK_SMALL_UPDATE];
	};

	/*
	 * Protects a dynamic graph, for one slice at a time. It nests in @lock.
	 * Changing the pointer takes both, and so does a search.
	 */
	raw_spinlock_t dyn_lock;
	struct swmark_dyn *dyn; /* or NULL */
};

extern unsigned int swm_slice_steps;

void swm_session_init(struct swm_session *session);
void swm_session_exit(struct swm_session *session);
void swm_session_set_dyn(struct swm_session *session, struct swmark_dyn *dyn);
void swm_session_account(struct swm_session *session, u64 more_bytes);
int swm_session_settle(struct swm_session *session);

#endif /* SWM_SESSION_H */
