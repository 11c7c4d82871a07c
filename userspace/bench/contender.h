/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A contender is a marker of swmark's or a peer. Each is measured in a process
 * of its own, which it leaves to clean up after it.
 */
#ifndef BENCH_CONTENDER_H
#define BENCH_CONTENDER_H

#include "../tests/support/graph.h"
#include "libswmark.h"

/* One contender on one graph. */
struct trial {
	const struct graph *g;
	const char *name;
	enum swmark_backend backend;
	uint64_t *marks; /* receives the answer */

	/* The contender sets those of these that it has. */
	void *work;
	uint64_t work_bytes; /* beside the graph and one mark a node */
	uint64_t steps;
	uint64_t slices;
};

/**
 * struct contender - how to run one
 * @name: the name of a peer
 * @prepare: does all that is not timed; false if the graph does not suit it
 * @mark: clears the marks and marks; returns the nanoseconds that it took
 * @time_slices: marks, and stores the times of the first slices; may be NULL
 * @intact: says whether the graph is as it was; NULL if it is only read
 * @once: only the first mark after @prepare is the one to measure
 * @may_keep: unreachable nodes that it may mark, if it is not exact by design
 */
struct contender {
	const char *name;
	bool (*prepare)(struct trial *t);
	uint64_t (*mark)(struct trial *t);
	void (*time_slices)(struct trial *t, uint32_t *ns, uint32_t count);
	bool (*intact)(struct trial *t);
	bool once;
	uint32_t may_keep;
};

extern const struct contender peer_stack, peer_queue, peer_grey, peer_rescan;
extern const struct contender peer_bdwgc, peer_bdwgc_first, peer_bdwgc_default;

/* Any marker of the library: the one that the trial names. */
extern const struct contender library_marker;

#endif /* BENCH_CONTENDER_H */
