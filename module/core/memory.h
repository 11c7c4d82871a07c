/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Where the block of either kind of graph comes from: the pool, or the caller. */
#ifndef SWM_MEMORY_H
#define SWM_MEMORY_H

#include "block.h"

/* Returns the size of a block in @bytes, or SIZE_MAX if there can be none. */
static inline size_t swm_memory_size(u32 nodes, u32 edges, u64 bytes)
{
	if (nodes > SWM_MAX_NODES || edges > SWM_MAX_EDGES || bytes > SIZE_MAX)
		return SIZE_MAX;
	return bytes;
}

/* Will the caller's @memory do for a block of swm_memory_size() @needed? */
static inline int swm_memory_check(const void *memory, size_t bytes,
				   size_t needed)
{
	if (needed == SIZE_MAX)
		return -EFBIG;
	if (!memory || (unsigned long)memory % sizeof(u64) || bytes < needed)
		return -EINVAL;
	return 0;
}

/* Returns a block from the pool, or an error pointer. @fault may be NULL. */
static inline void *swm_memory_take(u32 nodes, u32 edges, u64 bytes,
				    struct swmark_fault *fault)
{
	struct swmark_fault unwanted;

	if (nodes > SWM_MAX_NODES || edges > SWM_MAX_EDGES)
		return ERR_PTR(-EFBIG);
	return swm_pool_take(bytes, fault ?: &unwanted) ?: ERR_PTR(-ENOSPC);
}

#endif /* SWM_MEMORY_H */
