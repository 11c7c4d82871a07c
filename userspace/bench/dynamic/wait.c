// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * How long the owner of a graph waits: for one slice of a collection, and for a
 * whole mark of the same graph when it is loaded. The backend times both.
 */
#include <stdio.h>
#include <stdlib.h>

#include "parts.h"

#define ROUNDS 3
#define BATCH 4096

static struct swmark *sw;
static struct swmark_change changes[BATCH];
static uint32_t nr_changes;

static void check(int err)
{
	if (err)
		die("%s", swmark_error(sw));
}

static void flush(void)
{
	check(swmark_apply(sw, changes, &nr_changes, NULL));
	nr_changes = 0;
}

static void change(uint32_t op, uint32_t node, uint32_t target)
{
	changes[nr_changes++] = (struct swmark_change){ .op = op,
							.node = node,
							.target = target };
	if (nr_changes == BATCH)
		flush();
}

/* A new graph gives its nodes the ids 0, 1 and so on. */
static void create(const struct graph *g)
{
	check(swmark_create(sw, g->nodes, g->edges));
	for (uint32_t node = 0; node < g->nodes; node++)
		change(SWMARK_ADD, 0, 0);
	for (uint32_t i = 0; i < g->nr_roots; i++)
		change(SWMARK_PIN, g->roots[i], 0);
	for (uint32_t node = 0, i = 0; node < g->nodes; node++) {
		for (; i < g->offsets[node + 1]; i++)
			change(SWMARK_LINK, node, g->slots[i]);
		change(SWMARK_UNPIN, node, 0);
	}
	flush();
}

/* Returns the 99th percentile of the slices' times, and counts the survivors. */
static double slice_ns(const struct graph *g, uint32_t *live)
{
	struct swmark_collected result;
	struct swmark_ioc_info info;
	struct swmark_node dead[32];
	size_t count = 0, room = 0;
	double *times = NULL, ns;

	check(swmark_info(sw, &info, sizeof(info)));
	create(g);
	*live = g->nodes;
	for (uint32_t round = 0; round < ROUNDS; round += result.done) {
		check(swmark_collect(sw, info.slice_steps, dead,
				     ARRAY_SIZE(dead), &result));
		if (count == room) {
			room = 2 * room + BATCH;
			times = resize(times, room, sizeof(*times));
		}
		times[count++] = result.longest_slice_ns;
		*live -= result.nr_dead;
	}
	check(swmark_unload(sw));
	ns = percentile(times, count, 99);
	free(times);
	return ns;
}

static double mark_ns(const struct graph *g, uint32_t live)
{
	struct swmark_query query = { .roots = g->roots,
				      .nr_roots = g->nr_roots };
	struct swmark_result result;
	double times[ROUNDS];

	check(swmark_load(sw, g->nodes, g->edges, g->offsets, g->slots));
	for (uint32_t round = 0; round < ROUNDS; round++) {
		check(swmark_mark(sw, &query, sizeof(query), &result,
				  sizeof(result)));
		times[round] = result.mark_ns;
	}
	if (result.marked != live)
		die("on %s, the mark finds %u live nodes and the collection %u",
		    g->name, result.marked, live);
	check(swmark_unload(sw));
	return percentile(times, ROUNDS, 50);
}

static void measure_shape(const char *name, uint32_t scale)
{
	double small, large, whole;
	struct graph g;
	uint32_t live;

	build_shape(&g, name, scale - 3);
	small = slice_ns(&g, &live);
	graph_free(&g);
	build_shape(&g, name, scale);
	large = slice_ns(&g, &live);
	whole = mark_ns(&g, live);
	graph_free(&g);
	printf("| %s | %.1f | %.1f | %.2f | %.1f | %.0f |\n", name, small / 1e3,
	       large / 1e3, large / small, whole / 1e6, whole / large);
}

void measure_wait(const struct settings *settings)
{
	uint32_t scale = 22 - settings->shrink;
	int err = swmark_open(&sw, settings->backend);

	if (err)
		die("%s", swmark_open_error(err));
	printf("| 99%% of slices | 2^%u nodes, µs | 2^%u, µs | growth | a whole mark, ms | the mark over a slice |\n",
	       scale - 3, scale);
	puts("|---|--:|--:|--:|--:|--:|");
	measure_shape("random3", scale);
	for (const struct shape *shape = shapes; shape->name; shape++)
		measure_shape(shape->name, scale);
	swmark_close(sw);
}
