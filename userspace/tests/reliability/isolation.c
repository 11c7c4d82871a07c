// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A client gets its own answers, in its own buffers, and nothing else. */
#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "dynamic.h"

/* So that the slots of one graph reach the very end of the pool. */
#define POOL_EDGES 8013

/* Fills all of the pool that a client can reach with ones. */
static void soil_pool(int fd)
{
	struct graph g = graph_new(0, POOL_EDGES);

	/* A load is refused only once it has been copied. */
	g.offsets[0] = UINT32_MAX;
	memset(g.slots, 0xff, g.edges * sizeof(*g.slots));
	check_equal(load(fd, &g), EBADMSG);
	check_equal(read_back(fd, &g), ENODATA);
	graph_free(&g);
}

/* A graph in used memory shows nothing of what was there. */
void trial_leftovers(uint32_t unused)
{
	static const uint32_t sizes[] = { 0, 1, 63, 64, 65, 1000 };
	struct chain c;
	struct graph g;
	struct query q;
	uint32_t i;
	int fd;

	insmod(0, POOL_EDGES);
	fd = open_device();
	for (i = 0; i < ARRAY_SIZE(sizes) * LAST_MARKER; i++) {
		g = graph_ladder(sizes[i / LAST_MARKER], 3);
		q = from_node_zero(1 + i % LAST_MARKER);
		doing("%u nodes, marker %u", g.nodes, q.marker);
		for (q.nr_roots = 0; q.nr_roots <= !!g.nodes; q.nr_roots++) {
			soil_pool(fd);
			check_equal(load(fd, &g), 0);
			expect_no_marks(fd);
			expect_marks(fd, &g, &q);
			expect_graph(fd, &g);
			check_equal(unload(fd), 0);
		}
		graph_free(&g);
	}

	doing("a dynamic graph");
	soil_pool(fd);
	c = chain_new(fd, 300, 300);
	check_equal(count_lost(&c), 0);
	check_equal(unload(fd), 0);

	doing("the other ways into a file");
	expect_service_on(fd);
	check(read(fd, &i, sizeof(i)) == -1 && errno == EINVAL);
	check(write(fd, &i, sizeof(i)) == -1 && errno == EINVAL);
	check(lseek(fd, 1, SEEK_SET) == -1 && errno == ESPIPE);
	check(mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd, 0) == MAP_FAILED);
	check_equal(unload(open_device()), ENODATA);
}

#define TRACING "/sys/kernel/tracing/"

/* Counts the events. An address would be a long word of digits or hex. */
static uint32_t read_trace(void)
{
	FILE *trace = fopen(TRACING "trace", "r");
	uint32_t events = 0;
	char line[512], *p;

	check(trace);
	while (fgets(line, sizeof(line), trace)) {
		p = strstr(line, " swmark_");
		events += !!p;
		for (; p && *p; p++)
			if (strspn(p, "0123456789abcdef") >= 15)
				fail("an address in the trace: %s", line);
	}
	fclose(trace);
	return events;
}

/* Neither the tracepoints nor the counters give an address away. */
void trial_traces(uint32_t unused)
{
	struct dirent *entry;
	struct chain c;
	DIR *folder;

	insmod(POOL_EDGES, POOL_EDGES);
	write_file(TRACING "events/swmark/enable", "1");
	expect_service();
	write_file(TRACING "events/swmark/enable", "0");
	check_equal(read_trace(), counter("slices") + 2);

	doing("a collection");
	write_file(TRACING "events/swmark/enable", "1");
	c = chain_new(open_device(), 10, 10);
	finish_collection(&c);
	write_file(TRACING "events/swmark/enable", "0");
	/* Its start, its end and at least one slice. */
	check(read_trace() >= counter("slices") + 2 + 3);

	folder = opendir("/sys/class/misc/swmark");
	check(folder);
	while ((entry = readdir(folder)))
		if (entry->d_type == DT_REG)
			check(!(counter(entry->d_name) >> 48));
	closedir(folder);
}

static bool all_ones(const void *data, size_t bytes)
{
	const uint8_t *p = data;

	return *p == 0xff && !memcmp(p, p + 1, bytes - 1);
}

/* A mark writes to its output buffers what it has to say, and nothing before. */
void trial_outputs(uint32_t unused)
{
	const size_t bytes = 4 * PAGE;
	struct graph g = graph_ladder(100000, 2);
	struct query q = from_node_zero(SWMARK_MARKER_COUNTER);
	uint32_t *buffer = map_shared(bytes), root = 1;
	struct swmark_ioc_mark mark = mark_request(&g, &q, (void *)buffer);
	int fd;

	insmod(g.nodes, g.edges);
	fd = open_device();
	check_equal(load(fd, &g), 0);

	doing("a mark that is refused");
	memset(buffer, 0xff, bytes);
	check_equal(call(fd, SWMARK_IOC_MARK, &mark), ENOSPC);
	check(all_ones(buffer, bytes));

	doing("a log that is longer than the mark");
	set_slice_steps(1 << 20);
	q.marker = SWMARK_MARKER_TAGGED;
	mark = mark_request(&g, &q, NULL);
	mark.slice_ns = address(buffer);
	mark.nr_slice_ns = bytes / sizeof(*buffer);
	check_equal(call(fd, SWMARK_IOC_MARK, &mark), 0);
	check(all_ones(buffer + mark.result.slices,
		       bytes - mark.result.slices * sizeof(*buffer)));

	doing("a bitmap that replaces its roots");
	q.roots = &root;
	mark = mark_request(&g, &q, (void *)buffer);
	mark.roots = address(buffer);
	*buffer = root;
	check_equal(call(fd, SWMARK_IOC_MARK, &mark), 0);
	expect_bitmap(&g, &q, (void *)buffer, mark.result.marked);
}
