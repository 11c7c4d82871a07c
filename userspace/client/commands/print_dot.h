/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The answer of swmark mark as a picture. */
#ifndef CLIENT_PRINT_DOT_H
#define CLIENT_PRINT_DOT_H

#include "question/question.h"

/* The edges along @path, which may be empty, stand out. */
void print_dot(const struct question *q, const uint64_t *marks,
	       const struct node_list *path);

#endif /* CLIENT_PRINT_DOT_H */
