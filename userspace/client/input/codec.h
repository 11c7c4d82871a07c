/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* gzip, xz and zstd behind one interface. */
#ifndef CLIENT_CODEC_H
#define CLIENT_CODEC_H

#include "base/span.h"

/* What a step works on. It advances @in and @out. */
struct flow {
	struct span in;
	bool last; /* nothing follows @in */
	char *out;
	size_t room;
	bool whole; /* the data may end here */
};

struct codec {
	const char *name;
	void *(*start)(void);
	/* Returns NULL, or what is wrong with the data. */
	const char *(*step)(void *state, struct flow *flow);
	void (*end)(void *state);
};

/* The codec for a file that opens with @start, or NULL. */
const struct codec *codec_find(struct span start);

#endif /* CLIENT_CODEC_H */
