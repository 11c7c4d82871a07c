// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The line in /proc/PID/fdinfo that says how much of the pool a file holds. */
#include <unistd.h>

#include "dynamic.h"
#include "hold.h"

/* With the bytes of the other file, they must be all that the pool has lent. */
static void expect_held(int fd, uint64_t bytes, int other)
{
	check_equal(held_bytes(fd), bytes);
	check_equal(bytes + held_bytes(other),
		    counter("pool_bytes") - counter("free_bytes"));
}

/* The call stalls while it copies its input from *@input, which is all zeros. */
static void expect_held_during(int fd, uint32_t command, void *arg,
			       __u64 *input, uint64_t bytes, int other)
{
	struct hold h;

	hold_open(&h, 2 * HELD_NODES * sizeof(uint32_t));
	*input = address(h.pages);
	hold_arm(&h, 0);
	hold_call(&h, fd, command, arg);
	hold_wait(&h, 0);
	expect_held(fd, bytes, other);
	hold_release(&h, 0);
	check_equal(hold_join(&h), 0);
	hold_close(&h);
}

static void expect_state(int fd, const struct graph *g, uint32_t marker,
			 uint64_t bits, int other)
{
	uint64_t bytes = graph_pool_bytes(g->nodes, g->edges);
	uint64_t state = pool_round(((g->nodes + 1) * bits + 7) / 8);
	struct query q = from_node_zero(marker);
	struct hold h;

	doing("marker %u", marker);
	hold_mark(&h, fd, g, &q);
	expect_held(fd, bytes + state, other);
	finish_mark(&h, g, &q);
	expect_held(fd, bytes, other);

	/* A killed mark keeps its state until the next call unwinds it. */
	abandon_mark(fd, g, &q);
	expect_held(fd, bytes + state, other);
	expect_graph(fd, g);
	expect_held(fd, bytes, other);
}

void trial_fdinfo(uint32_t unused)
{
	struct graph g = graph_ladder(HELD_NODES, 2);
	uint64_t bytes = graph_pool_bytes(g.nodes, g.edges);
	struct swmark_ioc_update edit = { .nr_edits = 1001 };
	struct swmark_ioc_load request = load_request(&g);
	int fd, other;

	insmod(4 * g.nodes, g.edges);
	fd = open_device();
	other = open_device();
	doing("a dynamic graph");
	expect_held(other, 0, fd);
	check_equal(create(other, 1001, 77), 0);
	expect_held(other, dynamic_pool_bytes(1001, 77), fd);
	expect_held(must(dup(other)), dynamic_pool_bytes(1001, 77), fd);

	doing("a load and an update");
	expect_held_during(fd, SWMARK_IOC_LOAD, &request, &request.slots, bytes,
			   other);
	expect_held_during(
		fd, SWMARK_IOC_UPDATE, &edit, &edit.edits,
		bytes + pool_round(1001 * sizeof(struct swmark_edit)), other);
	expect_held(fd, bytes, other);
	check_equal(unload(fd), 0);
	expect_held(fd, 0, other);

	check_equal(load(fd, &g), 0);
	expect_state(fd, &g, SWMARK_MARKER_COUNTER, 32, other);
	expect_state(fd, &g, SWMARK_MARKER_CLASSIC, 1, other);
	expect_state(fd, &g, SWMARK_MARKER_TAGGED, 0, other);
	check_equal(unload(other), 0);
	expect_held(other, 0, fd);
}
