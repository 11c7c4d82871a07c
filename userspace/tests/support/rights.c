// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "rights.h"
#include "util.h"

/* How often to look, 10 ms apart, at a number of sockets that does not change. */
#define PATIENCE 2000

void rights_init(struct rights *message, const int *fds, int count)
{
	struct cmsghdr *control = (struct cmsghdr *)message->control;

	*message = (struct rights){
		.header.msg_iov = &message->data,
		.header.msg_iovlen = 1,
		.header.msg_control = control,
		.header.msg_controllen = CMSG_SPACE(count * sizeof(int)),
		.data = { &message->byte, 1 },
		.count = count,
		.fds = (int *)CMSG_DATA(control),
	};
	control->cmsg_level = SOL_SOCKET;
	control->cmsg_type = SCM_RIGHTS;
	control->cmsg_len = CMSG_LEN(count * sizeof(int));
	if (fds)
		memcpy(message->fds, fds, count * sizeof(int));
}

int rights_send(int via, struct rights *message, int flags)
{
	flags |= MSG_DONTWAIT | MSG_NOSIGNAL;
	return sendmsg(via, &message->header, flags) < 0 ? -errno : 0;
}

int rights_receive(int from, struct rights *message, int flags)
{
	struct cmsghdr *control;
	ssize_t bytes;

	rights_init(message, NULL, MAX_RIGHTS);
	bytes = recvmsg(from, &message->header, flags | MSG_DONTWAIT);
	if (bytes <= 0)
		return bytes ? -errno : -EAGAIN;
	control = CMSG_FIRSTHDR(&message->header);
	message->count =
		control ? (control->cmsg_len - CMSG_LEN(0)) / sizeof(int) : 0;
	return 0;
}

int send_one(int via, int fd)
{
	struct rights message;

	rights_init(&message, &fd, 1);
	return rights_send(via, &message, 0);
}

int must(int result, const char *call)
{
	if (result == -1)
		die("%s: %s", call, strerror(errno));
	return result;
}

void make_pair(int type, int fds[2])
{
	must(socketpair(AF_UNIX, type, 0, fds), "socketpair");
}

struct sockaddr_un abstract_name(uint32_t number)
{
	struct sockaddr_un name = { .sun_family = AF_UNIX };

	sprintf(name.sun_path + 1, "%u", number);
	return name;
}

void allow_descriptors(unsigned int count)
{
	struct rlimit limit = { count, count };

	must(setrlimit(RLIMIT_NOFILE, &limit), "setrlimit");
}

unsigned long long read_number(const char *path)
{
	FILE *file = fopen(path, "r");
	unsigned long long number;

	if (!file || fscanf(file, "%llu", &number) != 1)
		die("%s holds no number", path);
	fclose(file);
	return number;
}

/* Linux starts one whenever a socket is freed while another is in flight. */
void start_collection(void)
{
	close(must(socket(AF_UNIX, SOCK_DGRAM, 0), "socket"));
}

size_t list_sockets(ino_t *inodes, size_t room)
{
	FILE *file = fopen("/proc/net/unix", "r");
	unsigned long inode;
	size_t count = 0;
	char line[256];

	if (!file)
		die("/proc/net/unix: %s", strerror(errno));
	while (fgets(line, sizeof(line), file)) {
		if (sscanf(line, "%*s %*s %*s %*s %*s %*s %lu", &inode) != 1)
			continue;
		if (count < room)
			inodes[count] = inode;
		count++;
	}
	fclose(file);
	return count;
}

void await_sockets(size_t count)
{
	size_t now, before = 0;
	int looks = 0;

	start_collection();
	while ((now = list_sockets(NULL, 0)) > count) {
		looks = now == before ? looks + 1 : 0;
		if (looks == PATIENCE)
			die("%zu sockets are left, and not %zu", now, count);
		before = now;
		usleep(10000);
	}
}
