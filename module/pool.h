/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The memory that all graphs share. */
#ifndef SWM_POOL_H
#define SWM_POOL_H

#include <linux/types.h>

#include "uapi/swmark.h"

struct swm_pool_usage {
	u32 nodes; /* what the pool was sized for */
	u32 edges;
	u64 bytes;
	u64 free_bytes;
	u64 largest_free_bytes;
};

int swm_pool_init(u32 nodes, u32 edges);
void swm_pool_exit(void);
void *swm_pool_take(u64 bytes, struct swmark_fault *fault);
void swm_pool_give(void *block, u64 bytes);
struct swm_pool_usage swm_pool_usage(void);

#endif /* SWM_POOL_H */
