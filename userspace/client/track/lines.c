// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/report.h"
#include "input/codec.h"
#include "track/lines.h"

#define UTF8_BOM "\xef\xbb\xbf"

int lines_open(struct lines *l, const char *path)
{
	*l = (struct lines){ .name = path, .buffer = xcalloc(LINE_BYTES, 1) };
	l->rest.at = l->buffer;
	if (strcmp(path, "-")) {
		l->fd = open(path, O_RDONLY | O_CLOEXEC);
	} else {
		l->name = "standard input";
		l->fd = dup(STDIN_FILENO);
	}
	return l->fd < 0 ? fail_at(l->name, 0, "%s", strerror(errno)) : 0;
}

void lines_close(struct lines *l)
{
	if (l->fd >= 0)
		close(l->fd);
	free(l->buffer);
}

/* One message for such a file is clearer than one for each of its lines. */
static int check_opening(const struct lines *l)
{
	const struct codec *codec = codec_find(l->rest);

	if (codec)
		return fail_at(l->name, 0, "unpack this with '%s -dc' first",
			       codec->name);
	if (span_starts(l->rest, "\xff\xfe") ||
	    span_starts(l->rest, "\xfe\xff"))
		return fail_at(l->name, 0,
			       "convert this with 'iconv -f utf-16' first");
	return 0;
}

int lines_wait(struct lines *l)
{
	struct pollfd readable = { .fd = l->fd, .events = POLLIN };
	size_t held = l->rest.len;
	ssize_t got;

	l->rest.at = memmove(l->buffer, l->rest.at, held);
	while ((got = read(l->fd, l->buffer + held, LINE_BYTES - held)) < 0) {
		if (errno != EAGAIN && errno != EINTR)
			return fail_at(l->name, 0, "%s", strerror(errno));
		poll(&readable, 1, -1);
	}
	l->rest.len += got;
	l->ended = !got;
	return l->number ? 0 : check_opening(l);
}

bool lines_next(struct lines *l, struct span *line)
{
	if (l->skipping) {
		l->skipping = !span_has(l->rest, '\n');
		span_line(&l->rest);
	}
	if (!l->rest.len ||
	    (!l->ended && l->rest.len < LINE_BYTES && !span_has(l->rest, '\n')))
		return false;

	*line = span_line(&l->rest);
	l->number++;
	l->skipping = line->len == LINE_BYTES;
	if (l->skipping)
		return true;
	if (l->number == 1 && span_starts(*line, UTF8_BOM))
		*line = span_from(*line, strlen(UTF8_BOM));
	if (line->len && line->at[line->len - 1] == '\r')
		line->len--;
	return true;
}
