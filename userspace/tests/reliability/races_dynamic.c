// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Processes that change, search and collect one dynamic graph on two CPUs. Each
 * owner keeps a ring of nodes alive by one edge that it moves about, and then lets
 * go of it. The collectors must report each ring once, and none too early.
 */
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

#include "dynamic.h"

#define OWNERS 3
#define COLLECTORS 2
#define RING 20 /* more than one slice of changes */
#define MOVES 4

enum fate { ALIVE, GARBAGE, REPORTED };

struct board {
	atomic_bool over;
	atomic_uint calls; /* of the collectors */
	atomic_uint reported;
	atomic_uint fates[]; /* by cookie, which counts through the rings */
};

static struct board *shared;
static int fd;

static void make_all(struct swmark_change *ring, enum swmark_op op)
{
	uint32_t i;

	for (i = 0; i < RING; i++) {
		ring[i].op = op;
		ring[i].target = ring[(i + 1) % RING].node;
	}
	check_equal(apply(fd, ring, RING), 0);
}

/* The only path from the anchor goes once round the ring, from @entry on. */
static void expect_round(uint32_t anchor, const struct swmark_change *ring,
			 uint32_t entry)
{
	struct swmark_node path[1 + RING];
	struct swmark_ioc_path arg = { 0, anchor,
				       ring[(entry + RING - 1) % RING].node,
				       ARRAY_SIZE(path), address(path) };
	uint32_t i;

	check_equal(call(fd, SWMARK_IOC_PATH, &arg), 0);
	check_equal(arg.length, ARRAY_SIZE(path));
	for (i = 0; i < RING; i++)
		check(path[1 + i].cookie == ring[(entry + i) % RING].cookie);
}

static void keep_ring(uint32_t anchor, uint32_t first_cookie)
{
	struct swmark_change ring[RING] = {};
	uint32_t i, edge, old, entry, calls;

	for (i = 0; i < RING; i++)
		ring[i].cookie = first_cookie + i;
	make_all(ring, SWMARK_ADD);
	make_all(ring, SWMARK_LINK);
	edge = add_edge(fd, anchor, ring[0].node);
	make_all(ring, SWMARK_UNPIN);

	for (i = 0; i < MOVES; i++) {
		/* So that there is a race on one CPU too. */
		for (calls = shared->calls; shared->calls == calls;)
			sched_yield();
		old = edge;
		entry = below(RING);
		edge = add_edge(fd, anchor, ring[entry].node);
		remove_edge(fd, old);
		expect_round(anchor, ring, entry);
	}
	for (i = 0; i < RING; i++)
		shared->fates[first_cookie + i] = GARBAGE;
	remove_edge(fd, edge);
}

/* Returns whether the collection has ended. */
static bool collect_some(void)
{
	struct swmark_node dead[2 * SLICE_NODES];
	struct swmark_ioc_collect arg = { 0, 1 + below(ARRAY_SIZE(dead)),
					  address(dead), below(100) };
	uint32_t i;

	check_equal(call(fd, SWMARK_IOC_COLLECT, &arg), 0);
	for (i = 0; i < arg.result.nr_dead; i++)
		check_equal(atomic_exchange(&shared->fates[dead[i].cookie],
					    REPORTED),
			    GARBAGE);
	shared->reported += arg.result.nr_dead;
	shared->calls++;
	return arg.result.done;
}

static pid_t start_racer(uint32_t number, uint32_t rings)
{
	pid_t child = must(fork());
	uint32_t anchor, i;

	if (child)
		return child;
	seed_thread(1 + number);
	pin_to_cpu(number);
	if (number < OWNERS) {
		anchor = add_node(fd, 0);
		for (i = 0; i < rings; i++)
			keep_ring(anchor, 1 + (number * rings + i) * RING);
	} else {
		for (; !shared->over; sched_yield())
			collect_some();
	}
	_exit(0);
}

void trial_shared_dynamic(uint32_t rings)
{
	uint32_t total = OWNERS * rings * RING, racing, i;

	shared =
		map_shared(sizeof(*shared) + (1 + total) * sizeof(atomic_uint));
	insmod(0, 8 * (total + SPARE));
	set_slice_steps(5);
	fd = open_device();
	check_equal(create(fd, total + SPARE, total + SPARE), 0);
	for (i = 0; i < OWNERS + COLLECTORS; i++)
		start_racer(i, rings);
	/* Only the owners end by themselves, unless a collector fails. */
	for (i = 0; i < OWNERS + COLLECTORS; i++) {
		shared->over = i >= OWNERS;
		reap(-1, 0);
	}

	racing = shared->reported;
	for (i = 0; i < 2; i += collect_some())
		;
	check_equal(shared->reported, total);
	check_equal(usage(fd).nodes, OWNERS);
	check_equal(usage(fd).edges, 0);
	say("%u of %u nodes were reported during the race", racing, total);
}
