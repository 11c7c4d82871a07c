// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: readback chain|wide NODES
 *
 * Marks one large graph in the kernel with every marker, and prints a line for
 * each: its name, its count, the bits set in its bitmap, and whether the graph
 * came back "unchanged". The last node is garbage, with an edge to the root.
 */
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#include "libswmark.h"

struct graph {
	uint32_t nodes;
	uint32_t edges;
	uint32_t *offsets;
	uint32_t *slots;
};

/* Zeroed, and in one go: a page fault is very slow in User-Mode Linux. */
static void *allocate(size_t count, size_t size)
{
	void *p = mmap(NULL, count * size, PROT_READ | PROT_WRITE,
		       MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);

	if (p == MAP_FAILED)
		err(1, "mmap");
	return p;
}

static void check(struct swmark *sw, int ret)
{
	if (ret)
		errx(1, "%s", swmark_error(sw));
}

static struct graph blank(uint32_t nodes, uint32_t edges)
{
	struct graph g = { .nodes = nodes, .edges = edges };

	g.offsets = allocate(nodes + 1, sizeof(*g.offsets));
	g.slots = allocate(edges, sizeof(*g.slots));
	return g;
}

static struct graph generate(bool wide, uint32_t live)
{
	struct graph g = blank(live + 1, live);
	uint32_t i;

	for (i = 1; i < live; i++) {
		g.offsets[i] = wide ? live - 1 : i;
		g.slots[i - 1] = i;
	}
	g.offsets[live] = live - 1;
	g.offsets[live + 1] = live;
	return g;
}

static bool unchanged(struct swmark *sw, const struct graph *g,
		      struct graph *back)
{
	size_t offset_bytes = (g->nodes + 1) * sizeof(*g->offsets);
	size_t slot_bytes = g->edges * sizeof(*g->slots);

	/* What an earlier call read must not pass for this one's. */
	memset(back->offsets, 0xa5, offset_bytes);
	memset(back->slots, 0xa5, slot_bytes);
	check(sw, swmark_read(sw, &back->nodes, &back->edges, back->offsets,
			      back->slots));
	return back->nodes == g->nodes && back->edges == g->edges &&
	       !memcmp(back->offsets, g->offsets, offset_bytes) &&
	       !memcmp(back->slots, g->slots, slot_bytes);
}

static void run(struct swmark *sw, const struct swmark_marker_info *marker,
		const struct graph *g, struct graph *back)
{
	uint32_t root = 0, bits = 0, i;
	struct swmark_query query = {
		.roots = &root,
		.nr_roots = 1,
		.bitmap_words = SWMARK_BITMAP_WORDS(g->nodes),
		.marker = marker->id,
	};
	struct swmark_result result;

	query.bitmap = allocate(query.bitmap_words, sizeof(*query.bitmap));
	check(sw,
	      swmark_mark(sw, &query, sizeof(query), &result, sizeof(result)));
	for (i = 0; i < query.bitmap_words; i++)
		bits += __builtin_popcountll(query.bitmap[i]);
	printf("%s %u %u %s\n", marker->name, result.marked, bits,
	       unchanged(sw, g, back) ? "unchanged" : "changed");
}

int main(int argc, char **argv)
{
	struct swmark_marker_info marker;
	struct swmark *sw;
	struct graph g, back;
	uint32_t i;
	bool wide;
	int ret;

	if (argc != 3 || atoi(argv[2]) < 1)
		errx(2, "usage: readback chain|wide NODES");
	wide = !strcmp(argv[1], "wide");
	g = generate(wide, atoi(argv[2]));
	back = blank(g.nodes, g.edges);

	ret = swmark_open(&sw, SWMARK_KERNEL);
	if (ret)
		errx(1, "%s", swmark_open_error(ret));
	check(sw, swmark_load(sw, g.nodes, g.edges, g.offsets, g.slots));
	for (i = 0; !swmark_get_marker(sw, i, &marker, sizeof(marker)); i++)
		if (!wide || !(marker.needs & SWMARK_NEEDS_BINARY))
			run(sw, &marker, &g, &back);
	swmark_close(sw);
	return 0;
}
