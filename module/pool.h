/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The memory that all graphs share. core/env.h declares how to take some. */
#ifndef SWM_POOL_H
#define SWM_POOL_H

#include "core/env.h"

struct swm_pool_usage {
	u32 nodes; /* what the pool was sized for */
	u32 edges;
	u64 bytes;
	u64 free_bytes;
	u64 largest_free_bytes;
};

int swm_pool_init(u32 nodes, u32 edges);
void swm_pool_exit(void);
struct swm_pool_usage swm_pool_usage(void);

#endif /* SWM_POOL_H */
