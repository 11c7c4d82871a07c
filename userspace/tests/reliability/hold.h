/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Holding an ioctl in a page fault, with userfaultfd, for as long as a trial
 * likes. That turns a race into a sequence, whatever the machine's speed.
 */
#ifndef HOLD_H
#define HOLD_H

#include <pthread.h>

#include "trial.h"

/* A held mark has taken so many slices of so many steps. */
#define HELD_SLICES (PAGE / sizeof(uint32_t))
#define HELD_SLICE_STEPS 4
/* A ladder of so many nodes keeps every marker busy beyond that. */
#define HELD_NODES 100000

struct hold {
	int uffd;
	uint8_t *pages; /* any of which may be armed */
	uint8_t *saved;
	size_t bytes;

	pthread_t thread; /* makes this call */
	int fd;
	uint32_t command;
	void *arg;
	int err;

	/* For hold_mark(). */
	struct swmark_ioc_mark mark;
	uint64_t *bitmap;
};

void hold_open(struct hold *h, size_t bytes);
void hold_arm(struct hold *h, size_t page);
void hold_call(struct hold *h, int fd, uint32_t command, void *arg);
void hold_wait(struct hold *h, size_t page);
void hold_release(struct hold *h, size_t page);
int hold_join(struct hold *h);
void hold_close(struct hold *h);

void hold_mark(struct hold *h, int fd, const struct graph *g,
	       const struct query *q);
int resume_mark(struct hold *h);
void finish_mark(struct hold *h, const struct graph *g, const struct query *q);
void abandon_mark(int fd, const struct graph *g, const struct query *q);

#endif /* HOLD_H */
