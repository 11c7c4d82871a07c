// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "dynamic/graph.h"
#include "registry.h"
#include "session.h"

unsigned int swm_slice_steps = SWM_DEFAULT_SLICE;

/* @session holds zeros. */
void swm_session_init(struct swm_session *session)
{
	mutex_init(&session->lock);
	raw_spin_lock_init(&session->dyn_lock);
}

void swm_session_exit(struct swm_session *session)
{
	swmark_graph_destroy(session->graph);
	swmark_dyn_destroy(session->dyn);
	mutex_destroy(&session->lock);
}

/* Once this returns, no slice uses the graph that the session had before. */
void swm_session_set_dyn(struct swm_session *session, struct swmark_dyn *dyn)
{
	unsigned long flags;

	lockdep_assert_held(&session->lock);
	raw_spin_lock_irqsave(&session->dyn_lock, flags);
	session->dyn = dyn;
	raw_spin_unlock_irqrestore(&session->dyn_lock, flags);
}

/* Notes what the session holds of the pool: its graph, and @more_bytes. */
void swm_session_account(struct swm_session *session, u64 more_bytes)
{
	const struct swmark_graph *graph = session->graph;
	u64 bytes = swm_pool_size(more_bytes);

	lockdep_assert_held(&session->lock);
	if (graph)
		bytes += graph->pool_bytes +
			 swm_state_bytes(graph->work.nodes, graph->state_bits);
	if (session->dyn)
		bytes += swm_pool_size(session->dyn->pool_bytes);
	WRITE_ONCE(session->pool_bytes, bytes);
}

/*
 * Brings a loaded graph to rest: unwinds a mark that was cut short, and gives
 * back the marker's state. Returns -ENODATA if there is no such graph.
 *
 * Unwinding can take as long as marking did, so a killed caller does not wait
 * for it. Whoever uses the session next finishes it here, before seeing the
 * graph. If nobody does, the graph goes back to the pool as it is.
 */
int swm_session_settle(struct swm_session *session)
{
	struct swmark_graph *graph = session->graph;

	lockdep_assert_held(&session->lock);
	if (!graph)
		return -ENODATA;
	while (swmark_mark_abandon(graph, READ_ONCE(swm_slice_steps)))
		if (swm_pause())
			return -EINTR;
	swm_graph_drop_state(graph);
	return 0;
}
