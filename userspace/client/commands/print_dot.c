// SPDX-License-Identifier: GPL-2.0 OR MIT
/* --print dot: the file's graph, with the answer in its colours. */
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "commands/print_dot.h"
#include "libswmark.h"

enum role { UNMARKED, MARKED, ROOT, STOP };

/* Outlines differ as well as colours, for print and for the colour-blind. */
static const char *const looks[] = {
	[UNMARKED] =
		"class=unmarked, style=dashed, color=gray50, fontcolor=gray40",
	[MARKED] = "class=marked, style=filled, fillcolor=lightblue",
	[ROOT] = "class=root, style=filled, fillcolor=gold, peripheries=2",
	[STOP] = "class=stop, style=filled, fillcolor=salmon, shape=octagon",
};

static void print_node(const struct graph *g, uint32_t node, enum role role)
{
	struct name_buffer buffer;
	struct span name = names_get(&g->names, node, &buffer);

	putchar('\t');
	put_dot_id(stdout, name);
	printf(" [%s", looks[role]);
	if (needs_dot_label(name)) {
		fputs(", label=", stdout);
		put_dot_label(stdout, name);
	}
	puts("];");
}

/* @places has each node's place on the path, from 1, or 0. */
static bool is_step(const uint32_t *places, uint32_t from, uint32_t to)
{
	return places[from] && places[to] == places[from] + 1;
}

static void print_edge(const struct graph *g, uint32_t from, uint32_t to,
		       const uint64_t *marks, const uint32_t *places)
{
	bool followed = swmark_is_marked(marks, from) &&
			swmark_is_marked(marks, to);
	struct name_buffer buffer;

	if (g->undirected && from > to)
		return;
	putchar('\t');
	put_dot_id(stdout,
		   names_get(&g->names, g->reversed ? to : from, &buffer));
	fputs(g->undirected ? " -- " : " -> ", stdout);
	put_dot_id(stdout,
		   names_get(&g->names, g->reversed ? from : to, &buffer));
	if (is_step(places, from, to) ||
	    (g->undirected && is_step(places, to, from)))
		puts(" [class=path, color=red, penwidth=3];");
	else
		puts(followed ? ";" : " [style=dashed, color=gray50];");
}

void print_dot(const struct question *q, const uint64_t *marks,
	       const struct node_list *path)
{
	const struct graph *g = &q->graph;
	uint8_t *roles = xcalloc(g->nodes, sizeof(*roles));
	uint32_t *places = xcalloc(g->nodes, sizeof(*places));
	uint32_t node;
	size_t i;

	for (node = 0; node < g->nodes; node++)
		roles[node] = swmark_is_marked(marks, node) ? MARKED : UNMARKED;
	for (i = 0; i < q->roots.count; i++)
		roles[q->roots.at[i]] = ROOT;
	for (i = 0; i < q->stops.count; i++)
		roles[q->stops.at[i]] = STOP;
	for (i = 0; i < path->count; i++)
		places[path->at[i]] = i + 1;

	puts(g->undirected ? "graph swmark {" : "digraph swmark {");
	for (node = 0; node < g->nodes && !ferror(stdout); node++)
		print_node(g, node, roles[node]);
	for (node = 0; node < g->nodes && !ferror(stdout); node++)
		for (i = g->offsets[node]; i < g->offsets[node + 1]; i++)
			print_edge(g, node, g->slots[i], marks, places);
	puts("}");
	free(roles);
	free(places);
}
