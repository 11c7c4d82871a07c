// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A heap of cons cells that lives in swmark's pool and nowhere else. A timer
 * allocates, links, marks and sweeps, a bounded share each time that it fires.
 * Only the timer touches the graph, so no lock is needed.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/completion.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/timer.h>
#include <linux/version.h>

#include <swmark_kernel.h>

#if LINUX_VERSION_MAJOR == 6 && LINUX_VERSION_PATCHLEVEL < 2
#define timer_delete_sync del_timer_sync
#endif

#define CELLS 256
#define RING 50 /* a list this long is closed and dropped */
#define SHARE 32 /* cells allocated or freed in one tick */
#define STEPS 128 /* steps of marking or sweeping in one tick */
#define COLLECTIONS 3

enum { CAR, CDR };

static struct swmark_graph *heap;
static enum { RUNNING, MARKING, SWEEPING } state;
static u32 free_cells = SWMARK_NIL; /* linked through their CDR */
static u32 list = SWMARK_NIL; /* the one root */
static u32 last, length, collections, swept;

static int outcome;
static DECLARE_COMPLETION(finished);

/* Puts a free cell at the head of the list. */
static int cons(void)
{
	u32 cell = free_cells;
	int err;

	err = swmark_slot_get(heap, cell, CDR, &free_cells) ?:
		      swmark_slot_set(heap, cell, CDR, list);
	if (err)
		return err;
	list = cell;
	if (++length == 1)
		last = cell;
	if (length < RING)
		return 0;

	/* Garbage that counting references would never find. */
	list = SWMARK_NIL;
	length = 0;
	return swmark_slot_set(heap, last, CDR, cell);
}

static int run(void)
{
	int i, err = 0;

	for (i = 0; !err && i < SHARE && free_cells != SWMARK_NIL; i++)
		err = cons();
	if (err || free_cells != SWMARK_NIL)
		return err;
	state = MARKING;
	return swmark_mark_start(heap, SWMARK_MARKER_DEFAULT, &list,
				 list != SWMARK_NIL, NULL, 0);
}

static int mark(void)
{
	int ret = swmark_mark_run(heap, STEPS);

	if (ret == SWMARK_DONE)
		state = SWEEPING;
	return min(ret, 0);
}

static int sweep(void)
{
	u32 freed[SHARE], count, i;
	int ret, err;

	ret = swmark_sweep_run(heap, STEPS, freed, SHARE, &count);
	for (i = 0; i < count; i++) {
		err = swmark_slot_set(heap, freed[i], CDR, free_cells);
		if (err)
			return err;
		free_cells = freed[i];
	}
	swept += count;
	if (ret != SWMARK_DONE)
		return min(ret, 0);

	pr_info("collection %u: %u cells live, %u freed\n", ++collections,
		swmark_mark_result(heap)->marked, swept);
	swept = 0;
	state = RUNNING;
	return 0;
}

static void tick(struct timer_list *timer)
{
	outcome = state == RUNNING ? run() :
		  state == MARKING ? mark() :
				     sweep();
	if (outcome || collections == COLLECTIONS)
		complete(&finished);
	else
		mod_timer(timer, jiffies + 1);
}

static DEFINE_TIMER(timer, tick);

/* No cell is free at first, so the first collection builds the free list. */
static int __init collector_init(void)
{
	u32 i;

	heap = swmark_graph_create(CELLS, 2 * CELLS, NULL);
	if (IS_ERR(heap))
		return PTR_ERR(heap);
	for (i = 0; i <= CELLS; i++)
		swmark_graph_offsets(heap)[i] = 2 * i;
	for (i = 0; i < 2 * CELLS; i++)
		swmark_graph_slots(heap)[i] = SWMARK_NIL;
	outcome = swmark_graph_commit(heap);
	if (!outcome) {
		mod_timer(&timer, jiffies + 1);
		wait_for_completion(&finished);
		timer_delete_sync(&timer);
	}
	swmark_graph_destroy(heap);
	return outcome;
}
module_init(collector_init);

static void __exit collector_exit(void)
{
}
module_exit(collector_exit);

MODULE_DESCRIPTION("An example of a collector that runs from a timer");
MODULE_LICENSE("Dual MIT/GPL");
