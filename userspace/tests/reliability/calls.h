/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The generator of ioctls, and its model.
 *
 * A generator builds a call and, with each flaw that it puts in, tells refuse()
 * what the header promises for that flaw. A call without a flaw must succeed.
 * One with several must report one of them: the interface does not say which.
 */
#ifndef CALLS_H
#define CALLS_H

#include "model.h"

#define NR_COMMANDS (_IOC_NR(SWMARK_IOC_PATH) + 1)
/* No buffer of a call is larger. */
#define MAX_BUFFER (16 * PAGE)
/* What buffers and output fields hold before a call. */
#define FILL 0xa5

/* What the model knows of an open file. */
struct client {
	int fd;
	bool loaded;
	struct graph graph;
	uint64_t *marks; /* NULL unless a sweep is allowed */
	uint64_t serial; /* of those marks, or 0 if it was not asked for */
	uint64_t old_serial; /* of an earlier mark, or 0 */
	struct model *model; /* NULL unless it holds a dynamic graph */
};

/* What the model knows of the module. */
extern struct swmark_ioc_info module;
extern struct swmark_marker_info markers[LAST_MARKER];

/* calls.c */
void refresh_pool(void);
void forget_marks(struct client *c);
void forget_graph(struct client *c);
uint32_t edge_value(uint32_t limit);
uint32_t some_length(void);

/* calls_verdict.c */
enum direction { INPUT, OUTPUT };

struct buffer {
	uint64_t address; /* for the kernel, and maybe bad */
	void *data; /* for us */
};

void open_buffers(void);
struct buffer offer(enum direction direction, const void *data, size_t bytes);
struct buffer offer_short(size_t bytes);
struct buffer offer_spare(size_t bytes);
bool untouched(const void *data, size_t bytes);
void refuse(int err);
void allow(int err);
void refuse_with(int err, uint32_t kind, uint32_t index, uint64_t value);
void need_pool(uint64_t bytes);
void need_graph(const struct client *c);
uint32_t reserved_field(void);
uint32_t some_release(uint32_t command);
int attempt(const struct client *c, uint32_t command, void *arg);
void judge(uint32_t command, int err, const struct swmark_fault *reply);
int issue(const struct client *c, uint32_t command, void *arg,
	  struct swmark_fault *fault);
void report_outcomes(bool demand_all);

/* calls_graph.c, calls_mark.c and calls_dynamic.c */
uint32_t some_room(uint32_t count, bool wanted);
void call_load(struct client *c);
void call_read(struct client *c);
void call_unload(struct client *c);
void call_update(struct client *c);
void call_mark(struct client *c);
void call_sweep(struct client *c);
void call_create(struct client *c);
void call_apply(struct client *c);
void call_edges(struct client *c);
void call_collect(struct client *c);
void call_path(struct client *c);

#endif /* CALLS_H */
