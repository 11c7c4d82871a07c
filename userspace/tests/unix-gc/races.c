// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Calls that race with the collector, and with each other, as fast as they can. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "trials.h"

#define RING 4
#define THREADS 4
#define FIRST_SLOT 100
#define SLOTS 16
#define NAMES 8

static atomic_bool over;

static void *keep_collecting(void *unused)
{
	while (!over)
		start_collection();
	return NULL;
}

/* Sends a descriptor to the datagram socket whose name has that number. */
static int send_by_name(int via, uint32_t number, int fd)
{
	struct sockaddr_un name = abstract_name(number);
	struct rights message;

	rights_init(&message, &fd, 1);
	message.header.msg_name = &name;
	message.header.msg_namelen = sizeof(name);
	return rights_send(via, &message, 0);
}

static int bind_to(int fd, uint32_t number)
{
	struct sockaddr_un name = abstract_name(number);

	return bind(fd, (struct sockaddr *)&name, sizeof(name));
}

/*
 * Each socket of a ring holds the next, and we hold only one of them at a time. We
 * get the next by peeking, or by receiving it and sending it back, and close the
 * last. So a scan can find each of them without a descriptor, but all are alive.
 */
void trial_relay(unsigned int seed, unsigned int count)
{
	int ring[RING], held;
	struct rights next;
	pthread_t thread;

	for (int i = 0; i < RING; i++) {
		ring[i] = must(socket(AF_UNIX, SOCK_DGRAM, 0), "socket");
		must(bind_to(ring[i], i), "bind");
	}
	for (int i = 0; i < RING; i++)
		if (send_by_name(ring[i], i, ring[(i + 1) % RING]))
			die("cannot make the ring");
	for (int i = 1; i < RING; i++)
		close(ring[i]);
	held = ring[0];

	if (pthread_create(&thread, NULL, keep_collecting, NULL))
		die("cannot start a thread");
	for (unsigned int i = 0; i < count; i++) {
		bool peek = rand_r(&seed) % 4;

		if (rights_receive(held, &next, peek ? MSG_PEEK : 0))
			die("the ring has lost a message after %u moves", i);
		if (!peek && send_by_name(held, i % RING, next.fds[0]))
			die("cannot close the ring again");
		close(held);
		held = next.fds[0];
		/* With one CPU, the other thread seldom gets its turn. */
		if (rand_r(&seed) % 2)
			start_collection();
	}
	over = true;
	pthread_join(thread, NULL);
	close(held);
}

struct stormer {
	pthread_t thread;
	unsigned int seed, count;
};

static int any_slot(unsigned int *seed)
{
	return FIRST_SLOT + rand_r(seed) % SLOTS;
}

/* Moves a descriptor to a slot, and so closes whatever was there. */
static void keep(int fd, unsigned int *seed)
{
	if (fd >= 0) {
		dup2(fd, any_slot(seed));
		close(fd);
	}
}

static void storm_call(unsigned int *seed)
{
	static const int types[] = { SOCK_DGRAM, SOCK_STREAM, SOCK_SEQPACKET };
	int type = types[rand_r(seed) % ARRAY_SIZE(types)] | SOCK_NONBLOCK;
	uint32_t number = rand_r(seed) % NAMES;
	struct sockaddr_un name = abstract_name(number);
	int fds[2] = { any_slot(seed), any_slot(seed) };
	int fd = any_slot(seed), choice = rand_r(seed) % 20;
	struct rights message;

	if (choice < 1) {
		make_pair(type, fds);
		keep(fds[0], seed);
		keep(fds[1], seed);
	} else if (choice < 4) {
		fd = must(socket(AF_UNIX, type, 0), "socket");
		if (!bind_to(fd, number))
			listen(fd, 8);
		else
			connect(fd, (struct sockaddr *)&name, sizeof(name));
		keep(fd, seed);
	} else if (choice < 5) {
		/* A datagram socket drops its queue when it gets another peer. */
		connect(fd, (struct sockaddr *)&name, sizeof(name));
	} else if (choice < 7) {
		keep(accept4(fd, NULL, NULL, SOCK_NONBLOCK), seed);
	} else if (choice < 8) {
		send_by_name(fd, number, fds[0]);
	} else if (choice < 16) {
		rights_init(&message, fds, 2);
		rights_send(fd, &message, choice < 10 ? MSG_OOB : 0);
	} else if (choice < 17) {
		/* This drops the descriptors of the message. */
		recv(fd, &message.byte, 1, rand_r(seed) % 2 ? MSG_OOB : 0);
	} else if (!rights_receive(fd, &message, choice < 18 ? MSG_PEEK : 0)) {
		for (int i = 0; i < message.count; i++)
			keep(message.fds[i], seed);
	}
}

static void *storm(void *argument)
{
	struct stormer *stormer = argument;

	while (stormer->count--)
		storm_call(&stormer->seed);
	return NULL;
}

/*
 * Threads make random calls on the same few descriptors. Many of those fail. The
 * kernel must not complain, and must free every socket in the end.
 */
void trial_storm(unsigned int seed, unsigned int count)
{
	struct stormer stormers[THREADS];

	for (int i = 0; i < THREADS; i++) {
		stormers[i].seed = seed * THREADS + i;
		stormers[i].count = count / THREADS;
		if (pthread_create(&stormers[i].thread, NULL, storm,
				   &stormers[i]))
			die("cannot start a thread");
	}
	for (int i = 0; i < THREADS; i++)
		pthread_join(stormers[i].thread, NULL);
	for (int i = 0; i < SLOTS; i++)
		close(FIRST_SLOT + i);
}
