/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What a kernel engineer would write in place of a dynamic graph: objects from
 * malloc() that hold lists of edges, and a worklist threaded through them.
 */
#ifndef BENCH_DYNAMIC_PEER_H
#define BENCH_DYNAMIC_PEER_H

#include <stdint.h>

struct object;
struct reference;

struct object *peer_add(uint64_t cookie);
struct reference *peer_link(struct object *from, struct object *to);
void peer_unlink(struct reference *edge);
uint32_t peer_mark(struct object *root);
void peer_free(struct object *object);

#endif /* BENCH_DYNAMIC_PEER_H */
