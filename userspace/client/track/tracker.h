/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * A dynamic graph in the library, kept in step with its mirror. Answers and
 * messages come out in the order of the lines that caused them.
 */
#ifndef CLIENT_TRACK_TRACKER_H
#define CLIENT_TRACK_TRACKER_H

#include <stdio.h>

#include "base/report.h"
#include "libswmark.h"
#include "track/lines.h"
#include "track/mirror.h"

#define TRACKER_BATCH 1024

/* What a line asks for, in the mirror's terms. */
struct order {
	uint64_t line;
	struct node *node;
	struct node *target; /* or NULL */
	struct edge *new_edge; /* or NULL */
};

struct tracker {
	struct mirror mirror;
	bool collecting; /* a collection is under way */
	bool failed; /* something has gone wrong, so the exit status is 1 */
	bool over; /* the output or the backend has gone, so stop reading */

	/* The rest is private. */
	struct swmark *sw;
	const struct lines *input;
	void (*put)(FILE *out, struct span name);
	struct swmark_usage capacity;
	uint32_t nodes_taken; /* at most so many, once @adds have been made */
	struct swmark_node *found; /* dead nodes, or a path */
	size_t found_room;

	/* The batch of changes that have yet to be made. */
	struct swmark_change adds[TRACKER_BATCH];
	struct swmark_change changes[TRACKER_BATCH];
	struct order orders[TRACKER_BATCH]; /* one for each of @changes */
	uint32_t nr_adds, nr_changes;
};

/* Returns NULL after saying why. Messages name the latest line of @input. */
struct tracker *tracker_open(const struct lines *input, bool local,
			     uint32_t nodes, uint32_t edges);
void tracker_close(struct tracker *t);

/* Makes the changes that wait, and writes out all answers and messages. */
void tracker_flush(struct tracker *t);

/* Reports the latest line as bad. */
void tracker_refuse(struct tracker *t, const char *format, ...) PRINTF(2);

/* These print their answers, and report a line that cannot be carried out. */
void tracker_add(struct tracker *t, struct span new_name);
void tracker_pin(struct tracker *t, struct node *node, enum swmark_op op);
void tracker_link(struct tracker *t, struct node *from, struct node *to);
void tracker_unlink(struct tracker *t, struct node *from, struct node *to);
void tracker_path(struct tracker *t, struct node *from, struct node *to);

/* Takes at most @steps steps of one collection. */
void tracker_collect(struct tracker *t, uint64_t steps);

#endif /* CLIENT_TRACK_TRACKER_H */
