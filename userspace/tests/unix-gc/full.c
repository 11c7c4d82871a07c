// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A full graph refuses a send and changes nothing, unless it is full of garbage. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "trials.h"

/* A send of one socket reserves room for its receiver and a listener too. */
#define ROOM 3

static void expect(int err, int expected, const char *what)
{
	if (err != expected)
		die("%s: %s, and not %s", what, strerror(-err),
		    strerror(-expected));
}

/* Sends numbered messages with a new socket each, and returns how many fitted. */
static unsigned int fill(int via)
{
	struct rights message;

	for (unsigned int count = 0;; count++) {
		int fd = must(socket(AF_UNIX, SOCK_DGRAM, 0), "socket"), err;

		rights_init(&message, &fd, 1);
		message.byte = count;
		err = rights_send(via, &message, 0);
		close(fd);
		if (err) {
			expect(err, -ENOMEM, "a send to a full graph");
			return count;
		}
	}
}

static void receive_next(int from, uint8_t byte)
{
	struct rights message;

	expect(rights_receive(from, &message, 0), 0, "a receive");
	if (message.byte != byte || message.count != 1)
		die("message %u has changed", byte);
	close(message.fds[0]);
}

static void full_of_live_sockets(int type, unsigned int capacity)
{
	int buffer = 1 << 29, fds[2];
	struct rights message;
	unsigned int count;

	make_pair(type, fds);
	must(setsockopt(fds[0], SOL_SOCKET, SO_SNDBUFFORCE, &buffer,
			sizeof(buffer)),
	     "setsockopt");
	count = fill(fds[0]);
	/* An earlier trial that leaked a node or a reservation shows here too. */
	if (count != capacity - ROOM)
		die("%u sockets fit, and not %u", count, capacity - ROOM);
	expect(send_one(fds[0], STDIN_FILENO), 0,
	       "sending a file that is no socket");

	for (unsigned int i = 0; i < count; i++)
		receive_next(fds[1], i);
	receive_next(fds[1], 0);
	expect(rights_receive(fds[1], &message, 0), -EAGAIN, "an empty queue");

	/* This fails after it has reserved its room. */
	shutdown(fds[1], SHUT_RD);
	expect(send_one(fds[0], fds[0]), -EPIPE, "a send after a shutdown");
	close(fds[0]);
	close(fds[1]);
}

/* Closing a socket that is in flight frees nothing, and starts no collection. */
static void full_of_garbage(unsigned int capacity)
{
	int *fds = resize(NULL, capacity + 2, sizeof(*fds)), err = 0;
	unsigned int count;

	for (count = 0; !err && count < capacity; count += 2) {
		make_pair(SOCK_DGRAM, fds + count);
		err = send_one(fds[count], fds[count + 1]) ?:
			      send_one(fds[count + 1], fds[count]);
	}
	expect(err, -ENOMEM, "a send to a full graph");
	for (unsigned int i = 0; i < count - 2; i++)
		close(fds[i]);

	expect(send_one(fds[count - 1], fds[count - 2]), 0,
	       "a send to a graph full of garbage");
	close(fds[count - 2]);
	close(fds[count - 1]);
	free(fds);
}

/* @count is the kernel's unix.gc_capacity. */
void trial_full(unsigned int seed, unsigned int count)
{
	allow_descriptors(count + 64);
	full_of_garbage(count);
	await_sockets(0);
	full_of_live_sockets(SOCK_DGRAM, count);
	full_of_live_sockets(SOCK_STREAM, count);
}
