// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "block.h"

/* Nil has a mark too. */
static u32 mark_words(u32 nodes)
{
	return nodes / 64 + 1;
}

u64 swm_graph_bytes(u32 nodes, u32 edges)
{
	return swm_pool_size(SWM_HEAD_BYTES + mark_words(nodes) * sizeof(u64) +
			     ((u64)nodes + 1 + edges) * sizeof(u32));
}

/* What a marker borrows. Nil has its share, so that it is no special case. */
u64 swm_state_bytes(u32 nodes, u32 state_bits)
{
	return swm_pool_size((((u64)nodes + 1) * state_bits + 7) / 8);
}

/* Lays out a block of swm_graph_bytes(). The caller then fills in the rows. */
void swm_block_init(struct swm_work *w, void *block, u32 nodes, u32 edges)
{
	w->marks = (u64 *)block + SWM_HEAD_BYTES / sizeof(u64);
	w->offsets = (u32 *)(w->marks + mark_words(nodes));
	w->slots = w->offsets + nodes + 1;
	w->nodes = nodes;
	w->edges = edges;
	w->mean_degree = div_u64((u64)edges << 32, nodes ?: 1);
	w->tuning = NULL;
	w->phase = SWM_DONE;
	swm_block_lend(w, NULL);
}

/* Lends swm_state_bytes() to the next marks. */
void swm_block_lend(struct swm_work *w, void *state)
{
	w->counters = state;
	w->flags = state;
}
