/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The parts of the benchmark of dynamic graphs. Each prints a Markdown table. */
#ifndef BENCH_DYNAMIC_PARTS_H
#define BENCH_DYNAMIC_PARTS_H

#include "../../tests/support/util.h"
#include "../shapes.h"
#include "libswmark.h"

struct settings {
	enum swmark_backend
		backend; /* of the wait; the rest runs in the process */
	uint32_t shrink; /* the large graphs have 2^shrink times fewer nodes */
};

void build_shape(struct graph *g, const char *name, uint32_t scale);
double percentile(double *values, size_t count, uint32_t percent);

void measure_marking(const struct settings *settings);
void measure_changes(const struct settings *settings);
void measure_search(const struct settings *settings);
void measure_memory(const struct settings *settings);
void measure_wait(const struct settings *settings);

#endif /* BENCH_DYNAMIC_PARTS_H */
