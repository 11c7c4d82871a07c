// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The buffer of decoded text, and its lines. */
#include <stdlib.h>

#include "base/memory.h"
#include "input/text.h"

#define RAW_BYTES (64U << 10)
#define MAX_LINE ((size_t)MAX_LINE_MIB << 20)

static const struct {
	size_t offset, len;
	const char *magic, *advice;
} containers[] = {
	{ 0, 4, "PK\3\4",
	  "a zip archive or a spreadsheet: unpack it, or save it as CSV" },
	{ 0, 4, "\xd0\xcf\x11\xe0", "a spreadsheet: save it as CSV" },
	{ 4, 6, "1AY&SY", "bzip2 data: pipe it through bzcat" },
	{ 0, 4, "\x04\x22\x4d\x18", "LZ4 data: pipe it through lz4cat" },
	{ 0, 4, "7z\xbc\xaf", "a 7-Zip archive: unpack it" },
	{ 257, 6, "ustar\0", "a tar archive: unpack it" },
	{ 257, 8, "ustar  \0", "a tar archive: unpack it" },
	{ 0, 5, "PAR1\x15", "a Parquet file: save it as CSV" },
};

static int refuse_container(const struct text *t)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(containers); i++)
		if (t->raw_len >= containers[i].offset + containers[i].len &&
		    !memcmp(t->raw + containers[i].offset, containers[i].magic,
			    containers[i].len))
			return fail_at(t->stream.name, 0, "this is %s",
				       containers[i].advice);
	return 0;
}

/* The number of the line that holds @at, which is not yet handed out. */
static uint64_t line_of(const struct text *t, const char *at)
{
	const char *from = t->buffer + t->next;

	return t->lines + 1 +
	       span_count((struct span){ from, at - from }, '\n');
}

static int read_raw(struct text *t)
{
	ssize_t got = stream_read(&t->stream, t->raw + t->raw_len,
				  RAW_BYTES - t->raw_len);

	if (got < 0)
		return -1;
	t->raw_len += got;
	t->ended = t->raw_len < RAW_BYTES;
	return 0;
}

static int decode_raw(struct text *t)
{
	struct span raw = { t->raw, t->raw_len };
	struct decoder *d = &t->decoder;

	t->buffer =
		xgrow(t->buffer, &t->room, t->end + raw.len * DECODE_GROWTH, 1);
	t->end += decode(d, &raw, t->ended, t->buffer + t->end);
	if (d->fault)
		return fail_at(t->stream.name, line_of(t, t->buffer + t->end),
			       "%s", d->fault);
	if (d->legacy && !t->warned) {
		warn_at(t->stream.name, line_of(t, d->legacy),
			"this is not UTF-8, so it is read as Windows-1252; pipe any other encoding through iconv");
		t->warned = true;
	}
	memmove(t->raw, raw.at, raw.len);
	t->raw_len = raw.len;
	return 0;
}

/* Drops the text before the latest line, and adds some at the end. */
static int fill(struct text *t)
{
	if (t->start) {
		memmove(t->buffer, t->buffer + t->start, t->end - t->start);
		t->next -= t->start;
		t->end -= t->start;
		t->start = 0;
	}
	return read_raw(t) ?: decode_raw(t);
}

int text_open(struct text *t, const char *path)
{
	*t = (struct text){ .raw = xrealloc(NULL, RAW_BYTES, 1) };
	if (stream_open(&t->stream, path) || read_raw(t) || refuse_container(t))
		return -1;
	decoder_init(&t->decoder, (struct span){ t->raw, t->raw_len });
	return decode_raw(t);
}

void text_close(struct text *t)
{
	stream_close(&t->stream);
	free(t->raw);
	free(t->buffer);
}

int text_extend(struct text *t, struct span *line)
{
	size_t seen = 0, stop;
	const char *end;

	for (;;) {
		end = memchr(t->buffer + t->next + seen, '\n',
			     t->end - t->next - seen);
		stop = end ? (size_t)(end - t->buffer) : t->end;
		if (stop - t->start > MAX_LINE)
			return text_fail(
				t,
				"the line is longer than the limit of %d MiB",
				MAX_LINE_MIB);
		if (end || t->ended)
			break;
		seen = t->end - t->next;
		if (fill(t))
			return -1;
	}
	if (t->next == t->end)
		return 0;
	*line = (struct span){ t->buffer + t->start, stop - t->start };
	t->next = stop + !!end;
	t->lines++;
	return 1;
}

int text_line(struct text *t, struct span *line)
{
	t->start = t->next;
	t->line = t->lines + 1;
	return text_extend(t, line);
}

int text_skip(struct text *t, uint64_t lines)
{
	struct span line;
	int got = 1;

	while (got > 0 && lines--)
		got = text_line(t, &line);
	return got < 0 ? -1 : 0;
}

/* Makes @bytes of text ready to be handed out, or all that are left. */
static int gather(struct text *t, size_t bytes)
{
	t->start = t->next;
	t->line = t->lines + 1;
	while (t->end - t->next < bytes && !t->ended)
		if (fill(t))
			return -1;
	return 0;
}

int text_bytes(struct text *t, struct span *bytes, size_t most)
{
	if (gather(t, 1))
		return -1;
	*bytes = (struct span){ t->buffer + t->next, t->end - t->next };
	if (bytes->len > most)
		bytes->len = most;
	t->lines = line_of(t, bytes->at + bytes->len) - 1;
	t->next += bytes->len;
	return bytes->len > 0;
}

int text_feed(struct text *t, struct span *bytes, size_t *stalled)
{
	size_t most = MAX_LINE + 1 - *stalled;
	int got;

	if (gather(t, *stalled < most ? *stalled : most))
		return -1;
	if (*stalled > MAX_LINE)
		return text_fail(t,
				 "a value is longer than the limit of %d MiB",
				 MAX_LINE_MIB);
	got = text_bytes(t, bytes, most);
	if (got > 0)
		*stalled += bytes->len;
	return got;
}

int text_opening(struct text *t, struct span *start, size_t bytes)
{
	const char *end;

	if (gather(t, bytes))
		return -1;
	*start = (struct span){ t->buffer + t->next, t->end - t->next };
	end = memrchr(start->at, '\n', start->len);
	if (!t->ended && end && end > start->at + bytes / 2)
		start->len = end + 1 - start->at;
	return 0;
}

int text_peek(struct text *t, struct span *lines, size_t bytes)
{
	uint64_t count = t->lines;
	const char *end;
	int got;

	/* However long the first line is, this brings all of it in. */
	got = text_line(t, lines);
	t->next = t->start;
	t->lines = count;
	if (got < 0 || gather(t, bytes))
		return -1;
	*lines = (struct span){ t->buffer + t->next, t->end - t->next };
	if (t->ended)
		return 0;
	end = memrchr(lines->at, '\n', lines->len);
	lines->len = end + 1 - lines->at;
	return 1;
}
