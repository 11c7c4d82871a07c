// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The module and its ioctls, and checks of their answers. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "trial.h"

int try_insmod(const char *parameters)
{
	int fd = must(open("/swmark.ko", O_RDONLY));
	int err = syscall(SYS_finit_module, fd, parameters, 0) ? errno : 0;

	close(fd);
	return err;
}

int try_rmmod(void)
{
	return syscall(SYS_delete_module, "swmark", O_NONBLOCK) ? errno : 0;
}

void insmod(uint32_t nodes, uint32_t edges)
{
	char parameters[64];

	snprintf(parameters, sizeof(parameters), "nodes=%u edges=%u", nodes,
		 edges);
	check_equal(try_insmod(parameters), 0);
}

bool module_loaded(void)
{
	return !access("/sys/module/swmark", F_OK);
}

void set_slice_steps(uint32_t steps)
{
	write_file("/sys/module/swmark/parameters/slice_steps", "%u", steps);
}

uint64_t counter(const char *name)
{
	char path[64];

	snprintf(path, sizeof(path), "/sys/class/misc/swmark/%s", name);
	return read_number(path);
}

/* How much of the pool the file holds, according to /proc. */
uint64_t held_bytes(int fd)
{
	static const char label[] = "\nswmark-pool-bytes:\t";
	char path[32], text[256] = "", *found, *end;
	uint64_t bytes;
	int info;

	snprintf(path, sizeof(path), "/proc/self/fdinfo/%d", fd);
	info = must(open(path, O_RDONLY));
	must(read(info, text, sizeof(text) - 1));
	close(info);
	found = strstr(text, label);
	check(found);
	bytes = strtoull(found + strlen(label), &end, 10);
	check(end > found + strlen(label) && *end == '\n');
	return bytes;
}

void expect_empty_pool(void)
{
	check_equal(counter("graphs"), 0);
	check_equal(counter("free_bytes"), counter("pool_bytes"));
	check_equal(counter("largest_free_bytes"), counter("pool_bytes"));
}

int open_device(void)
{
	return must(open(DEVICE, O_RDWR));
}

int call(int fd, uint32_t command, void *arg)
{
	int result = ioctl(fd, command, arg);

	check(result == 0 || result == -1);
	return result ? errno : 0;
}

struct swmark_ioc_info get_info(int fd)
{
	struct swmark_ioc_info info = {};

	check_equal(call(fd, SWMARK_IOC_INFO, &info), 0);
	return info;
}

struct swmark_ioc_load load_request(const struct graph *g)
{
	return (struct swmark_ioc_load){
		.nodes = g->nodes,
		.edges = g->edges,
		.offsets = address(g->offsets),
		.slots = address(g->slots),
	};
}

struct swmark_ioc_mark mark_request(const struct graph *g,
				    const struct query *q, uint64_t *bitmap)
{
	return (struct swmark_ioc_mark){
		.marker = q->marker,
		.nr_roots = q->nr_roots,
		.nr_stops = q->nr_stops,
		.roots = address(q->roots),
		.stops = address(q->stops),
		.bitmap = address(bitmap),
		.bitmap_words = bitmap ? SWMARK_BITMAP_WORDS(g->nodes) : 0,
	};
}

int load(int fd, const struct graph *g)
{
	struct swmark_ioc_load arg = load_request(g);

	return call(fd, SWMARK_IOC_LOAD, &arg);
}

int unload(int fd)
{
	struct swmark_ioc_unload arg = {};

	return call(fd, SWMARK_IOC_UNLOAD, &arg);
}

int update(int fd, const struct swmark_edit *edits, uint32_t count)
{
	struct swmark_ioc_update arg = { .nr_edits = count,
					 .edits = address(edits) };

	return call(fd, SWMARK_IOC_UPDATE, &arg);
}

int sweep(int fd, uint32_t *freed, uint32_t *count)
{
	struct swmark_ioc_sweep arg = { .nr_freed = *count,
					.freed = address(freed) };
	int err = call(fd, SWMARK_IOC_SWEEP, &arg);

	*count = arg.nr_freed;
	return err;
}

/* Reads a graph that must be of the size of @room. */
int read_back(int fd, struct graph *room)
{
	struct swmark_ioc_read arg = {
		.nodes = room->nodes,
		.edges = room->edges,
		.offsets = address(room->offsets),
		.slots = address(room->slots),
	};
	int err = call(fd, SWMARK_IOC_READ, &arg);

	check(arg.nodes == room->nodes && arg.edges == room->edges);
	return err;
}

void expect_graph(int fd, const struct graph *g)
{
	struct graph back = graph_new(g->nodes, g->edges);

	check_equal(read_back(fd, &back), 0);
	check(graph_equal(&back, g));
	graph_free(&back);
}

void expect_bitmap(const struct graph *g, const struct query *q,
		   const uint64_t *bitmap, uint32_t marked)
{
	uint32_t count;
	uint64_t *want = graph_reach(g, q, &count);

	check_equal(marked, count);
	check(!memcmp(bitmap, want, bitmap_bytes(g)));
	free(want);
}

struct swmark_result expect_marks(int fd, const struct graph *g,
				  const struct query *q)
{
	uint64_t *bitmap = zeroed(bitmap_bytes(g), 1);
	struct swmark_ioc_mark arg = mark_request(g, q, bitmap);

	memset(bitmap, 0xa5, bitmap_bytes(g));
	check_equal(call(fd, SWMARK_IOC_MARK, &arg), 0);
	expect_bitmap(g, q, bitmap, arg.result.marked);
	free(bitmap);
	return arg.result;
}

void expect_no_marks(int fd)
{
	uint32_t count = 0;

	check_equal(sweep(fd, NULL, &count), ESTALE);
}

/* A file without a graph gives right answers. This needs 8 KiB of the pool. */
void expect_service_on(int fd)
{
	struct query q = from_node_zero(SWMARK_MARKER_COUNTER);
	struct graph g = graph_ladder(100, 3);

	check_equal(load(fd, &g), 0);
	expect_marks(fd, &g, &q);
	expect_graph(fd, &g);
	graph_free(&g);
}

void expect_service(void)
{
	int fd = open_device();

	expect_service_on(fd);
	close(fd);
}
