/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Passing descriptors over AF_UNIX sockets, and watching those being collected. */
#ifndef SUPPORT_RIGHTS_H
#define SUPPORT_RIGHTS_H

#include <stdint.h>
#include <sys/socket.h>
#include <sys/types.h>
#include <sys/un.h>

#define MAX_RIGHTS 4

/* A message of one byte and some descriptors. It points into itself. */
struct rights {
	struct msghdr header;
	struct iovec data;
	uint8_t byte;
	int count;
	int *fds; /* this also aligns what follows */
	char control[CMSG_SPACE(MAX_RIGHTS * sizeof(int))];
};

void rights_init(struct rights *message, const int *fds, int count);

/* These never block. They return 0 or a negative errno, which is EAGAIN at EOF. */
int rights_send(int via, struct rights *message, int flags);
int rights_receive(int from, struct rights *message, int flags);
int send_one(int via, int fd);

/* Returns @result, or dies if that is -1. */
int must(int result, const char *call);

void make_pair(int type, int fds[2]);
struct sockaddr_un abstract_name(uint32_t number);
void allow_descriptors(unsigned int count);
unsigned long long read_number(const char *path);
void start_collection(void);

/* Lists the inodes of all AF_UNIX sockets, with 0 for an embryo, and counts them. */
size_t list_sockets(ino_t *inodes, size_t room);

/* Starts one collection, and dies unless it leaves no more than @count sockets. */
void await_sockets(size_t count);

#endif /* SUPPORT_RIGHTS_H */
