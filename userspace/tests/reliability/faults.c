// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Fault injection. /proc/thread-self/fail-nth fails the nth allocation or user
 * copy of a thread, and a filter counts only those with a module on the stack.
 */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dynamic.h"

#define DEBUGFS "/sys/kernel/debug/"
/* Where x86-64 puts modules. */
#define MODULES_START "0xffffffffa0000000"
#define MODULES_END "0xffffffffff000000"

static int fail_nth;

static void set(const char *injector, const char *name, const char *value)
{
	char path[96];

	snprintf(path, sizeof(path), DEBUGFS "%s/%s", injector, name);
	write_file(path, "%s", value);
}

static void enable(const char *injector, bool on)
{
	set(injector, "verbose", "0");
	set(injector, "stacktrace-depth", "32");
	set(injector, "require-start", MODULES_START);
	set(injector, "require-end", on ? MODULES_END : MODULES_START);
}

static void prepare_injection(bool copies)
{
	enable("fail_usercopy", copies);
	enable("failslab", !copies);
	enable("fail_page_alloc", !copies);
	set("failslab", "ignore-gfp-wait", "N");
	set("fail_page_alloc", "ignore-gfp-wait", "N");
	set("fail_page_alloc", "ignore-gfp-highmem", "N");
	set("fail_page_alloc", "min-order", "0");
	fail_nth = must(open("/proc/thread-self/fail-nth", O_RDWR));
}

static void arm(uint32_t nth)
{
	char text[16];

	must(pwrite(fail_nth, text, sprintf(text, "%u", nth), 0));
}

/* Returns whether the fault was injected. */
static bool disarm(void)
{
	char text[16] = "";

	must(pread(fail_nth, text, sizeof(text) - 1, 0));
	arm(0);
	return !strtoul(text, NULL, 10);
}

/* A call on a loaded graph starts from this one, with these marks. */
static struct graph g;
static uint32_t old_marked;

/* A call on a dynamic graph starts from a chain, and has this array. */
#define CHAIN (3 * SLICE_NODES)
static struct chain chain;
static union {
	struct swmark_node nodes[CHAIN];
	struct swmark_change changes[SPARE - 1];
} array;

struct request {
	const char *name;
	uint32_t command;
	void *arg;
	int err; /* if nothing is injected */
};

static bool makes_graph(const struct request *r)
{
	return r->command == SWMARK_IOC_LOAD || r->command == SWMARK_IOC_CREATE;
}

static bool is_dynamic(const struct request *r)
{
	return _IOC_NR(r->command) > _IOC_NR(SWMARK_IOC_CREATE);
}

static void fresh_chain(int fd, const struct request *r)
{
	uint32_t i;

	chain_free(&chain);
	chain = chain_new(fd, CHAIN, CHAIN);
	memset(&array, 0, sizeof(array));
	if (r->command == SWMARK_IOC_APPLY)
		for (i = 0; i < ARRAY_SIZE(array.changes); i++)
			array.changes[i].op = SWMARK_ADD;
	if (r->command == SWMARK_IOC_EDGES)
		for (i = 0; i < SPARE; i++)
			add_edge(fd, chain.nodes[CHAIN - 1].node,
				 chain.nodes[0].node);
}

/* What a slice has done stands, so a failed copy may lose that slice's output. */
static void expect_whole_chain(const struct request *r, const void *arg)
{
	const struct swmark_ioc_apply *changed = arg;
	uint32_t added = usage(chain.fd).nodes - 2 * CHAIN;

	expect_chain(&chain);
	if (r->command == SWMARK_IOC_COLLECT) {
		note_dead(&chain, array.nodes, CHAIN);
		check(count_lost(&chain) <= SLICE_NODES);
	} else if (r->command != SWMARK_IOC_APPLY) {
		check_equal(added, 0);
	} else if (changed->nr_changes != added) {
		/* The first reply or the last one could not be written. */
		check_equal(changed->nr_changes + added,
			    ARRAY_SIZE(array.changes));
		check(!changed->nr_changes || !added);
	}
}

static int fresh_file(const struct request *r)
{
	struct query q = from_node_zero(SWMARK_MARKER_DEFAULT);
	int fd = open_device();

	if (is_dynamic(r)) {
		fresh_chain(fd, r);
	} else if (!makes_graph(r)) {
		check_equal(load(fd, &g), 0);
		old_marked = expect_marks(fd, &g, &q).marked;
	}
	return fd;
}

static void expect_no_change(int fd, const struct request *r)
{
	uint32_t count = 0;
	int err;

	if (makes_graph(r)) {
		expect_empty_pool();
		return;
	}
	check_equal(counter("pool_bytes") - counter("free_bytes"),
		    graph_pool_bytes(g.nodes, g.edges));
	expect_graph(fd, &g);
	/* A mark may lose the old marks, but must not leave new ones. */
	err = sweep(fd, &count, &count);
	if (err != ESTALE || r->command != SWMARK_IOC_MARK) {
		check_equal(err, EOVERFLOW);
		check_equal(count, g.nodes - old_marked);
	}
}

/* A slice without output makes a copy of no bytes, whose failure loses nothing. */
static bool is_complete(const struct request *r)
{
	if (r->command == SWMARK_IOC_PATH)
		return !memcmp(array.nodes, chain.nodes, sizeof(array.nodes));
	if (r->command != SWMARK_IOC_COLLECT)
		return false;
	note_dead(&chain, array.nodes, CHAIN);
	return chain.nr_reported == CHAIN;
}

/* Fails each of a call's allocations or copies in turn, and counts them. */
static uint32_t fail_each(const struct request *r)
{
	uint64_t arg[32];
	bool injected = true;
	uint32_t nth, count = 0;
	int fd, err;

	/* The round without a fault also brings in the buffers' pages. */
	for (nth = 0; injected; nth++) {
		doing("%s, fault %u", r->name, nth);
		fd = fresh_file(r);
		memcpy(arg, r->arg, _IOC_SIZE(r->command));
		arm(nth);
		err = call(fd, r->command, arg);
		injected = disarm();
		if (err || !is_complete(r))
			check_equal(err, nth && injected ? EFAULT : r->err);
		count += err == EFAULT;
		if (err && is_dynamic(r))
			expect_whole_chain(r, arg);
		else if (err)
			expect_no_change(fd, r);
		close(fd);
	}
	return count;
}

static uint32_t fail_each_mark(uint32_t *out)
{
	static uint32_t roots[1500], stops[1500];
	struct query q = { 0, ARRAY_SIZE(roots), ARRAY_SIZE(stops), roots,
			   stops };
	struct swmark_ioc_mark mark;
	struct request r = { "mark", SWMARK_IOC_MARK, &mark };
	uint32_t count = 0, i;

	for (i = 0; i < ARRAY_SIZE(roots); i++) {
		roots[i] = 1 + i % 2;
		stops[i] = g.nodes - 1 - i % 100;
	}
	for (q.marker = 1; q.marker <= LAST_MARKER; q.marker++) {
		mark = mark_request(&g, &q, (void *)out);
		mark.slice_ns = address(out + g.nodes);
		mark.nr_slice_ns = 2;
		count += fail_each(&r);
	}
	r.name = "refused mark";
	r.err = ERANGE;
	roots[1200] = g.nodes;
	return count + fail_each(&r);
}

static uint32_t fail_each_request(void)
{
	struct graph other = graph_ladder(g.nodes, 5), bad = graph_copy(&g);
	struct graph large = graph_ladder(70000, 1);
	uint64_t edits = address(graph_as_edits(&other));
	uint32_t *out = zeroed(2 * g.edges, sizeof(*out));
	struct swmark_edit bad_edit = { g.edges };
	struct swmark_ioc_info info = { 0, sizeof(struct swmark_marker_info),
					address(out), LAST_MARKER };
	struct swmark_ioc_load loads[] = { load_request(&large),
					   load_request(&bad) };
	struct swmark_ioc_update updates[] = {
		{ 0, SWMARK_SMALL_UPDATE, edits },
		{ 0, g.edges, edits },
		{ 0, 1, address(&bad_edit) },
	};
	struct swmark_ioc_read read = {
		0, 0, g.nodes, g.edges, address(out), address(out + g.edges)
	};
	struct swmark_ioc_sweep list = { 0, g.nodes, address(out) };
	struct swmark_ioc_unload drop = {};
	const struct request requests[] = {
		{ "info", SWMARK_IOC_INFO, &info },
		{ "load", SWMARK_IOC_LOAD, &loads[0] },
		{ "refused load", SWMARK_IOC_LOAD, &loads[1], EBADMSG },
		{ "small update", SWMARK_IOC_UPDATE, &updates[0] },
		{ "large update", SWMARK_IOC_UPDATE, &updates[1] },
		{ "refused update", SWMARK_IOC_UPDATE, &updates[2], ERANGE },
		{ "read", SWMARK_IOC_READ, &read },
		{ "sweep", SWMARK_IOC_SWEEP, &list },
		{ "unload", SWMARK_IOC_UNLOAD, &drop },
	};
	uint32_t count = 0, i;

	bad.slots[0] = bad.nodes;
	for (i = 0; i < ARRAY_SIZE(requests); i++)
		count += fail_each(&requests[i]);
	return count + fail_each_mark(out);
}

/* Every fresh chain has the same ids, so the requests can be built from this one. */
static uint32_t fail_each_dynamic(void)
{
	struct chain c = chain_new(open_device(), CHAIN, CHAIN);
	struct swmark_ioc_create creates[] = { { 0, 0, 9, 9 },
					       { 0, 0, UINT32_MAX } };
	struct swmark_ioc_apply changes = { 0, ARRAY_SIZE(array.changes),
					    address(&array) };
	struct swmark_ioc_edges list = { 0, c.nodes[CHAIN - 1].node, SWMARK_NIL,
					 CHAIN, address(&array) };
	struct swmark_ioc_collect collect = collect_request(array.nodes, CHAIN);
	struct swmark_ioc_path path = path_request(&c, array.nodes);
	const struct request requests[] = {
		{ "create", SWMARK_IOC_CREATE, &creates[0] },
		{ "refused create", SWMARK_IOC_CREATE, &creates[1], EFBIG },
		{ "apply", SWMARK_IOC_APPLY, &changes },
		{ "edges", SWMARK_IOC_EDGES, &list },
		{ "collect", SWMARK_IOC_COLLECT, &collect },
		{ "path", SWMARK_IOC_PATH, &path },
	};
	uint32_t count = 0, i;

	close(c.fd);
	for (i = 0; i < ARRAY_SIZE(requests); i++)
		count += fail_each(&requests[i]);
	return count;
}

static uint32_t fail_ioctls(void)
{
	g = graph_ladder(1800, 3);
	insmod(80000, 160000);
	return fail_each_request() + fail_each_dynamic();
}

void trial_failed_copies(uint32_t unused)
{
	uint32_t count;

	prepare_injection(true);
	count = fail_ioctls();
	say("%u copies failed in turn", count);
	check(count >= 150);
}

static uint32_t fail_insmod(void)
{
	uint32_t nth, refusals = 0;
	int err;

	for (nth = 1;; nth++) {
		doing("insmod, fault %u", nth);
		arm(nth);
		err = try_insmod("nodes=1000 edges=1000");
		if (!disarm())
			break;
		/* The kernel does without some things, such as a uevent. */
		if (!err) {
			expect_service();
			expect_empty_pool();
			check_equal(try_rmmod(), 0);
		}
		refusals += !!err;
		check(!module_loaded() && access(DEVICE, F_OK));
	}
	check_equal(err, 0);
	check(refusals >= 2); /* the pool, and the device */
	return nth - 1;
}

static uint32_t fail_open(void)
{
	uint32_t nth;
	int fd, err;

	for (nth = 1;; nth++) {
		doing("open, fault %u", nth);
		arm(nth);
		fd = open(DEVICE, O_RDWR);
		err = errno;
		if (!disarm())
			break;
		/* The slab allocator may try again for a page. */
		if (fd >= 0) {
			expect_service_on(fd);
			close(fd);
		}
		check(fd >= 0 ? nth > 1 : err == ENOMEM);
	}
	close(must(fd));
	check(nth > 1);
	return nth - 1;
}

void trial_failed_allocations(uint32_t unused)
{
	uint32_t in_insmod, in_open;

	prepare_injection(false);
	in_insmod = fail_insmod();
	in_open = fail_open();
	check_equal(try_rmmod(), 0);
	/* The pool is fixed, so no ioctl has an allocation to fail. */
	check_equal(fail_ioctls(), 0);
	say("allocations failed in turn: %u in insmod, %u in open, 0 in ioctls",
	    in_insmod, in_open);
}

/* Asks kmemleak about all that earlier trials did. */
void trial_leaks(uint32_t unused)
{
	char line[256];
	bool clean = true;
	FILE *report;

	/* It reports what two scans have missed and is five seconds old. */
	write_file(DEBUGFS "kmemleak", "scan");
	sleep(5);
	write_file(DEBUGFS "kmemleak", "scan");
	report = fopen(DEBUGFS "kmemleak", "r");
	check(report);
	while (fgets(line, sizeof(line), report)) {
		say("%.*s", (int)strcspn(line, "\n"), line);
		clean = false;
	}
	check(clean);
}
