/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The bytes of a file or a pipe, decompressed if need be. */
#ifndef CLIENT_STREAM_H
#define CLIENT_STREAM_H

#include <sys/types.h>

#include "input/codec.h"

struct stream {
	const char *name; /* for messages */
	int fd;
	uint64_t bytes, total; /* read so far, and in the file or 0 */
	char *buffer;
	struct flow flow;
	const struct codec *codec;
	void *state;
};

/* The @path "-" is standard input. Close the stream after a failure too. */
int stream_open(struct stream *s, const char *path);
void stream_close(struct stream *s);

/* Returns the bytes read, which are fewer than @size only at the end, or -1. */
ssize_t stream_read(struct stream *s, char *to, size_t size);

#endif /* CLIENT_STREAM_H */
