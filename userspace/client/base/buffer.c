// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Appending to a buffer, and reading its strings back. */
#include "base/buffer.h"
#include "base/memory.h"

void buffer_append(struct buffer *b, struct span s)
{
	b->at = xgrow(b->at, &b->room, b->len + s.len, 1);
	memcpy(b->at + b->len, s.at, s.len);
	b->len += s.len;
}

void buffer_push(struct buffer *b, struct span s)
{
	buffer_append(b, s);
	buffer_append(b, (struct span){ "", 1 });
}

struct span buffer_next(struct span *rest)
{
	struct span s = span_of(rest->at);

	*rest = span_from(*rest, s.len + 1);
	return s;
}
