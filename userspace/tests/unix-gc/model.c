// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Several processes take turns at random calls, while the kernel collects. A model
 * in shared memory knows each socket's queue and who has a descriptor for it.
 * Whatever is received must be what the model says, and after each round exactly
 * those sockets must exist that a process can reach.
 */
#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "trials.h"

#define PROCESSES 3
#define SOCKETS 1024
#define QUEUE 8 /* less than the kernel lets a datagram socket queue */
#define ROUND 500 /* calls */
#define HELD \
	8 /* a process closes sockets more often if it has more than this */
#define IN_FLIGHT 768 /* at most, so that a graph of 1024 edges never fills */
#define NONE (-1)

/* A listener's messages each hold one embryo. NONE stands for /dev/null. */
struct message {
	uint8_t byte;
	int count;
	int sockets[MAX_RIGHTS];
};

struct socket {
	bool exists, listens, reachable;
	int type;
	uint32_t name; /* of a listener or a datagram socket */
	ino_t inode; /* 0 for an embryo */
	int peer;
	int fd[PROCESSES];
	int length;
	struct message queue[QUEUE];
};

struct model {
	sem_t turn[PROCESSES];
	unsigned int seed, calls_left, names;
	unsigned int received, peeked, accepted, sent_to_garbage, in_cycles;
	struct socket sockets[SOCKETS];
};

static struct model *model;
static int me, null_fd;

static int below(int limit)
{
	return rand_r(&model->seed) % limit;
}

static struct socket *at(int index)
{
	return &model->sockets[index];
}

/* Reachability */

/* Marks the sockets that the messages of @s lead to. */
static void reach_from(const struct socket *s)
{
	for (int i = 0; i < s->length; i++) {
		for (int j = 0; j < s->queue[i].count; j++) {
			int next = s->queue[i].sockets[j];

			if (next != NONE && !at(next)->reachable) {
				at(next)->reachable = true;
				reach_from(at(next));
			}
		}
	}
}

static void find_reachable(void)
{
	for (int i = 0; i < SOCKETS; i++) {
		at(i)->reachable = false;
		for (int p = 0; at(i)->exists && p < PROCESSES; p++)
			at(i)->reachable |= at(i)->fd[p] != NONE;
	}
	for (int i = 0; i < SOCKETS; i++)
		if (at(i)->reachable)
			reach_from(at(i));
}

/*
 * Judges a send or a connect, and returns whether to queue its message in the
 * model. Garbage may have been freed already, so a call to it may fail.
 */
static bool delivered(struct socket *to, int err)
{
	find_reachable();
	if (err && to->reachable)
		die("a reachable socket refuses a message: %s", strerror(-err));
	model->sent_to_garbage += !err && !to->reachable;
	return to->reachable;
}

/* Descriptors */

static ino_t inode_of(int fd)
{
	struct stat status;

	must(fstat(fd, &status), "fstat");
	return status.st_ino;
}

/* Takes note of a descriptor. A process keeps one for each socket. */
static void hold(struct socket *s, int fd)
{
	int on = 1;

	if (!s->inode) {
		s->inode = inode_of(fd);
		must(setsockopt(fd, SOL_SOCKET, SO_OOBINLINE, &on, sizeof(on)),
		     "setsockopt");
	} else if (s->inode != inode_of(fd)) {
		die("a message holds the wrong socket");
	}
	if (s->fd[me] != NONE)
		close(s->fd[me]);
	s->fd[me] = fd;
}

static int add_socket(int type, int peer)
{
	for (int i = 0; i < SOCKETS; i++) {
		if (at(i)->exists)
			continue;
		*at(i) = (struct socket){ .exists = true,
					  .type = type,
					  .peer = peer };
		for (int p = 0; p < PROCESSES; p++)
			at(i)->fd[p] = NONE;
		if (peer != NONE)
			at(peer)->peer = i;
		return i;
	}
	die("the model is full");
}

static bool is_held(const struct socket *s)
{
	return s->fd[me] != NONE;
}

static bool is_readable(const struct socket *s)
{
	return is_held(s) && s->length;
}

static bool is_writable(const struct socket *s)
{
	if (s->length == QUEUE)
		return false;
	return s->type == SOCK_DGRAM ||
	       (s->peer != NONE && is_held(at(s->peer)));
}

static bool takes_connections(const struct socket *s)
{
	return s->listens && s->length < QUEUE;
}

static int count_those(bool (*test)(const struct socket *s))
{
	int count = 0;

	for (int i = 0; i < SOCKETS; i++)
		count += at(i)->exists && test(at(i));
	return count;
}

/* Returns a random socket that passes the test, or NULL. */
static struct socket *pick(bool (*test)(const struct socket *s))
{
	int count = count_those(test), skip = count ? below(count) : 0;

	for (int i = 0; i < SOCKETS; i++)
		if (at(i)->exists && test(at(i)) && !skip--)
			return at(i);
	return NULL;
}

/* The calls */

static void create_named(int type)
{
	int fd = must(socket(AF_UNIX, type | SOCK_NONBLOCK, 0), "socket");
	struct socket *s = at(add_socket(type, NONE));
	struct sockaddr_un name;

	s->name = model->names++;
	s->listens = type != SOCK_DGRAM;
	name = abstract_name(s->name);
	must(bind(fd, (struct sockaddr *)&name, sizeof(name)), "bind");
	if (s->listens)
		must(listen(fd, 2 * QUEUE), "listen");
	hold(s, fd);
}

static void create_pair(int type)
{
	int first = add_socket(type, NONE), fds[2];

	make_pair(type, fds);
	hold(at(first), fds[0]);
	hold(at(add_socket(type, first)), fds[1]);
}

static void create_connection(struct socket *listener)
{
	int fd = must(socket(AF_UNIX, listener->type | SOCK_NONBLOCK, 0),
		      "socket");
	struct sockaddr_un name = abstract_name(listener->name);
	int client = add_socket(listener->type, NONE), embryo, err;

	hold(at(client), fd);
	err = connect(fd, (struct sockaddr *)&name, sizeof(name)) ? -errno : 0;
	embryo = add_socket(listener->type, client);
	if (delivered(listener, err))
		listener->queue[listener->length++] =
			(struct message){ .count = 1, .sockets = { embryo } };
}

static void create(void)
{
	int type = below(2) ? SOCK_STREAM : SOCK_SEQPACKET, choice = below(8);
	struct socket *listener = pick(takes_connections);

	if (choice < 3)
		create_named(SOCK_DGRAM);
	else if (choice < 4)
		create_pair(type);
	else if (choice < 5 || !listener)
		create_named(type);
	else
		create_connection(listener);
}

/* Any process can send to a datagram socket, and that is how sockets get about. */
static int send_to(struct socket *to, struct rights *real, bool urgent)
{
	struct sockaddr_un name = abstract_name(to->name);
	int via, err;

	if (to->type != SOCK_DGRAM)
		return rights_send(at(to->peer)->fd[me], real,
				   urgent && to->type == SOCK_STREAM ? MSG_OOB :
								       0);

	via = must(socket(AF_UNIX, SOCK_DGRAM, 0), "socket");
	real->header.msg_name = &name;
	real->header.msg_namelen = sizeof(name);
	err = rights_send(via, real, 0);
	real->header.msg_name = NULL;
	close(via);
	return err;
}

static void send_some(struct socket *to)
{
	struct message sent = { .byte = below(256), .count = 1 + below(3) };
	int fds[MAX_RIGHTS];
	struct rights real;

	for (int i = 0; i < sent.count; i++) {
		struct socket *s = below(8) ? pick(is_held) : NULL;

		sent.sockets[i] = s ? s - at(0) : NONE;
		fds[i] = s ? s->fd[me] : null_fd;
	}
	rights_init(&real, fds, sent.count);
	real.byte = sent.byte;
	if (delivered(to, send_to(to, &real, !below(4))))
		to->queue[to->length++] = sent;
}

static void receive_rights(struct socket *s, int flags)
{
	const struct message *sent = &s->queue[0];
	struct rights real;
	int err;

	/* A socket whose peer was freed with unread messages says so once. */
	do
		err = rights_receive(s->fd[me], &real, flags);
	while (err == -ECONNRESET);
	if (err || real.byte != sent->byte || real.count != sent->count)
		die("a reachable socket has lost a message: %s",
		    strerror(-err));

	for (int i = 0; i < sent->count; i++)
		if (sent->sockets[i] == NONE)
			close(real.fds[i]);
		else
			hold(at(sent->sockets[i]), real.fds[i]);
}

static void receive(struct socket *s)
{
	if (s->listens) {
		hold(at(s->queue[0].sockets[0]),
		     must(accept(s->fd[me], NULL, NULL), "accept"));
		model->accepted++;
	} else {
		receive_rights(s, 0);
		model->received++;
	}
	memmove(s->queue, s->queue + 1, --s->length * sizeof(*s->queue));
}

static void peek(struct socket *s)
{
	receive_rights(s, MSG_PEEK);
	model->peeked++;
}

static void release(struct socket *s)
{
	close(s->fd[me]);
	s->fd[me] = NONE;
}

static int in_flight(void)
{
	int count = 0;

	for (int i = 0; i < SOCKETS; i++)
		for (int j = 0; at(i)->exists && j < at(i)->length; j++)
			count += at(i)->queue[j].count;
	return count;
}

static void call(void)
{
	int choice = below(count_those(is_held) > HELD ? 32 : 17);
	struct socket *s;

	if (choice < 2) {
		create();
	} else if (choice < 9) {
		s = pick(is_writable);
		if (s && in_flight() < IN_FLIGHT)
			send_some(s);
	} else if (choice < 15) {
		s = pick(is_readable);
		if (s && !s->listens && choice < 12)
			peek(s);
		else if (s)
			receive(s);
	} else if (choice < 16) {
		start_collection();
	} else {
		s = pick(is_held);
		if (s)
			release(s);
	}
}

/* The end of a round */

/* Whether a socket leads back to itself, so that only a collector can free it. */
static bool in_cycle(struct socket *s)
{
	for (int i = 0; i < SOCKETS; i++)
		at(i)->reachable = false;
	reach_from(s);
	return s->reachable;
}

static void drop_garbage(void)
{
	bool garbage[SOCKETS];

	find_reachable();
	for (int i = 0; i < SOCKETS; i++)
		garbage[i] = at(i)->exists && !at(i)->reachable;
	for (int i = 0; i < SOCKETS; i++) {
		if (!garbage[i])
			continue;
		model->in_cycles += in_cycle(at(i));
		at(i)->exists = false;
		if (at(i)->peer != NONE)
			at(at(i)->peer)->peer = NONE;
	}
}

static int compare_inodes(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(ino_t));
}

static void compare_with_kernel(void)
{
	ino_t expected[SOCKETS], found[SOCKETS];
	size_t count = 0;

	drop_garbage();
	for (int i = 0; i < SOCKETS; i++)
		if (at(i)->exists)
			expected[count++] = at(i)->inode;
	qsort(expected, count, sizeof(ino_t), compare_inodes);

	/* A listing that races with the freeing of sockets can skip others. */
	for (int tries = 0; tries < 100; tries++) {
		await_sockets(count);
		if (list_sockets(found, SOCKETS) != count)
			continue;
		qsort(found, count, sizeof(ino_t), compare_inodes);
		if (!memcmp(found, expected, count * sizeof(ino_t)))
			return;
	}
	die("a reachable socket has been freed");
}

/* Reads every message that this process can get at, and closes everything. */
static void drain(void)
{
	struct socket *s;

	while ((s = pick(is_held))) {
		while (s->length)
			receive(s);
		release(s);
	}
}

static _Noreturn void take_turns(void)
{
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	for (;;) {
		sem_wait(&model->turn[me]);
		if (!model->calls_left)
			break;
		do {
			call();
			if (--model->calls_left % ROUND == 0)
				compare_with_kernel();
		} while (model->calls_left && below(16));
		sem_post(
			&model->turn[model->calls_left ? below(PROCESSES) : 0]);
	}
	drain();
	sem_post(&model->turn[(me + 1) % PROCESSES]);
	exit(0);
}

void trial_model(unsigned int seed, unsigned int count)
{
	int status;

	model = mmap(NULL, sizeof(*model), PROT_READ | PROT_WRITE,
		     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (model == MAP_FAILED)
		die("mmap: %s", strerror(errno));
	model->seed = seed;
	model->calls_left = count;
	null_fd = must(open("/dev/null", O_RDONLY), "/dev/null");

	for (me = 0; me < PROCESSES; me++)
		sem_init(&model->turn[me], true, me == 0);
	for (me = 0; me < PROCESSES; me++)
		if (!must(fork(), "fork"))
			take_turns();
	while (wait(&status) > 0)
		if (status)
			die("the kernel and the model differ, with seed %u",
			    seed);

	close(null_fd);
	printf("received=%u peeked=%u accepted=%u sent_to_garbage=%u in_cycles=%u\n",
	       model->received, model->peeked, model->accepted,
	       model->sent_to_garbage, model->in_cycles);
}
