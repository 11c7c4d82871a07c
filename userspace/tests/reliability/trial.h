/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What the trials share. They use the ioctls directly and take nothing from the
 * module but its public header, so that they cannot inherit its mistakes.
 */
#ifndef TRIAL_H
#define TRIAL_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

/* Padding is where a struct would leak the kernel's stack. */
#pragma GCC diagnostic push
#pragma GCC diagnostic error "-Wpadded"
#include "uapi/swmark.h"
#pragma GCC diagnostic pop

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define PAGE 4096
#define DEVICE "/dev/swmark"
#define LAST_MARKER SWMARK_MARKER_LANES

/* The trials. Each starts without the module; main.c says what @size counts. */
void trial_calls(uint32_t size);
void trial_churn(uint32_t size);
void trial_fragments(uint32_t size);
void trial_parameters(uint32_t size);
void trial_failed_copies(uint32_t size);
void trial_failed_allocations(uint32_t size);
void trial_leaks(uint32_t size);
void trial_shared_file(uint32_t size);
void trial_shared_dynamic(uint32_t size);
void trial_scribbler(uint32_t size);
void trial_rmmod(uint32_t size);
void trial_descriptors(uint32_t size);
void trial_changed_lists(uint32_t size);
void trial_stalls(uint32_t size);
void trial_stalls_dynamic(uint32_t size);
void trial_kill_held(uint32_t size);
void trial_kill_mark(uint32_t size);
void trial_kill_load(uint32_t size);
void trial_kill_anywhere(uint32_t size);
void trial_kill_search(uint32_t size);
void trial_kill_dynamic(uint32_t size);
void trial_fdinfo(uint32_t size);
void trial_signals(uint32_t size);
void trial_leftovers(uint32_t size);
void trial_traces(uint32_t size);
void trial_outputs(uint32_t size);
void trial_shapes(uint32_t size);
void trial_large(uint32_t size);

/* support.c */

#define check(condition)         \
	((condition) ? (void)0 : \
		       fail("%s:%d: %s", __FILE__, __LINE__, #condition))
#define check_equal(got, want) \
	__check_equal(got, want, __FILE__, __LINE__, #got)
/* For a system call that returns -1 and sets errno. */
#define must(result) __must(result, __FILE__, __LINE__, #result)

extern uint64_t seed;

#define PRINTF(n) __attribute__((format(printf, n, n + 1)))
_Noreturn void fail(const char *format, ...) PRINTF(1);
void doing(const char *format, ...) PRINTF(1);
void say(const char *format, ...) PRINTF(1);
void write_file(const char *path, const char *format, ...) PRINTF(2);
void __check_equal(int64_t got, int64_t want, const char *file, int line,
		   const char *text);
long __must(long result, const char *file, int line, const char *text);
uint64_t read_number(const char *path);
void seed_thread(uint32_t stream);
uint32_t below(uint32_t limit);
bool one_in(uint32_t n);
void *zeroed(size_t count, size_t size);
void *map_shared(size_t bytes);
uint64_t now_ns(void);
void pin_to_cpu(int cpu);
void become_urgent(void);
void await_blocked(pid_t child);
void reap(pid_t child, int signal);

static inline uint64_t address(const volatile void *pointer)
{
	return (uintptr_t)pointer;
}

/* graph.c */

struct graph {
	uint32_t nodes;
	uint32_t edges;
	uint32_t *offsets;
	uint32_t *slots;
};

struct query {
	uint32_t marker;
	uint32_t nr_roots;
	uint32_t nr_stops;
	const uint32_t *roots;
	const uint32_t *stops;
};

static inline size_t bitmap_bytes(const struct graph *g)
{
	return SWMARK_BITMAP_WORDS(g->nodes) * sizeof(uint64_t);
}

static inline bool is_set(const uint64_t *bitmap, uint32_t node)
{
	return bitmap[node / 64] >> node % 64 & 1;
}

struct graph graph_new(uint32_t nodes, uint32_t edges);
struct graph graph_copy(const struct graph *g);
struct graph graph_ladder(uint32_t nodes, uint32_t stride);
struct query from_node_zero(uint32_t marker);
struct swmark_edit *graph_as_edits(const struct graph *g);
void graph_free(struct graph *g);
bool graph_equal(const struct graph *a, const struct graph *b);
uint64_t *graph_reach(const struct graph *g, const struct query *q,
		      uint32_t *count);
bool graph_on_cycle(const struct graph *g, const struct query *q,
		    uint32_t node);
bool graph_has_cycle(const struct graph *g, const struct query *q);
uint32_t graph_sweep(struct graph *g, const uint64_t *marks, uint32_t *freed);
uint64_t graph_pool_bytes(uint32_t nodes, uint32_t edges);
uint64_t pool_round(uint64_t bytes);
uint64_t linear_steps(const struct graph *g, const struct query *q);

/* device.c. Functions that return an int return 0 or a positive errno. */

int try_insmod(const char *parameters);
int try_rmmod(void);
void insmod(uint32_t nodes, uint32_t edges);
bool module_loaded(void);
void set_slice_steps(uint32_t steps);
uint64_t counter(const char *name);
uint64_t held_bytes(int fd);
void expect_empty_pool(void);
int open_device(void);
int call(int fd, uint32_t command, void *arg);
struct swmark_ioc_info get_info(int fd);
struct swmark_ioc_load load_request(const struct graph *g);
struct swmark_ioc_mark mark_request(const struct graph *g,
				    const struct query *q, uint64_t *bitmap);
int load(int fd, const struct graph *g);
int unload(int fd);
int update(int fd, const struct swmark_edit *edits, uint32_t count);
int sweep(int fd, uint32_t *freed, uint32_t *count);
int read_back(int fd, struct graph *room);
void expect_graph(int fd, const struct graph *g);
void expect_bitmap(const struct graph *g, const struct query *q,
		   const uint64_t *bitmap, uint32_t marked);
struct swmark_result expect_marks(int fd, const struct graph *g,
				  const struct query *q);
void expect_no_marks(int fd);
void expect_service_on(int fd);
void expect_service(void);

#endif /* TRIAL_H */
