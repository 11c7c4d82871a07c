// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Collecting edges, and sorting them into rows. */
#include <stdlib.h>
#include <sys/mman.h>

#include "base/memory.h"
#include "graph/graph.h"

#define CHUNK_PAIRS (1U << 18)
#define CHUNK_BYTES (CHUNK_PAIRS * 2 * sizeof(uint32_t))

/* How many pairs have their cache misses under way at once. */
#define BATCH 256

static const char long_name[] =
	"a name is longer than the limit of 65536 bytes";
static const char many_nodes[] =
	"the graph has more nodes than the limit of 1000000000";
static const char many_edges[] =
	"the graph has more edges than the limit of 1000000000";
static const char many_implied[] =
	"lists that lead to lists multiply out to more edges than the limit of 10000000: put one node between the two lists";
static const char many_copies[] =
	"the copies of labels that many nodes share pass the limit of 32 MiB: leave out --labels";

void graph_init(struct graph *g)
{
	*g = (struct graph){ 0 };
	names_init(&g->names);
}

static size_t nr_chunks(const struct graph *g)
{
	return (g->pairs + CHUNK_PAIRS - 1) / CHUNK_PAIRS;
}

static size_t pairs_in(const struct graph *g, size_t chunk)
{
	size_t left = g->pairs - chunk * CHUNK_PAIRS;

	return left < CHUNK_PAIRS ? left : CHUNK_PAIRS;
}

void graph_free(struct graph *g)
{
	size_t i;

	for (i = 0; i < nr_chunks(g); i++)
		munmap(g->chunks[i], CHUNK_BYTES);
	free(g->chunks);
	free(g->offsets);
	free(g->slots);
	free(g->unsure.at);
	names_free(&g->names);
	labels_free(&g->labels);
	paths_free(&g->paths);
}

void graph_clear(struct graph *g)
{
	graph_free(g);
	*g = (struct graph){ .undirected = g->undirected,
			     .reversed = g->reversed };
	names_init(&g->names);
}

uint32_t graph_count_nodes(struct graph *g)
{
	dictionary_flush(&g->names.others);
	return names_count(&g->names);
}

bool graph_has_node(struct graph *g, struct span name)
{
	uint32_t key;

	dictionary_flush(&g->names.others);
	return names_key(&g->names, name, &key);
}

bool graph_find(const struct graph *g, struct span name, uint32_t *node)
{
	return names_find(&g->names, paths_name(&g->paths, name), node);
}

void graph_merge_paths(struct graph *g)
{
	uint32_t *keys = paths_merge(&g->paths, &g->names), *ends;
	size_t chunk, i;

	for (chunk = 0; keys && chunk < nr_chunks(g); chunk++) {
		ends = g->chunks[chunk];
		for (i = 0; i < 2 * pairs_in(g, chunk); i++)
			if (ends[i] & KEY_OTHER)
				ends[i] = keys[ends[i] & ~KEY_OTHER];
	}
	free(keys);
}

/* Chunks bypass malloc(), which would keep their memory once they are freed. */
static void add_chunk(struct graph *g, size_t chunk)
{
	g->chunks = xgrow(g->chunks, &g->chunks_room, chunk + 1,
			  sizeof(*g->chunks));
	g->chunks[chunk] = mmap(NULL, CHUNK_BYTES, PROT_READ | PROT_WRITE,
				MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (g->chunks[chunk] == MAP_FAILED)
		out_of_memory();
	if (chunk)
		madvise(g->chunks[chunk], CHUNK_BYTES, MADV_HUGEPAGE);
}

static uint32_t *new_pair(struct graph *g)
{
	size_t chunk = g->pairs / CHUNK_PAIRS, i = g->pairs % CHUNK_PAIRS;

	if (g->pairs == MAX_EDGES)
		return NULL;
	if (!i)
		add_chunk(g, chunk);
	g->pairs++;
	return g->chunks[chunk] + 2 * i;
}

static const char *add_name(struct graph *g, struct span name, uint32_t *key)
{
	if (name.len > MAX_NAME_BYTES)
		return long_name;
	names_add(&g->names, name, key);
	return names_count(&g->names) > MAX_NODES ? many_nodes : NULL;
}

const char *graph_add_node(struct graph *g, struct span name)
{
	return add_name(g, name, NULL);
}

const char *graph_add_key(struct graph *g, struct span name, uint32_t *key)
{
	const char *passed = add_name(g, name, key);

	dictionary_flush(&g->names.others);
	return passed;
}

const char *graph_add_edge(struct graph *g, struct span from, struct span to)
{
	uint32_t *pair = new_pair(g);

	if (!pair)
		return many_edges;
	return add_name(g, from, &pair[0]) ?: add_name(g, to, &pair[1]);
}

const char *graph_add_both(struct graph *g, struct span a, struct span b)
{
	const char *passed = graph_add_edge(g, a, b);

	g->two_way = true;
	if (passed || g->undirected || span_equal(a, b))
		return passed;
	return graph_add_edge(g, b, a);
}

const char *graph_imply(struct graph *g, uint64_t edges, uint64_t names)
{
	if (edges > names)
		g->implied += edges - names;
	return g->implied > MAX_IMPLIED_EDGES ? many_implied : NULL;
}

void graph_add_label(struct graph *g, struct span name, struct span label)
{
	if (label.len > MAX_NAME_BYTES)
		g->labels.overlong = true;
	else if (label.len)
		labels_add(&g->labels, name, label);
}

const char *graph_copy_label(struct graph *g, size_t bytes)
{
	if (bytes > SHORT_LABEL_BYTES)
		g->labels.copied += bytes - SHORT_LABEL_BYTES;
	return g->labels.copied > MAX_COPIED_BYTES ? many_copies : NULL;
}

const char *graph_add_numbered(struct graph *g, uint32_t from, uint32_t to)
{
	uint32_t *pair = new_pair(g);

	if (!pair)
		return many_edges;
	pair[0] = from;
	pair[1] = to;
	return NULL;
}

const char *graph_add_numbered_both(struct graph *g, uint32_t a, uint32_t b)
{
	const char *passed = graph_add_numbered(g, a, b);

	g->two_way = true;
	if (passed || g->undirected || a == b)
		return passed;
	return graph_add_numbered(g, b, a);
}

const char *graph_add_successor(struct graph *g, uint32_t from, struct span to)
{
	uint32_t *pair = new_pair(g);

	if (!pair)
		return many_edges;
	pair[0] = from;
	return add_name(g, to, &pair[1]);
}

struct arc {
	uint32_t from, to;
};

/* Turns pairs into the arcs that they stand for, and returns how many. */
static size_t get_arcs(const struct graph *g, const uint32_t *pair,
		       size_t pairs, struct arc *arcs)
{
	size_t count = 0;
	struct arc arc;

	for (; pairs--; pair += 2) {
		arc = (struct arc){ pair[g->reversed], pair[!g->reversed] };
		arcs[count++] = arc;
		if (g->undirected && arc.from != arc.to)
			arcs[count++] = (struct arc){ arc.to, arc.from };
	}
	return count;
}

/*
 * The rows come from a counting sort. Node n is counted in offsets[n + 2].
 * After the sums, offsets[n + 1] is the start of its row, and placing the arcs
 * moves that to the row's end, where it belongs.
 */
static void count_arcs(struct graph *g, struct arc *arcs, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++)
		g->offsets[arcs[i].from + 2]++;
	g->edges += count;
}

static void place_arcs(struct graph *g, struct arc *arcs, size_t count)
{
	size_t i;

	for (i = 0; i < count; i++) {
		arcs[i].from = g->offsets[arcs[i].from + 1]++;
		__builtin_prefetch(&g->slots[arcs[i].from], 1);
	}
	for (i = 0; i < count; i++)
		g->slots[arcs[i].from] = arcs[i].to;
}

static void visit_chunk(struct graph *g, size_t chunk,
			void (*visit)(struct graph *, struct arc *, size_t))
{
	size_t pairs = pairs_in(g, chunk), done, count, i;
	struct arc arcs[2 * BATCH];

	for (done = 0; done < pairs; done += BATCH) {
		count = get_arcs(g, g->chunks[chunk] + 2 * done,
				 pairs - done < BATCH ? pairs - done : BATCH,
				 arcs);
		for (i = 0; i < count; i++)
			__builtin_prefetch(&g->offsets[arcs[i].from + 1], 1);
		visit(g, arcs, count);
	}
}

const char *graph_seal(struct graph *g)
{
	size_t i;

	names_seal(&g->names);
	g->nodes = names_count(&g->names);
	if (g->nodes > MAX_NODES)
		return many_nodes;

	g->offsets = xcalloc_huge(g->nodes + 2, sizeof(*g->offsets));
	for (i = 0; i < nr_chunks(g); i++) {
		names_keys_to_nodes(&g->names, g->chunks[i],
				    2 * pairs_in(g, i));
		visit_chunk(g, i, count_arcs);
	}
	if (g->edges > MAX_EDGES)
		return many_edges;
	for (i = 2; i <= g->nodes; i++)
		g->offsets[i] += g->offsets[i - 1];

	g->slots = xcalloc_huge(g->edges, sizeof(*g->slots));
	for (i = 0; i < nr_chunks(g); i++) {
		visit_chunk(g, i, place_arcs);
		munmap(g->chunks[i], CHUNK_BYTES);
	}
	g->pairs = 0;
	return NULL;
}
