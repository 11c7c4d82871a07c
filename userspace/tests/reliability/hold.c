// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <fcntl.h>
#include <linux/userfaultfd.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "hold.h"

/* Maps h->pages, which are ordinary memory until they are armed. */
void hold_open(struct hold *h, size_t bytes)
{
	struct uffdio_register range = { .mode = UFFDIO_REGISTER_MODE_MISSING };
	struct uffdio_api api = { .api = UFFD_API };

	*h = (struct hold){ .bytes = (bytes + PAGE - 1) / PAGE * PAGE };
	h->saved = zeroed(h->bytes, 1);
	h->pages = mmap(NULL, h->bytes, PROT_READ | PROT_WRITE,
			MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
	check(h->pages != MAP_FAILED);
	h->uffd = must(syscall(SYS_userfaultfd, 0));
	must(ioctl(h->uffd, UFFDIO_API, &api));
	range.range = (struct uffdio_range){ address(h->pages), h->bytes };
	must(ioctl(h->uffd, UFFDIO_REGISTER, &range));
}

/* Whoever touches this page next will wait for hold_release(). */
void hold_arm(struct hold *h, size_t page)
{
	memcpy(h->saved + page * PAGE, h->pages + page * PAGE, PAGE);
	must(madvise(h->pages + page * PAGE, PAGE, MADV_DONTNEED));
}

static void *caller(void *data)
{
	struct hold *h = data;

	h->err = call(h->fd, h->command, h->arg);
	return NULL;
}

void hold_call(struct hold *h, int fd, uint32_t command, void *arg)
{
	h->fd = fd;
	h->command = command;
	h->arg = arg;
	check(!pthread_create(&h->thread, NULL, caller, h));
}

/* Returns once the call is stuck on this page. */
void hold_wait(struct hold *h, size_t page)
{
	struct uffd_msg message;

	must(read(h->uffd, &message, sizeof(message)));
	check_equal(message.event, UFFD_EVENT_PAGEFAULT);
	check_equal((message.arg.pagefault.address - address(h->pages)) / PAGE,
		    page);
}

void hold_release(struct hold *h, size_t page)
{
	struct uffdio_copy copy = {
		.dst = address(h->pages + page * PAGE),
		.src = address(h->saved + page * PAGE),
		.len = PAGE,
	};

	must(ioctl(h->uffd, UFFDIO_COPY, &copy));
}

/* Returns the call's errno. */
int hold_join(struct hold *h)
{
	check(!pthread_join(h->thread, NULL));
	return h->err;
}

void hold_close(struct hold *h)
{
	close(h->uffd);
	munmap(h->pages, h->bytes);
	free(h->saved);
	free(h->bitmap);
}

/*
 * Starts a mark, and returns when it is stuck between two slices with slots
 * reversed. The trap is the log of slice times, which the ioctl probes from end
 * to end before it starts. So page 1 is armed while the probe waits on page 2.
 */
void hold_mark(struct hold *h, int fd, const struct graph *g,
	       const struct query *q)
{
	uint64_t before = counter("marks");

	set_slice_steps(HELD_SLICE_STEPS);
	hold_open(h, 3 * PAGE);
	memset(h->pages, 0xff, h->bytes);
	h->bitmap = zeroed(bitmap_bytes(g), 1);
	h->mark = mark_request(g, q, h->bitmap);
	h->mark.slice_ns = address(h->pages);
	h->mark.nr_slice_ns = 2 * HELD_SLICES + 1;

	hold_arm(h, 2);
	hold_call(h, fd, SWMARK_IOC_MARK, &h->mark);
	hold_wait(h, 2);
	hold_arm(h, 1);
	hold_release(h, 2);
	hold_wait(h, 1);
	check(((uint32_t *)h->pages)[HELD_SLICES - 1] != UINT32_MAX);
	check_equal(counter("marks"), before);
	/* The rest need not crawl. */
	set_slice_steps(128);
}

int resume_mark(struct hold *h)
{
	hold_release(h, 1);
	return hold_join(h);
}

/* Lets a held mark go on, and demands the right answer. */
void finish_mark(struct hold *h, const struct graph *g, const struct query *q)
{
	check_equal(resume_mark(h), 0);
	expect_bitmap(g, q, h->bitmap, h->mark.result.marked);
	hold_close(h);
}

/* Leaves a mark half done on @fd, as a killed caller does. */
void abandon_mark(int fd, const struct graph *g, const struct query *q)
{
	pid_t child = must(fork());
	struct hold h;

	if (!child) {
		hold_mark(&h, fd, g, q);
		set_slice_steps(1);
		raise(SIGKILL);
	}
	reap(child, SIGKILL);
	set_slice_steps(128);
}
