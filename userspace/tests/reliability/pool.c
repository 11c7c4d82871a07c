// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The pool: its size, long use, and fragmentation. */
#include <inttypes.h>
#include <unistd.h>

#include "trial.h"

#define FILES 48

void trial_parameters(uint32_t unused)
{
	static const char *const bad[] = { "slice_steps=0",
					   "slice_steps=1048577", "nodes=-1",
					   "edges=many" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(bad); i++) {
		doing("%s", bad[i]);
		check_equal(try_insmod(bad[i]), EINVAL);
	}
	doing("a pool of 32 GiB");
	check_equal(try_insmod("nodes=4294967295 edges=4294967295"), ENOMEM);
	check(!module_loaded());

	doing("a pool for the empty graph");
	insmod(0, 0);
	check_equal(counter("pool_bytes"), graph_pool_bytes(0, 0));
	check_equal(load(open_device(),
			 &(struct graph){ .offsets = &(uint32_t){ 0 } }),
		    0);
	check_equal(counter("free_bytes"), 0);
}

/* One node with as many slots as make its block so large. */
static struct graph graph_of_bytes(uint64_t bytes)
{
	struct graph g = graph_new(1, (bytes - graph_pool_bytes(1, 0)) / 4);

	g.offsets[1] = g.edges;
	check_equal(graph_pool_bytes(g.nodes, g.edges), bytes);
	return g;
}

/* Returns the kind of the refusal, which must agree with what info says. */
static uint32_t try_load(int fd, const struct graph *g)
{
	uint64_t bytes = graph_pool_bytes(g->nodes, g->edges);
	struct swmark_ioc_info info = get_info(fd);
	struct swmark_ioc_load arg = load_request(g);
	bool fits = bytes <= info.largest_free_bytes;

	check_equal(call(fd, SWMARK_IOC_LOAD, &arg), fits ? 0 : ENOSPC);
	check_equal(get_info(fd).free_bytes,
		    info.free_bytes - (fits ? bytes : 0));
	if (fits)
		return SWMARK_FAULT_NONE;
	check_equal(arg.fault.kind, bytes > info.free_bytes ?
					    SWMARK_FAULT_FULL :
					    SWMARK_FAULT_FRAGMENTED);
	check_equal(arg.fault.value, bytes);
	return arg.fault.kind;
}

static uint32_t try_bytes(int fd, uint64_t bytes)
{
	struct graph g = graph_of_bytes(bytes);
	uint32_t kind = try_load(fd, &g);

	graph_free(&g);
	return kind;
}

/* The largest free piece is exactly as large as info says. */
static void expect_largest(int fd)
{
	uint64_t largest = get_info(fd).largest_free_bytes;

	if (largest < graph_pool_bytes(1, 0))
		return;
	check(try_bytes(fd, largest + pool_round(1)));
	check(!try_bytes(fd, largest));
	check_equal(unload(fd), 0);
}

void trial_churn(uint32_t size)
{
	uint32_t outcomes[SWMARK_FAULT_FRAGMENTED + 1] = {}, i, n, kind;
	struct graph graphs[FILES] = {};
	int fds[FILES], spare;

	insmod(40000, 80000);
	spare = open_device();
	for (n = 0; n < FILES; n++)
		fds[n] = open_device();
	for (i = 0; outcomes[SWMARK_FAULT_NONE] < size; i++) {
		doing("round %u", i);
		n = below(FILES);
		if (graphs[n].offsets) {
			expect_graph(fds[n], &graphs[n]);
			check_equal(unload(fds[n]), 0);
			graph_free(&graphs[n]);
			continue;
		}
		graphs[n] = graph_ladder(below(4U << below(14)), 1 + below(9));
		kind = try_load(fds[n], &graphs[n]);
		outcomes[kind]++;
		if (kind)
			graph_free(&graphs[n]);
		if (one_in(100))
			expect_largest(spare);
	}
	for (n = 0; n < FILES; n++)
		close(fds[n]);
	expect_empty_pool();
	expect_largest(spare);
	say("%u loads; %u more found the pool full and %u fragmented", size,
	    outcomes[SWMARK_FAULT_FULL], outcomes[SWMARK_FAULT_FRAGMENTED]);
}

/* Everything that takes from the pool tells fragmented from full. */
void trial_fragments(uint32_t unused)
{
	const uint64_t piece = 8192;
	struct graph g = graph_ladder(3000, 2);
	struct query q = from_node_zero(SWMARK_MARKER_COUNTER);
	struct swmark_ioc_mark mark = mark_request(&g, &q, NULL);
	struct swmark_ioc_update edit = { 0, 1500,
					  address(graph_as_edits(&g)) };
	int fds[16], fd, spare;
	size_t n;

	insmod(g.nodes, g.edges + ARRAY_SIZE(fds) * piece / 4);
	fd = open_device();
	spare = open_device();
	check(!try_load(fd, &g));
	for (n = 0; n < ARRAY_SIZE(fds); n++) {
		fds[n] = open_device();
		check(!try_bytes(fds[n], piece));
	}
	check_equal(counter("free_bytes"), 0);
	check_equal(try_bytes(spare, piece), SWMARK_FAULT_FULL);
	/* A full pool stops neither these markers nor a small update. */
	check_equal(update(fd, graph_as_edits(&g), SWMARK_SMALL_UPDATE), 0);
	q.marker = SWMARK_MARKER_DEFAULT;
	expect_marks(fd, &g, &q);

	for (n = 0; n < ARRAY_SIZE(fds); n += 2)
		close(fds[n]);
	check_equal(counter("free_bytes"), ARRAY_SIZE(fds) / 2 * piece);
	check_equal(counter("largest_free_bytes"), piece);
	check_equal(try_bytes(spare, 2 * piece), SWMARK_FAULT_FRAGMENTED);
	check_equal(call(fd, SWMARK_IOC_MARK, &mark), ENOSPC);
	check_equal(mark.fault.kind, SWMARK_FAULT_FRAGMENTED);
	check_equal(call(fd, SWMARK_IOC_UPDATE, &edit), ENOSPC);
	check_equal(edit.fault.kind, SWMARK_FAULT_FRAGMENTED);

	/* One block joins the holes on both of its sides. */
	close(fds[1]);
	check_equal(counter("largest_free_bytes"), 3 * piece);
	check_equal(call(fd, SWMARK_IOC_MARK, &mark), 0);
	check_equal(call(fd, SWMARK_IOC_UPDATE, &edit), 0);
	expect_largest(spare);
}
