/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Timing one contender on one graph, and checking its answers. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "contender.h"

#define MAX_REPEATS 1000

struct method {
	enum swmark_backend backend;
	uint32_t repeats; /* mark at most this often */
	double budget; /* seconds of marking after which no repeat starts */
	double limit; /* seconds after which a mark is given up */
	bool slices; /* mark once more, to time each slice */
};

enum outcome {
	OUTCOME_FAILED, /* it crashed, or said why on standard error */
	OUTCOME_OK,
	OUTCOME_WRONG, /* wrong marks, or a changed graph */
	OUTCOME_TIMEOUT,
	OUTCOME_UNSUITED,
};

struct measurement {
	enum outcome outcome;
	uint32_t runs;
	uint64_t best_ns;
	uint64_t median_ns;
	uint64_t steps;
	uint64_t slices;
	uint64_t work_bytes;
	uint32_t slice_ns[4]; /* the percentiles 50, 99, 99.9 and 100 */
};

uint64_t *reachable(const struct graph *g);
struct measurement measure(const struct contender *c, const char *name,
			   const struct graph *g, const uint64_t *answer,
			   const struct method *method);

#endif /* BENCH_MEASURE_H */
