/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The ioctls of dynamic graphs, and one graph whose every answer is known. */
#ifndef DYNAMIC_H
#define DYNAMIC_H

#include "trial.h"

/* The most dead nodes that one slice hands out. */
#define SLICE_NODES 32
/* A chain's graph has room for so many more nodes, and as many edges. */
#define SPARE 64

/*
 * A list of nodes, of which only the first is pinned, and beside it some garbage.
 * The cookies count from 1, first along the list and then through the garbage.
 */
struct chain {
	int fd;
	uint32_t length;
	uint32_t garbage;
	struct swmark_node *nodes; /* as the path from end to end gives them */
	bool *reported; /* by cookie */
	uint32_t nr_reported;
};

uint64_t dynamic_pool_bytes(uint32_t nodes, uint32_t edges);
int create(int fd, uint32_t nodes, uint32_t edges);
int apply(int fd, struct swmark_change *changes, uint32_t count);
struct swmark_usage usage(int fd);

/* These fail the trial if the change is refused. */
uint32_t add_node(int fd, uint64_t cookie);
uint32_t add_edge(int fd, uint32_t from, uint32_t to);
void remove_edge(int fd, uint32_t edge);

struct chain chain_new(int fd, uint32_t length, uint32_t garbage);
void chain_free(struct chain *c);
struct swmark_ioc_path path_request(const struct chain *c,
				    struct swmark_node *path);
struct swmark_ioc_collect collect_request(struct swmark_node *dead,
					  uint32_t room);
void expect_chain(const struct chain *c);
void note_dead(struct chain *c, const struct swmark_node *dead, uint32_t room);
void finish_collection(struct chain *c);
uint32_t count_lost(struct chain *c);

#endif /* DYNAMIC_H */
