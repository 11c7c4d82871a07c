// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <string.h>

#include "dynamic.h"

/* A head, 41 bytes for each group of 64 nodes, 16 a node and 12 an edge. */
uint64_t dynamic_pool_bytes(uint32_t nodes, uint32_t edges)
{
	return pool_round(512 + 41 * SWMARK_BITMAP_WORDS(nodes) +
			  UINT64_C(16) * nodes + UINT64_C(12) * edges);
}

int create(int fd, uint32_t nodes, uint32_t edges)
{
	struct swmark_ioc_create arg = { .nodes = nodes, .edges = edges };

	return call(fd, SWMARK_IOC_CREATE, &arg);
}

int apply(int fd, struct swmark_change *changes, uint32_t count)
{
	struct swmark_ioc_apply arg = { 0, count, address(changes) };
	int err = call(fd, SWMARK_IOC_APPLY, &arg);

	check(err ? arg.nr_changes < count : arg.nr_changes == count);
	return err;
}

struct swmark_usage usage(int fd)
{
	struct swmark_ioc_apply arg = {};

	check_equal(call(fd, SWMARK_IOC_APPLY, &arg), 0);
	return arg.usage;
}

uint32_t add_node(int fd, uint64_t cookie)
{
	struct swmark_change change = { SWMARK_ADD, .cookie = cookie };

	check_equal(apply(fd, &change, 1), 0);
	return change.node;
}

uint32_t add_edge(int fd, uint32_t from, uint32_t to)
{
	struct swmark_change change = { SWMARK_LINK, from, to };

	check_equal(apply(fd, &change, 1), 0);
	return change.edge;
}

void remove_edge(int fd, uint32_t edge)
{
	struct swmark_change change = { SWMARK_UNLINK, .edge = edge };

	check_equal(apply(fd, &change, 1), 0);
}

/* @fd holds no graph. */
struct chain chain_new(int fd, uint32_t length, uint32_t garbage)
{
	uint32_t total = length + garbage, i;
	struct swmark_change *changes = zeroed(total, sizeof(*changes));
	struct chain c = { fd, length, garbage,
			   zeroed(length, sizeof(*c.nodes)),
			   zeroed(total + 1, sizeof(bool)) };

	check_equal(create(fd, total + SPARE, length + SPARE), 0);
	for (i = 0; i < total; i++)
		changes[i] =
			(struct swmark_change){ SWMARK_ADD, .cookie = i + 1 };
	check_equal(apply(fd, changes, total), 0);

	for (i = 0; i + 1 < length; i++) {
		changes[i].op = SWMARK_LINK;
		changes[i].target = changes[i + 1].node;
	}
	check_equal(apply(fd, changes, length - 1), 0);
	for (i = 0; i < length; i++)
		c.nodes[i] = (struct swmark_node){ i + 1, changes[i].node,
						   changes[i].edge };
	c.nodes[length - 1].edge = SWMARK_NIL;

	for (i = 1; i < total; i++)
		changes[i].op = SWMARK_UNPIN;
	check_equal(apply(fd, changes + 1, total - 1), 0);
	free(changes);
	return c;
}

void chain_free(struct chain *c)
{
	free(c->nodes);
	free(c->reported);
}

struct swmark_ioc_path path_request(const struct chain *c,
				    struct swmark_node *path)
{
	return (struct swmark_ioc_path){ 0, c->nodes[0].node,
					 c->nodes[c->length - 1].node,
					 c->length, address(path) };
}

struct swmark_ioc_collect collect_request(struct swmark_node *dead,
					  uint32_t room)
{
	return (struct swmark_ioc_collect){ 0, room, address(dead),
					    UINT64_MAX };
}

void expect_chain(const struct chain *c)
{
	struct swmark_node *path = zeroed(c->length, sizeof(*path));
	struct swmark_ioc_path arg = path_request(c, path);

	check_equal(call(c->fd, SWMARK_IOC_PATH, &arg), 0);
	check_equal(arg.length, c->length);
	check(!memcmp(path, c->nodes, c->length * sizeof(*path)));
	free(path);
}

/* Each must be garbage, and new. A cookie of 0 ends the list before @room. */
void note_dead(struct chain *c, const struct swmark_node *dead, uint32_t room)
{
	for (; room && dead->cookie; room--, dead++) {
		check(dead->cookie > c->length);
		check(dead->cookie <= c->length + c->garbage);
		check(!c->reported[dead->cookie]);
		c->reported[dead->cookie] = true;
		c->nr_reported++;
	}
}

/* Runs a whole collection if none is under way. */
void finish_collection(struct chain *c)
{
	struct swmark_node dead[1000];
	struct swmark_ioc_collect arg = collect_request(dead, ARRAY_SIZE(dead));

	do {
		check_equal(call(c->fd, SWMARK_IOC_COLLECT, &arg), 0);
		note_dead(c, dead, arg.result.nr_dead);
	} while (!arg.result.done);
}

/*
 * Demands that a collection leaves just the list, and returns how much of the
 * garbage has gone without a report.
 */
uint32_t count_lost(struct chain *c)
{
	finish_collection(c);
	check_equal(usage(c->fd).nodes, c->length);
	check_equal(usage(c->fd).edges, c->length - 1);
	expect_chain(c);
	return c->garbage - c->nr_reported;
}
