/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Text that grows at its end. */
#ifndef CLIENT_BUFFER_H
#define CLIENT_BUFFER_H

#include "base/span.h"

/* All zero is empty. The owner frees @at. */
struct buffer {
	char *at;
	size_t len, room;
};

static inline struct span buffer_span(const struct buffer *b)
{
	return (struct span){ b->at ?: "", b->len };
}

void buffer_append(struct buffer *b, struct span s);

/* Appends @s and a NUL. buffer_next() takes such strings off @rest again. */
void buffer_push(struct buffer *b, struct span s);
struct span buffer_next(struct span *rest);

#endif /* CLIENT_BUFFER_H */
