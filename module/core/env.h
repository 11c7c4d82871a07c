/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * All that the portable core needs of the place where it runs: the clock,
 * interrupts, yielding, memory, and someone to tell what it has done.
 */
#ifndef SWM_ENV_H
#define SWM_ENV_H

#include <linux/errno.h>

#include "markers/marker.h"
#include "uapi/swmark.h"

/* Memory comes in cache lines, so that two graphs never share one. */
#define SWM_ALIGN 64

/* What a block of so many bytes takes of the pool. */
#define swm_pool_size(bytes) (((bytes) + SWM_ALIGN - 1) & ~(u64)(SWM_ALIGN - 1))

#ifdef __KERNEL__

#include <linux/err.h>
#include <linux/export.h>
#include <linux/irqflags.h>
#include <linux/kernel.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/nospec.h>
#include <linux/sched/signal.h>
#include <linux/string.h>

/* Takes no lock, but can step back a little while another CPU adjusts it. */
static inline u64 swm_now_ns(void)
{
	return ktime_get_mono_fast_ns();
}

/* Lets other tasks run. Returns -EINTR if this one has been killed. */
static inline int swm_pause(void)
{
	cond_resched();
	return fatal_signal_pending(current) ? -EINTR : 0;
}

void *swm_pool_take(u64 bytes, struct swmark_fault *fault);
void swm_pool_give(void *block, u64 bytes);
void swm_pool_describe(struct swmark_ioc_info *info);

/* The pool's pages are all present. */
static inline void swm_fault_in(void *block, size_t bytes)
{
}

/* For the counters and tracepoints, which know a graph by its number. */
u32 swm_note_create(void);
void swm_note_destroy(void);
void swm_note_start(u32 graph, u32 marker, const struct swm_work *w);
void swm_note_slice(u32 graph, u32 steps, u64 ns);
void swm_note_end(u32 graph, const struct swmark_result *result, int err);
void swm_note_collect_start(u32 graph, struct swmark_usage usage);
void swm_note_collect_slice(u32 graph, u32 steps, u32 nr_dead);
void swm_note_collect_end(u32 graph, u64 steps, u32 nr_dead);

#else /* A process: memory is malloc()'s, and interrupts stay on. */

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define ERR_PTR(err) ((void *)(long)(err))
#define PTR_ERR(pointer) ((long)(pointer))
#define IS_ERR(pointer) ((unsigned long)(pointer) >= -4095UL)
#define IS_ERR_OR_NULL(pointer) (!(pointer) || IS_ERR(pointer))
#define READ_ONCE(x) (x)
#define WRITE_ONCE(x, value) ((x) = (value))
#define min_t(type, a, b) ((type)(a) < (type)(b) ? (type)(a) : (type)(b))
#define offsetofend(type, field) \
	(offsetof(type, field) + sizeof(((type *)0)->field))
#define EXPORT_SYMBOL_GPL(name) _Static_assert(true, #name)
#define might_sleep() ((void)0)
#define local_irq_save(flags) ((flags) = 0)
#define local_irq_restore(flags) ((void)(flags))

static inline u64 swm_now_ns(void)
{
	struct timespec ts;

	clock_gettime(CLOCK_MONOTONIC, &ts);
	return ts.tv_sec * 1000000000ULL + ts.tv_nsec;
}

static inline int swm_pause(void)
{
	return 0;
}

static inline void *swm_pool_take(u64 bytes, struct swmark_fault *fault)
{
	bytes = swm_pool_size(bytes);
	return bytes > SIZE_MAX ? NULL : aligned_alloc(SWM_ALIGN, bytes);
}

static inline void swm_pool_give(void *block, u64 bytes)
{
	free(block);
}

/* There is no pool, and the library passes zeros for its fields. */
static inline void swm_pool_describe(struct swmark_ioc_info *info)
{
}

/* Takes the page faults of new memory now, and not in a slice. */
static inline void swm_fault_in(void *block, size_t bytes)
{
	memset(block, 0, bytes);
}

#define swm_note_create() 0
#define swm_note_destroy() ((void)0)
#define swm_note_start(...) ((void)0)
#define swm_note_slice(...) ((void)0)
#define swm_note_end(...) ((void)0)
#define swm_note_collect_start(...) ((void)0)
#define swm_note_collect_slice(...) ((void)0)
#define swm_note_collect_end(...) ((void)0)

#endif /* __KERNEL__ */

#endif /* SWM_ENV_H */
