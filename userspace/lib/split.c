// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Wide nodes as chains of binary ones:
 *
 *	n -> a b c d	=>	n -> a h1,  h1 -> b h2,  h2 -> c d
 */
#include <errno.h>
#include <stdlib.h>

#include "libswmark.h"
#include "core/block.h"

/* A node of degree d needs d - 2 helpers. Each adds one slot in all. */
static int count_helpers(u32 nodes, u32 edges, const u32 *offsets,
			 const u32 *slots, u32 *helpers)
{
	u32 i, degree;

	if (offsets[0] || offsets[nodes] != edges)
		return -EBADMSG;
	*helpers = 0;
	for (i = 0; i < nodes; i++) {
		if (offsets[i + 1] < offsets[i])
			return -EBADMSG;
		degree = offsets[i + 1] - offsets[i];
		*helpers += degree > 2 ? degree - 2 : 0;
	}
	/* A stray target must not turn into a helper's number. */
	for (i = 0; i < edges; i++)
		if (slots[i] >= nodes && slots[i] != SWMARK_NIL)
			return -EBADMSG;
	return 0;
}

static void write_rows(u32 nodes, u32 edges, u32 helpers, const u32 *offsets,
		       const u32 *slots, u32 *to_offsets, u32 *to_slots)
{
	u32 helper = nodes, helper_slot = edges - helpers, slot = 0;
	u32 n, i, end;

	for (n = 0; n < nodes; n++) {
		to_offsets[n] = slot;
		i = offsets[n];
		end = offsets[n + 1];
		if (end - i <= 2) {
			while (i < end)
				to_slots[slot++] = slots[i++];
			continue;
		}
		to_slots[slot++] = slots[i++];
		to_slots[slot++] = helper;
		for (; i + 1 < end; i++) {
			to_offsets[helper++] = helper_slot;
			to_slots[helper_slot++] = slots[i];
			to_slots[helper_slot++] = i + 2 < end ? helper :
								slots[i + 1];
		}
	}
	to_offsets[helper] = helper_slot;
}

int swmark_split(uint32_t *nodes, uint32_t *edges, const uint32_t *offsets,
		 const uint32_t *slots, uint32_t **new_offsets,
		 uint32_t **new_slots)
{
	u32 *to_offsets, *to_slots;
	u32 helpers;
	int err;

	if (*nodes > SWM_MAX_NODES || *edges > SWM_MAX_EDGES)
		return -EFBIG;
	err = count_helpers(*nodes, *edges, offsets, slots, &helpers);
	if (err)
		return err;
	if (*nodes + helpers > SWM_MAX_NODES ||
	    *edges + helpers > SWM_MAX_EDGES)
		return -EFBIG;

	to_offsets = calloc(*nodes + helpers + 1, sizeof(u32));
	to_slots = calloc(*edges + helpers + 1, sizeof(u32));
	if (!to_offsets || !to_slots) {
		free(to_offsets);
		free(to_slots);
		return -ENOMEM;
	}
	write_rows(*nodes, *edges, helpers, offsets, slots, to_offsets,
		   to_slots);
	*nodes += helpers;
	*edges += helpers;
	*new_offsets = to_offsets;
	*new_slots = to_slots;
	return 0;
}
