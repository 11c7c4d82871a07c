// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Graph files hold 32-bit words in the machine's byte order: a struct header,
 * the offsets, the slots and any further roots. Those in real/ write them too.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "graph.h"
#include "util.h"

#define MAGIC 0x31525343 /* "CSR1" */

struct header {
	uint32_t magic;
	uint32_t nodes;
	uint32_t edges;
	uint32_t root;
};

static uint32_t *read_words(FILE *file, const char *path, size_t count)
{
	uint32_t *words = resize(NULL, count, sizeof(*words));

	if (fread(words, sizeof(*words), count, file) != count)
		die("%s: the file is cut short", path);
	return words;
}

static void read_roots(struct graph *g, FILE *file, uint32_t root)
{
	size_t room = 0;

	do {
		if (g->nr_roots == room) {
			room = 2 * room + 1;
			g->roots = resize(g->roots, room, sizeof(root));
		}
		g->roots[g->nr_roots++] = root;
	} while (fread(&root, sizeof(root), 1, file) == 1);
}

/* The peers trust their graph. */
static void validate(const struct graph *g, const char *path)
{
	for (uint32_t i = 0; i < g->nr_roots; i++)
		if (g->roots[i] >= g->nodes)
			die("%s: root %u is no node", path, i);
	if (g->offsets[0] || g->offsets[g->nodes] != g->edges)
		die("%s: the offsets do not span the slots", path);
	for (uint32_t node = 0; node < g->nodes; node++)
		if (g->offsets[node] > g->offsets[node + 1])
			die("%s: offset %u falls", path, node + 1);
	for (uint32_t slot = 0; slot < g->edges; slot++)
		if (g->slots[slot] >= g->nodes)
			die("%s: slot %u names no node", path, slot);
}

void graph_read(struct graph *g, const char *path)
{
	FILE *file = fopen(path, "rb");
	struct header head;

	if (!file)
		die("%s: %s", path, strerror(errno));
	if (fread(&head, sizeof(head), 1, file) != 1 || head.magic != MAGIC)
		die("%s: not a graph file of the benchmark", path);
	*g = (struct graph){
		.name = basename(path),
		.nodes = head.nodes,
		.edges = head.edges,
	};
	g->offsets = read_words(file, path, (size_t)g->nodes + 1);
	g->slots = read_words(file, path, g->edges);
	read_roots(g, file, head.root);
	fclose(file);
	validate(g, path);
}

void graph_write(const struct graph *g, const char *path)
{
	struct header head = { MAGIC, g->nodes, g->edges, g->roots[0] };
	FILE *file = fopen(path, "wb");

	if (!file)
		die("%s: %s", path, strerror(errno));
	fwrite(&head, sizeof(head), 1, file);
	fwrite(g->offsets, sizeof(*g->offsets), (size_t)g->nodes + 1, file);
	fwrite(g->slots, sizeof(*g->slots), g->edges, file);
	fwrite(g->roots + 1, sizeof(*g->roots), g->nr_roots - 1, file);
	if (ferror(file) || fclose(file))
		die("%s: %s", path, strerror(errno));
}

void graph_free(struct graph *g)
{
	free(g->offsets);
	free(g->slots);
	free(g->roots);
}
