// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Shapes that have broken other collectors, and a very large graph. */
#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "trial.h"

/* So that "all" is never the answer, the last nodes are left without edges. */
#define SPARE 5

struct builder {
	struct graph g;
	uint32_t used; /* the nodes below this make the shape */
	struct query q;
	uint32_t *list; /* the roots */
};

static void edge(struct builder *b, uint32_t target)
{
	b->g.slots[b->g.edges++] = target < b->used ? target : SWMARK_NIL;
}

static void list(struct builder *b, uint32_t n)
{
	edge(b, n + 1);
}

/* Each node of the spine has a leaf to come back to. */
static void first_slot(struct builder *b, uint32_t n)
{
	if (n % 2)
		return;
	edge(b, n + 2);
	edge(b, n + 1);
}

static void backwards(struct builder *b, uint32_t n)
{
	edge(b, n - 1);
	b->list[0] = n;
}

/* The children have a slot, or there would be no need to descend. */
static void wide(struct builder *b, uint32_t n)
{
	uint32_t i;

	for (i = 1; !n && i < b->used; i++)
		edge(b, i);
	edge(b, SWMARK_NIL);
}

static void roots(struct builder *b, uint32_t n)
{
	edge(b, n % 2 ? SWMARK_NIL : n + 1);
	b->list[n] = b->used - 1 - n;
	b->q.nr_roots = n + 1;
}

/* The list is of stops, all but one of which lie beside the spine. */
static void stops(struct builder *b, uint32_t n)
{
	first_slot(b, n);
	b->list[n] = n ? n | 1 : 0;
	b->q.stops = b->list + 1;
	b->q.nr_stops = n;
}

static const struct shape {
	const char *name;
	void (*row)(struct builder *b, uint32_t n);
} shapes[] = {
	{ "a list", list },
	{ "a chain through the first slot", first_slot },
	{ "a chain numbered backwards", backwards },
	{ "a wide node", wide },
	{ "a list of roots", roots },
	{ "a list of stops", stops },
};

static struct builder build(const struct shape *shape, uint32_t nodes)
{
	struct builder b = { graph_new(nodes, 2 * nodes), nodes - SPARE };
	uint32_t n;

	check(nodes >= 4 * SPARE);
	b.list = zeroed(nodes, sizeof(*b.list));
	b.q = (struct query){ .roots = b.list, .nr_roots = 1 };
	b.g.edges = 0;
	for (n = 0; n < nodes; n++) {
		if (n < b.used)
			shape->row(&b, n);
		b.g.offsets[n + 1] = b.g.edges;
	}
	return b;
}

static void expect_linear(int fd, const struct graph *g, const struct query *q)
{
	struct swmark_result result = expect_marks(fd, g, q);

	check(result.marked >= g->nodes / 2 - SPARE);
	check(result.steps <= linear_steps(g, q));
	check(result.steps <= result.slices * get_info(fd).slice_steps);
	expect_graph(fd, g);
}

static bool needs_binary(uint32_t marker)
{
	return marker == SWMARK_MARKER_ROTATE ||
	       marker == SWMARK_MARKER_CLASSIC ||
	       marker == SWMARK_MARKER_ACYCLIC;
}

void trial_shapes(uint32_t size)
{
	struct swmark_ioc_mark mark;
	const struct shape *shape;
	struct builder b;
	int fd;

	insmod(size, 3 * size + 64);
	fd = open_device();
	for (shape = shapes; shape < shapes + ARRAY_SIZE(shapes); shape++) {
		b = build(shape, size);
		check_equal(load(fd, &b.g), 0);
		for (b.q.marker = 1; b.q.marker <= LAST_MARKER; b.q.marker++) {
			doing("%s, marker %u", shape->name, b.q.marker);
			mark = mark_request(&b.g, &b.q, NULL);
			if (shape->row == wide && needs_binary(b.q.marker))
				check_equal(call(fd, SWMARK_IOC_MARK, &mark),
					    EMLINK);
			else
				expect_linear(fd, &b.g, &b.q);
		}
		check_equal(unload(fd), 0);
		graph_free(&b.g);
		free(b.list);
	}
}

static atomic_uint turns;

static void *bystander(void *unused)
{
	become_urgent();
	for (;; turns++)
		usleep(1000);
	return NULL;
}

/*
 * On a kernel that does not preempt, a bystander on the same CPU runs during a
 * call only if the call lets it. A slower machine gives it more turns.
 */
static void polite_call(const char *name, int fd, uint32_t command, void *arg)
{
	uint64_t start = now_ns();
	uint32_t before = turns;

	doing("%s", name);
	check_equal(call(fd, command, arg), 0);
	say("%s: %" PRIu64 " ms, in which a bystander ran %u times", name,
	    (now_ns() - start) / 1000000, turns - before);
	check(turns - before >= 5);
}

void trial_large(uint32_t size)
{
	struct graph g = graph_ladder(size, 2);
	struct query q = from_node_zero(SWMARK_MARKER_DEFAULT);
	uint64_t *bitmap = zeroed(bitmap_bytes(&g), 1);
	struct swmark_ioc_load request = load_request(&g);
	struct swmark_ioc_sweep count = {};
	struct swmark_ioc_mark mark;
	pthread_t thread;
	int fd;

	insmod(g.nodes, g.edges);
	fd = open_device();
	pin_to_cpu(0);
	check(!pthread_create(&thread, NULL, bystander, NULL));
	polite_call("load", fd, SWMARK_IOC_LOAD, &request);

	mark = mark_request(&g, &q, bitmap);
	polite_call("mark", fd, SWMARK_IOC_MARK, &mark);
	expect_bitmap(&g, &q, bitmap, mark.result.marked);
	/* This one reverses a path through half of the nodes. */
	mark.marker = SWMARK_MARKER_TAGGED;
	polite_call("mark by tagged", fd, SWMARK_IOC_MARK, &mark);
	expect_bitmap(&g, &q, bitmap, mark.result.marked);

	polite_call("sweep", fd, SWMARK_IOC_SWEEP, &count);
	check_equal(count.nr_freed, graph_sweep(&g, bitmap, NULL));
	expect_graph(fd, &g);
	check_equal(unload(fd), 0);
}
