// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading a descriptor through a codec. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/report.h"
#include "input/stream.h"

#define BUFFER_BYTES (64U << 10)

static ssize_t read_fully(struct stream *s, char *to, size_t size)
{
	struct pollfd readable = { .fd = s->fd, .events = POLLIN };
	size_t done = 0;
	ssize_t got;

	while (done < size && !s->flow.last) {
		got = read(s->fd, to + done, size - done);
		if (got < 0 && errno == EAGAIN)
			poll(&readable, 1, -1);
		else if (got < 0 && errno != EINTR)
			return fail_at(s->name, 0, "%s", strerror(errno));
		if (got < 0)
			continue;
		s->flow.last = !got;
		done += got;
		s->bytes += got;
		if (got && !isatty(s->fd))
			progress(s->name, s->bytes, s->total);
	}
	return done;
}

static int refill(struct stream *s)
{
	ssize_t got = read_fully(s, s->buffer, BUFFER_BYTES);

	if (got < 0)
		return -1;
	s->flow.in = (struct span){ s->buffer, got };
	return 0;
}

int stream_open(struct stream *s, const char *path)
{
	bool standard = !strcmp(path, "-");
	struct stat st;

	*s = (struct stream){ .name = standard ? "standard input" : path };
	s->fd = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
	if (s->fd < 0)
		return fail_at(s->name, 0, "%s", strerror(errno));
	if (!fstat(s->fd, &st) && S_ISREG(st.st_mode))
		s->total = st.st_size;
	s->buffer = xrealloc(NULL, BUFFER_BYTES, 1);
	if (refill(s))
		return -1;
	s->codec = codec_find(s->flow.in);
	if (s->codec)
		s->state = s->codec->start();
	return 0;
}

void stream_close(struct stream *s)
{
	progress_end();
	if (s->codec)
		s->codec->end(s->state);
	if (s->fd >= 0)
		close(s->fd);
	free(s->buffer);
}

static ssize_t read_plain(struct stream *s, char *to, size_t size)
{
	size_t held = s->flow.in.len < size ? s->flow.in.len : size;
	ssize_t got;

	memcpy(to, s->flow.in.at, held);
	s->flow.in = span_from(s->flow.in, held);
	got = read_fully(s, to + held, size - held);
	return got < 0 ? -1 : (ssize_t)held + got;
}

ssize_t stream_read(struct stream *s, char *to, size_t size)
{
	struct flow *flow = &s->flow;
	const char *fault;
	size_t room;

	if (!s->codec)
		return read_plain(s, to, size);
	flow->out = to;
	flow->room = size;
	while (flow->room) {
		if (!flow->in.len && refill(s))
			return -1;
		room = flow->room;
		fault = s->codec->step(s->state, flow);
		if (fault)
			return fail_at(s->name, 0,
				       "cannot unpack the %s data: %s",
				       s->codec->name, fault);
		if (flow->room < room || flow->in.len || !flow->last)
			continue;
		if (flow->whole)
			break;
		return fail_at(s->name, 0, "the %s data is cut short",
			       s->codec->name);
	}
	return size - flow->room;
}
