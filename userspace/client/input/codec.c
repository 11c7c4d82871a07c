// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The calls of zlib, liblzma and libzstd. */
#define ZLIB_CONST
#include <lzma.h>
#include <stdlib.h>
#include <zlib.h>
#include <zstd.h>

#include "base/memory.h"
#include "input/codec.h"

/* A header may ask for a window of any size. This allows 1 GiB. */
#define WINDOW_LOG 30

static void advance(struct flow *flow, size_t in_left, size_t room_left)
{
	flow->in = span_from(flow->in, flow->in.len - in_left);
	flow->out += flow->room - room_left;
	flow->room = room_left;
}

static void *gzip_start(void)
{
	z_stream *z = xcalloc(1, sizeof(*z));

	if (inflateInit2(z, 16 + MAX_WBITS) != Z_OK)
		out_of_memory();
	return z;
}

static const char *gzip_step(void *state, struct flow *flow)
{
	z_stream *z = state;
	int status;

	/* After a member comes another, padding or the end. */
	if (flow->whole) {
		while (flow->in.len && !flow->in.at[0])
			flow->in = span_from(flow->in, 1);
		if (!flow->in.len)
			return NULL;
		inflateReset(z);
	}
	z->next_in = (const Bytef *)flow->in.at;
	z->avail_in = flow->in.len;
	z->next_out = (Bytef *)flow->out;
	z->avail_out = flow->room;
	status = inflate(z, Z_NO_FLUSH);
	advance(flow, z->avail_in, z->avail_out);
	flow->whole = status == Z_STREAM_END;
	if (flow->whole || status == Z_OK || status == Z_BUF_ERROR)
		return NULL;
	return z->msg ?: zError(status);
}

static void gzip_end(void *state)
{
	inflateEnd(state);
	free(state);
}

static void *xz_start(void)
{
	lzma_stream *x = xcalloc(1, sizeof(*x));

	/* The decoder needs a little beside its window. */
	if (lzma_stream_decoder(x, (1U << WINDOW_LOG) + (1U << 20),
				LZMA_CONCATENATED) != LZMA_OK)
		out_of_memory();
	return x;
}

static const char *xz_step(void *state, struct flow *flow)
{
	lzma_stream *x = state;
	lzma_ret status;

	if (flow->whole)
		return NULL;
	x->next_in = (const uint8_t *)flow->in.at;
	x->avail_in = flow->in.len;
	x->next_out = (uint8_t *)flow->out;
	x->avail_out = flow->room;
	status = lzma_code(x, flow->last ? LZMA_FINISH : LZMA_RUN);
	advance(flow, x->avail_in, x->avail_out);
	flow->whole = status == LZMA_STREAM_END;
	if (flow->whole || status == LZMA_OK || status == LZMA_BUF_ERROR)
		return NULL;
	if (status == LZMA_MEMLIMIT_ERROR || status == LZMA_MEM_ERROR)
		return "it needs too much memory";
	return "it is damaged";
}

static void xz_end(void *state)
{
	lzma_end(state);
	free(state);
}

static void *zstd_start(void)
{
	ZSTD_DCtx *z = ZSTD_createDCtx();

	if (!z)
		out_of_memory();
	ZSTD_DCtx_setParameter(z, ZSTD_d_windowLogMax, WINDOW_LOG);
	return z;
}

static const char *zstd_step(void *state, struct flow *flow)
{
	ZSTD_inBuffer in = { flow->in.at, flow->in.len, 0 };
	ZSTD_outBuffer out = { flow->out, flow->room, 0 };
	size_t status;

	if (flow->whole && !flow->in.len)
		return NULL;
	status = ZSTD_decompressStream(state, &out, &in);
	if (ZSTD_isError(status))
		return ZSTD_getErrorName(status);
	advance(flow, in.size - in.pos, out.size - out.pos);
	flow->whole = !status;
	return NULL;
}

static void zstd_end(void *state)
{
	ZSTD_freeDCtx(state);
}

static const struct codec gzip = { "gzip", gzip_start, gzip_step, gzip_end };
static const struct codec xz = { "xz", xz_start, xz_step, xz_end };
static const struct codec zstd = { "zstd", zstd_start, zstd_step, zstd_end };

const struct codec *codec_find(struct span start)
{
	if (start.len >= 2 && !memcmp(start.at, "\x1f\x8b", 2))
		return &gzip;
	if (start.len < 4)
		return NULL;
	if (!memcmp(start.at, "\3757zX", 4))
		return &xz;
	/* The second is any of the 16 skippable frames; pzstd opens with one. */
	if (!memcmp(start.at, "\x28\xb5\x2f\xfd", 4) ||
	    ((start.at[0] & 0xf0) == 0x50 &&
	     !memcmp(start.at + 1, "\x2a\x4d\x18", 3)))
		return &zstd;
	return NULL;
}
