// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Random calls, sound and unsound, by several clients on a pool so small that
 * they are often neighbours in it and often find it full.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "calls.h"

#define POOL_NODES 4000
#define POOL_EDGES 8000
#define NR_CLIENTS 7
/* So many calls reach every outcome, whatever the seed. */
#define ENOUGH_CALLS 100000

struct swmark_ioc_info module;
struct swmark_marker_info markers[LAST_MARKER];

static struct client clients[NR_CLIENTS];

static uint64_t bytes_of(const struct client *c)
{
	if (c->model)
		return dynamic_pool_bytes(c->model->capacity.nodes,
					  c->model->capacity.edges);
	return c->loaded ? graph_pool_bytes(c->graph.nodes, c->graph.edges) : 0;
}

/* Where the holes lie is the module's choice, but their sum is not. */
void refresh_pool(void)
{
	struct swmark_ioc_info info = get_info(clients[0].fd);
	uint64_t holes = 1;
	struct client *c;

	module.free_bytes = module.pool_bytes;
	for (c = clients; c < clients + NR_CLIENTS; c++) {
		module.free_bytes -= bytes_of(c);
		holes += !!bytes_of(c);
	}
	check_equal(info.free_bytes, module.free_bytes);
	check(info.largest_free_bytes <= info.free_bytes);
	check(info.largest_free_bytes * holes >= info.free_bytes);
	module.largest_free_bytes = info.largest_free_bytes;
}

void forget_marks(struct client *c)
{
	free(c->marks);
	c->marks = NULL;
}

void forget_graph(struct client *c)
{
	forget_marks(c);
	graph_free(&c->graph);
	c->loaded = false;
	free(c->model);
	c->model = NULL;
}

/* A number of at least @limit, where arithmetic or tag bits could go wrong. */
uint32_t edge_value(uint32_t limit)
{
	static const uint32_t edges[] = { 1U << 29, 1U << 30, 1U << 31,
					  3U << 30, 0 };
	uint32_t edge = edges[below(ARRAY_SIZE(edges))];
	uint32_t value;

	if (one_in(3))
		return limit + below(2);
	/* Just below an edge, on it, or a sound value with its top bits set. */
	value = one_in(2) ? edge - below(3) : edge | below(limit);
	return value < limit ? UINT32_MAX : value;
}

/* The length of a list: mostly short, at times around a power of two. */
uint32_t some_length(void)
{
	if (one_in(40))
		return (256U << below(4)) + below(3) - 1;
	return below(one_in(4) ? 20 : 4);
}

static void learn_module(int fd)
{
	static const struct swmark_marker_info known[] = {
		{ "tagged", SWMARK_MARKER_TAGGED },
		{ "counter", SWMARK_MARKER_COUNTER, 0, 32 },
		{ "rotate", SWMARK_MARKER_ROTATE, SWMARK_NEEDS_BINARY, 1 },
		{ "classic", SWMARK_MARKER_CLASSIC, SWMARK_NEEDS_BINARY, 1 },
		{ "acyclic", SWMARK_MARKER_ACYCLIC,
		  SWMARK_NEEDS_BINARY | SWMARK_NEEDS_ACYCLIC },
		{ "hybrid", SWMARK_MARKER_HYBRID },
		{ "lanes", SWMARK_MARKER_LANES },
	};

	memcpy(markers, known, sizeof(markers));
	module = (struct swmark_ioc_info){
		.nr_markers = LAST_MARKER,
		.default_marker = get_info(fd).default_marker,
		.abi_version = SWMARK_ABI_VERSION,
		.slice_steps = get_info(fd).slice_steps,
		.max_nodes = (1U << 30) - 1,
		.max_edges = (1U << 30) - 1,
		.pool_nodes = POOL_NODES,
		.pool_edges = POOL_EDGES,
		.pool_bytes = graph_pool_bytes(POOL_NODES, POOL_EDGES),
	};
	check(module.default_marker - 1 < LAST_MARKER);
	refresh_pool();
}

static void call_info(struct client *c)
{
	uint32_t size = sizeof(*markers) + (one_in(3) ? below(100) : 0);
	uint32_t room = one_in(20) ? edge_value(LAST_MARKER) : below(10);
	uint32_t count = room < LAST_MARKER ? room : LAST_MARKER;
	struct buffer list = offer(OUTPUT, NULL, count * size);
	struct swmark_ioc_info arg, want = module;
	const uint8_t *entry;
	uint32_t i, j;

	memset(&arg, FILL, sizeof(arg));
	arg.markers = list.address;
	arg.nr_markers = room;
	arg.marker_size = size;
	if (one_in(20)) {
		arg.marker_size = one_in(2) ? below(sizeof(*markers)) :
					      edge_value(PAGE + 1);
		if (room)
			refuse(EINVAL);
	}
	want.markers = arg.markers;
	want.marker_size = arg.marker_size;
	if (issue(c, SWMARK_IOC_INFO, &arg, NULL))
		return;

	check(!memcmp(&arg, &want, sizeof(arg)));
	for (i = 0; i < count; i++) {
		entry = list.data + i * size;
		check(!memcmp(entry, &markers[i], sizeof(*markers)));
		for (j = sizeof(*markers); j < size; j++)
			check(!entry[j]);
	}
}

/* A command that is one field away from a real one. */
static void call_unknown(struct client *c)
{
	uint32_t dir = _IOC_READ | _IOC_WRITE, type = SWMARK_IOC_TYPE;
	uint32_t nr = _IOC_NR(SWMARK_IOC_MARK);
	struct swmark_ioc_mark arg = {};

	if (one_in(3))
		dir = below(3);
	else if (one_in(2))
		type += 1 + below(8);
	else
		nr = NR_COMMANDS + below(200);
	check_equal(call(c->fd, _IOC(dir, type, nr, sizeof(arg)), &arg),
		    ENOTTY);
}

static void reopen(struct client *c)
{
	close(c->fd);
	forget_graph(c);
	*c = (struct client){ .fd = open_device() };
	refresh_pool();
}

static void change_slice(void)
{
	static const uint32_t steps[] = { 1, 3, 17, 128, 128, 1 << 20 };

	module.slice_steps = steps[below(ARRAY_SIZE(steps))];
	set_slice_steps(module.slice_steps);
}

static const struct action {
	const char *name;
	void (*run)(struct client *c);
	uint32_t weight[3]; /* of 100, with no graph, a loaded and a dynamic one */
} actions[] = {
	{ "load", call_load, { 55, 3, 1 } },
	{ "mark", call_mark, { 4, 38, 1 } },
	{ "read", call_read, { 3, 14, 1 } },
	{ "update", call_update, { 3, 14, 1 } },
	{ "sweep", call_sweep, { 3, 12, 1 } },
	{ "create", call_create, { 15, 1, 1 } },
	{ "apply", call_apply, { 1, 1, 44 } },
	{ "edges", call_edges, { 1, 1, 11 } },
	{ "collect", call_collect, { 1, 1, 22 } },
	{ "path", call_path, { 1, 1, 13 } },
	{ "unload", call_unload, { 4, 8, 2 } },
	{ "info", call_info, { 8, 5, 1 } },
	{ "unknown", call_unknown, { 1, 1, 1 } },
};

static const struct action *choose(const struct client *c)
{
	uint32_t ticket = below(100), column = c->model ? 2 : c->loaded;
	const struct action *a = actions;

	for (; ticket >= a->weight[column]; a++)
		ticket -= a->weight[column];
	return a;
}

/* The kernel has a few things of its own to say, about clocks and the like. */
static void expect_quiet_log(int log)
{
	uint32_t records = 0;
	char text[8192];
	ssize_t length;

	while ((length = read(log, text, sizeof(text) - 1)) > 0) {
		text[length] = 0;
		if (strstr(text, "swmark:") || ++records > 50)
			fail("calls wrote to the kernel's log: %s", text);
	}
	check_equal(errno, EAGAIN);
}

void trial_calls(uint32_t size)
{
	const struct action *action;
	struct client *c;
	uint32_t i;
	int log;

	insmod(POOL_NODES, POOL_EDGES);
	log = must(open("/dev/kmsg", O_RDONLY | O_NONBLOCK));
	must(lseek(log, 0, SEEK_END));
	open_buffers();
	for (c = clients; c < clients + NR_CLIENTS; c++)
		c->fd = open_device();
	learn_module(clients[0].fd);

	for (i = 1; i <= size; i++) {
		c = &clients[below(NR_CLIENTS)];
		if (one_in(500))
			change_slice();
		if (one_in(200))
			reopen(c);
		action = choose(c);
		doing("call %u, %s", i, action->name);
		action->run(c);
		if (one_in(100))
			check_equal(held_bytes(c->fd), bytes_of(c));
	}

	doing("the end of %u calls", size);
	for (c = clients; c < clients + NR_CLIENTS; c++)
		if (c->loaded)
			expect_graph(c->fd, &c->graph);
	expect_quiet_log(log);
	report_outcomes(size >= ENOUGH_CALLS);
}
