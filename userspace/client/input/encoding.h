/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From a file's encoding and line endings to UTF-8 with line feeds. */
#ifndef CLIENT_ENCODING_H
#define CLIENT_ENCODING_H

#include "base/span.h"

/* The most bytes that one byte turns into. */
#define DECODE_GROWTH 3

struct decoder {
	uint32_t unit; /* 1 for UTF-8 and Windows-1252, 2 or 4 for UTF-16, -32 */
	bool big_endian;
	uint32_t previous; /* character */
	const char *legacy; /* in the output: the first Windows-1252 character */
	const char *fault; /* why decode() stopped for good, or NULL */
};

/* Chooses the encoding from the first bytes of a file. */
void decoder_init(struct decoder *d, struct span start);

/*
 * Moves text from @in to @out, and returns the bytes written. Unless this is
 * the @last of the file, part of a character may stay in @in.
 */
size_t decode(struct decoder *d, struct span *in, bool last, char *out);

#endif /* CLIENT_ENCODING_H */
