/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The size and layout of a graph's memory, which is one block:
 *
 *	| head, 4 KiB | marks | offsets | slots |
 */
#ifndef SWM_BLOCK_H
#define SWM_BLOCK_H

#include "env.h"

#define SWM_MAX_NODES SWM_INDEX
#define SWM_MAX_EDGES SWM_INDEX

/* A graph's block opens with this much for its work area and its handle. */
#define SWM_HEAD_BYTES 4096

u64 swm_graph_bytes(u32 nodes, u32 edges);
u64 swm_state_bytes(u32 nodes, u32 state_bits);
void swm_block_init(struct swm_work *w, void *block, u32 nodes, u32 edges);
void swm_block_lend(struct swm_work *w, void *state);

#endif /* SWM_BLOCK_H */
