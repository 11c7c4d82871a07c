// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "client.h"
#include "core/registry.h"

unsigned int swm_slice_steps = SWM_DEFAULT_SLICE;

/*
 * Brings the client's graph to rest: unwinds a mark that was cut short, and
 * gives back the marker's state. Returns -ENODATA if there is no graph.
 *
 * Unwinding can take as long as marking did, so a killed caller does not wait
 * for it. Whoever uses the file next finishes it here, before seeing the graph.
 * If nobody does, the graph goes back to the pool as it is.
 */
int swm_client_settle(struct swm_client *client)
{
	struct swmark_graph *graph = client->graph;

	if (!graph)
		return -ENODATA;
	while (swmark_mark_abandon(graph, READ_ONCE(swm_slice_steps)))
		if (swm_pause())
			return -EINTR;
	return swmark_graph_reserve(graph, SWMARK_MARKER_TAGGED);
}
