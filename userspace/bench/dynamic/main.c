// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The benchmark of dynamic graphs. docs/dynamic.md describes its method. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "parts.h"

static const struct part {
	const char *name;
	void (*measure)(const struct settings *settings);
} parts[] = {
	{ "marking", measure_marking }, { "changes", measure_changes },
	{ "search", measure_search },	{ "memory", measure_memory },
	{ "wait", measure_wait },
};

/* "random3" is the first three edges of each node of "random8". */
void build_shape(struct graph *g, const char *name, uint32_t scale)
{
	bool three = !strcmp(name, "random3");
	const struct shape *shape = shapes;

	while (strcmp(shape->name, three ? "random8" : name))
		shape++;
	shape_build(g, shape, 1U << scale, 1);
	if (!three)
		return;
	g->edges = 3 * g->nodes;
	for (uint32_t i = 0; i < g->edges; i++)
		g->slots[i] = g->slots[i / 3 * 8 + i % 3];
	for (uint32_t node = 0; node <= g->nodes; node++)
		g->offsets[node] = 3 * node;
}

static int compare(const void *a, const void *b)
{
	const double *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

double percentile(double *values, size_t count, uint32_t percent)
{
	qsort(values, count, sizeof(*values), compare);
	return values[count * percent / 100];
}

int main(int argc, char **argv)
{
	struct settings settings = { .backend = SWMARK_LOCAL };
	const char *only = NULL;
	bool found = false;

	for (int i = 1; i < argc; i++) {
		if (!strcmp(argv[i], "--quick"))
			settings.shrink = 8;
		else if (!strcmp(argv[i], "--kernel"))
			settings.backend = SWMARK_KERNEL;
		else
			only = argv[i];
	}
	setlinebuf(stdout);
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		if (only && strcmp(only, parts[i].name))
			continue;
		parts[i].measure(&settings);
		putchar('\n');
		found = true;
	}
	if (!found)
		die("usage: [--quick] [--kernel] [marking|changes|search|memory|wait]");
	return 0;
}
