/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Why a node is alive. */
#ifndef CLIENT_WHY_H
#define CLIENT_WHY_H

#include "question/question.h"

/*
 * A shortest path from a root to a goal that passes no stop node, for the caller
 * to free. It is empty if there is none.
 */
struct node_list shortest_path(const struct question *q);

#endif /* CLIENT_WHY_H */
