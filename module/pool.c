// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * One virtually contiguous area, taken when the module loads and carved by best
 * fit. Each hole holds its own list entry, so the pool needs no memory beside
 * it and giving back cannot fail.
 *
 * genalloc would do, but an outside module cannot select it, and it cannot name
 * its largest hole, which users need in order to tell fragmented from full.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/list.h>
#include <linux/mempolicy.h>
#include <linux/mm.h>
#include <linux/mutex.h>
#include <linux/version.h>
#include <linux/vmalloc.h>
#include <linux/vmstat.h>

#include "pool.h"
#include "core/rows.h"

/*
 * Either flag makes the allocation fail where it would wake the OOM killer. The
 * second tries harder to reclaim, but the vmalloc() of Linux 6.19 and 7.0 drops
 * it with a warning.
 */
#if (LINUX_VERSION_MAJOR == 6 && LINUX_VERSION_PATCHLEVEL == 19) || \
	(LINUX_VERSION_MAJOR == 7 && LINUX_VERSION_PATCHLEVEL == 0)
#define POOL_GFP (GFP_KERNEL | __GFP_NOWARN | __GFP_NORETRY)
#else
#define POOL_GFP (GFP_KERNEL | __GFP_NOWARN | __GFP_RETRY_MAYFAIL)
#endif

struct hole {
	struct list_head link;
	size_t bytes;
};

static_assert(sizeof(struct hole) <= SWM_ALIGN);

static void *area;
static struct swm_pool_usage whole; /* constant after swm_pool_init() */

/* Protects holes. Never held across a user access or a slice. */
static DEFINE_MUTEX(pool_lock);
static LIST_HEAD(holes); /* in address order; no two touch */

/* Whether the caller's memory policy keeps GFP_KERNEL away from a node. */
static bool policy_forbids(int node)
{
#ifdef CONFIG_NUMA
	const struct mempolicy *policy = current->mempolicy;

	/* A policy with only movable nodes does not apply to the kernel's pages. */
	return policy && policy->mode == MPOL_BIND &&
	       !node_isset(node, policy->nodes) &&
	       nodes_intersects(policy->nodes, node_states[N_HIGH_MEMORY]);
#else
	return false;
#endif
}

/* How much of a zone's free memory and page cache the pool cannot have. */
static unsigned long unusable_pages(struct zone *zone)
{
	unsigned long cache = zone_page_state(zone, NR_ZONE_ACTIVE_FILE) +
			      zone_page_state(zone, NR_ZONE_INACTIVE_FILE);

	if (zone_idx(zone) == ZONE_MOVABLE || policy_forbids(zone_to_nid(zone)))
		return zone_page_state(zone, NR_FREE_PAGES) + cache;
	/* No counter says how much of the cache is in CMA, so assume the worst. */
	return min(zone_page_state(zone, NR_FREE_CMA_PAGES) + cache,
		   zone_cma_pages(zone));
}

/*
 * POOL_GFP does not cover the pool's page tables, nor other tasks, which would
 * wake the OOM killer if the pool took the last page. So the pool gets at most
 * 7/8 of what GFP_KERNEL can have, which also allows for the estimate's error.
 */
static unsigned long pages_to_spare(void)
{
	long pages = si_mem_available();
	int node, i;

	for_each_online_node(node)
		for (i = 0; i <= ZONE_MOVABLE; i++)
			pages -=
				unusable_pages(&NODE_DATA(node)->node_zones[i]);
	return max(pages - pages / 8, 0L);
}

int swm_pool_init(u32 nodes, u32 edges)
{
	u64 bytes = swm_graph_bytes(nodes, edges);
	u64 spare = (u64)pages_to_spare() << PAGE_SHIFT;

	if (bytes <= SIZE_MAX && bytes <= spare)
		area = vmalloc_huge(bytes, POOL_GFP);
	if (!area) {
		pr_err("cannot allocate a pool of %llu bytes for nodes=%u edges=%u; the kernel can spare %llu\n",
		       bytes, nodes, edges, spare);
		return -ENOMEM;
	}
	whole.nodes = nodes;
	whole.edges = edges;
	whole.bytes = bytes;
	swm_pool_give(area, bytes);
	pr_info("pool of %llu bytes for nodes=%u edges=%u\n", bytes, nodes,
		edges);
	return 0;
}

void swm_pool_exit(void)
{
	/* Only a module that forgot swmark_graph_destroy() can cause this. */
	WARN_ON(swm_pool_usage().largest_free_bytes != whole.bytes);
	vfree(area);
}

/* Returns a block, or NULL and the reason in @fault. May sleep. */
void *swm_pool_take(u64 bytes, struct swmark_fault *fault)
{
	u64 size = ALIGN(bytes, SWM_ALIGN), free = 0;
	struct hole *hole, *best = NULL;

	mutex_lock(&pool_lock);
	list_for_each_entry(hole, &holes, link) {
		free += hole->bytes;
		if (hole->bytes >= size && (!best || hole->bytes < best->bytes))
			best = hole;
	}
	if (!best) {
		mutex_unlock(&pool_lock);
		swm_refuse(fault, -ENOSPC,
			   free < size ? SWMARK_FAULT_FULL :
					 SWMARK_FAULT_FRAGMENTED,
			   0, size);
		return NULL;
	}

	/* Cut from the hole's end, so that its entry stays where it is. */
	best->bytes -= size;
	if (!best->bytes)
		list_del(&best->link);
	hole = (void *)best + best->bytes;
	mutex_unlock(&pool_lock);
	return hole;
}

static void merge_with_next(struct hole *hole)
{
	struct hole *next = list_next_entry(hole, link);

	if (!list_is_last(&hole->link, &holes) &&
	    (void *)hole + hole->bytes == (void *)next) {
		hole->bytes += next->bytes;
		list_del(&next->link);
	}
}

/* Takes back a block, with the size that was asked for. May sleep. */
void swm_pool_give(void *block, u64 bytes)
{
	struct hole *hole = block, *other;
	struct list_head *before = &holes;

	hole->bytes = ALIGN(bytes, SWM_ALIGN);
	mutex_lock(&pool_lock);
	list_for_each_entry(other, &holes, link) {
		if (other > hole)
			break;
		before = &other->link;
	}
	list_add(&hole->link, before);
	merge_with_next(hole);
	if (before != &holes)
		merge_with_next(list_prev_entry(hole, link));
	mutex_unlock(&pool_lock);
}

struct swm_pool_usage swm_pool_usage(void)
{
	struct swm_pool_usage usage = whole;
	struct hole *hole;

	mutex_lock(&pool_lock);
	list_for_each_entry(hole, &holes, link) {
		usage.free_bytes += hole->bytes;
		if (hole->bytes > usage.largest_free_bytes)
			usage.largest_free_bytes = hole->bytes;
	}
	mutex_unlock(&pool_lock);
	return usage;
}

void swm_pool_describe(struct swmark_ioc_info *info)
{
	struct swm_pool_usage pool = swm_pool_usage();

	info->pool_nodes = pool.nodes;
	info->pool_edges = pool.edges;
	info->pool_bytes = pool.bytes;
	info->free_bytes = pool.free_bytes;
	info->largest_free_bytes = pool.largest_free_bytes;
}
