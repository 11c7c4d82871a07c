// SPDX-License-Identifier: GPL-2.0 OR MIT
/* What else can happen while an ioctl is half done. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "hold.h"

static int start(struct graph *g)
{
	int fd;

	/* With room for any marker's state, and for other clients. */
	insmod(4 * HELD_NODES, 8 * HELD_NODES);
	*g = graph_ladder(HELD_NODES, 2);
	fd = open_device();
	check_equal(load(fd, g), 0);
	return fd;
}

/* Forks a child that reads the graph, and returns when that has to wait. */
static pid_t blocked_reader(int fd, const struct graph *g)
{
	pid_t child = must(fork());

	if (!child) {
		expect_graph(fd, g);
		_exit(0);
	}
	await_blocked(child);
	return child;
}

/* fork(), dup(), close() and rmmod during a mark. */
void trial_descriptors(uint32_t unused)
{
	struct query q = from_node_zero(SWMARK_MARKER_COUNTER);
	pid_t patient, killed;
	struct graph g;
	struct hold h;
	int fd, copy;

	fd = start(&g);
	doing("a mark on a file that others share");
	hold_mark(&h, fd, &g, &q);
	copy = must(dup(fd));
	must(close(fd));
	patient = blocked_reader(copy, &g);
	killed = blocked_reader(copy, &g);
	must(kill(killed, SIGKILL));
	reap(killed, SIGKILL);
	finish_mark(&h, &g, &q);
	reap(patient, 0);

	doing("a mark on a file that is closed");
	hold_mark(&h, copy, &g, &q);
	must(close(copy));
	check_equal(try_rmmod(), EWOULDBLOCK);
	check_equal(counter("graphs"), 1);
	finish_mark(&h, &g, &q);
	expect_empty_pool();
}

static void expect_fault(const struct hold *h, uint32_t kind, uint32_t index,
			 uint32_t value)
{
	check_equal(h->mark.fault.kind, kind);
	check_equal(h->mark.fault.index, index);
	check_equal(h->mark.fault.value, value);
}

enum change {
	BAD_ROOT,
	BAD_STOP,
	NO_ROOTS,
	NO_STOPS,
	NO_BITMAP,
	NO_LOG,
	CHANGES
};

/* A mark has checked its buffers and is under way, and then they go bad. */
static void change_under_mark(int fd, const struct graph *g, uint32_t marker,
			      enum change change)
{
	const uint32_t count = 24 * HELD_SLICES * HELD_SLICE_STEPS;
	const size_t bytes = count * sizeof(uint32_t);
	struct query q = from_node_zero(marker);
	uint32_t *list = map_shared(bytes), i;
	struct hold h;
	void *page;

	doing("marker %u, change %d", marker, change);
	if (change == BAD_STOP || change == NO_STOPS) {
		for (i = 0; i < count; i++)
			list[i] = i % g->nodes | 1;
		q.stops = list;
		q.nr_stops = count;
	} else {
		q.roots = list;
		q.nr_roots = count;
	}
	hold_mark(&h, fd, g, &q);

	page = (void *)list + bytes - PAGE;
	if (change == NO_BITMAP)
		page = (void *)(((uintptr_t)h.bitmap + PAGE) & -PAGE);
	if (change == NO_LOG)
		page = h.pages + PAGE;
	if (change == BAD_ROOT || change == BAD_STOP) {
		list[count - 2] = 1U << 31;
		check_equal(resume_mark(&h), ERANGE);
		expect_fault(&h,
			     change == BAD_ROOT ? SWMARK_FAULT_ROOT :
						  SWMARK_FAULT_STOP,
			     count - 2, 1U << 31);
	} else {
		must(mprotect(page, PAGE, PROT_NONE));
		check_equal(resume_mark(&h), EFAULT);
		must(mprotect(page, PAGE, PROT_READ | PROT_WRITE));
	}
	hold_close(&h);
	munmap(list, bytes);

	check_equal(counter("pool_bytes") - counter("free_bytes"),
		    graph_pool_bytes(g->nodes, g->edges));
	expect_no_marks(fd);
	expect_graph(fd, g);
}

/*
 * Makes a call whose input starts near the end of page 0, and spoils that start
 * once the call has read on to page 1. To read it again would be to use it
 * unchecked.
 */
static void change_behind(int fd, uint32_t command, void *arg, __u64 *input,
			  size_t bytes)
{
	const size_t lead = 256;
	struct hold h;
	void *start;

	hold_open(&h, PAGE + bytes);
	start = memcpy(h.pages + PAGE - lead, (void *)(uintptr_t)*input, bytes);
	*input = address(start);
	hold_arm(&h, 1);
	hold_call(&h, fd, command, arg);
	hold_wait(&h, 1);
	memset(start + sizeof(uint32_t), 0x3f, sizeof(uint32_t));
	hold_release(&h, 1);
	check_equal(hold_join(&h), 0);
	hold_close(&h);
}

static void change_behind_copies(int fd, const struct graph *g)
{
	struct swmark_ioc_update edit = { 0, SWMARK_SMALL_UPDATE };
	struct swmark_edit *edits = graph_as_edits(g);
	struct swmark_ioc_load request;
	int i;

	for (i = 0; i < 2; i++) {
		doing("a load whose %s change", i ? "slots" : "offsets");
		check_equal(unload(fd), 0);
		request = load_request(g);
		change_behind(fd, SWMARK_IOC_LOAD, &request,
			      i ? &request.slots : &request.offsets,
			      (i ? g->edges : g->nodes + 1) * sizeof(uint32_t));
		expect_graph(fd, g);

		doing("an update whose %u edits change", edit.nr_edits);
		edit.edits = address(edits);
		change_behind(fd, SWMARK_IOC_UPDATE, &edit, &edit.edits,
			      edit.nr_edits * sizeof(*edits));
		expect_graph(fd, g);
		edit.nr_edits = g->edges;
	}
	free(edits);
}

void trial_changed_lists(uint32_t unused)
{
	uint32_t marker, change;
	struct query q;
	struct graph g;
	int fd = start(&g);

	for (marker = 1; marker <= LAST_MARKER; marker++) {
		for (change = 0; change < CHANGES; change++)
			change_under_mark(fd, &g, marker, change);
		q = from_node_zero(marker);
		expect_marks(fd, &g, &q);
	}
	change_behind_copies(fd, &g);
}

/* The call stalls on the first page of h->pages. Nobody else may notice. */
static void stall(struct hold *h, int fd, uint32_t command, void *arg)
{
	hold_arm(h, 0);
	hold_call(h, fd, command, arg);
	hold_wait(h, 0);
	expect_service();
	get_info(fd);
	counter("free_bytes");
	hold_release(h, 0);
	check_equal(hold_join(h), 0);
}

static void stall_each_buffer(struct hold *h, int fd, const struct graph *g)
{
	struct swmark_ioc_info info = { 0, sizeof(struct swmark_marker_info),
					address(h->pages), 1 };
	struct swmark_ioc_update edit = { 0, g->edges, address(h->pages) };
	struct swmark_ioc_sweep list = { 0, g->nodes, address(h->pages) };
	struct swmark_ioc_read rows = { .edges = g->edges,
					.slots = address(h->pages) };
	struct swmark_ioc_load request = load_request(g);
	struct query q = from_node_zero(SWMARK_MARKER_DEFAULT);
	struct swmark_ioc_mark mark = mark_request(g, &q, (void *)h->pages);

	doing("info");
	stall(h, fd, SWMARK_IOC_INFO, &info);
	doing("read");
	stall(h, fd, SWMARK_IOC_READ, &rows);
	doing("unload");
	memset(h->pages, 0, PAGE);
	stall(h, fd, SWMARK_IOC_UNLOAD, h->pages);
	doing("load");
	request.slots = address(memcpy(h->pages, g->slots, 4 * g->edges));
	stall(h, fd, SWMARK_IOC_LOAD, &request);
	doing("update");
	memcpy(h->pages, graph_as_edits(g), 8 * g->edges);
	stall(h, fd, SWMARK_IOC_UPDATE, &edit);
	doing("mark");
	stall(h, fd, SWMARK_IOC_MARK, &mark);
	expect_bitmap(g, &q, (void *)h->pages, mark.result.marked);
	doing("sweep");
	stall(h, fd, SWMARK_IOC_SWEEP, &list);
}

/* A client that stalls in a page fault holds up no other. */
void trial_stalls(uint32_t unused)
{
	struct query q = from_node_zero(SWMARK_MARKER_COUNTER);
	struct graph g;
	struct hold h;
	int fd = start(&g);

	doing("a mark that is half done");
	hold_mark(&h, fd, &g, &q);
	expect_service();
	get_info(fd);
	finish_mark(&h, &g, &q);

	hold_open(&h, g.edges * sizeof(struct swmark_edit));
	stall_each_buffer(&h, fd, &g);
}

/* The caller is killed with slots reversed, and another inherits the file. */
void trial_kill_held(uint32_t unused)
{
	uint64_t free_bytes;
	struct query q;
	struct graph g;
	uint32_t marker;
	int fd;

	fd = start(&g);
	free_bytes = counter("free_bytes");
	for (marker = 1; marker <= LAST_MARKER; marker++) {
		doing("marker %u", marker);
		q = from_node_zero(marker);
		abandon_mark(fd, &g, &q);
		expect_graph(fd, &g);
		check_equal(counter("free_bytes"), free_bytes);
		expect_no_marks(fd);

		abandon_mark(fd, &g, &q);
		expect_marks(fd, &g, &q);

		abandon_mark(fd, &g, &q);
		check_equal(unload(fd), 0);
		expect_empty_pool();
		check_equal(load(fd, &g), 0);
	}
	check_equal(counter("failed_marks"), 3 * LAST_MARKER);
}

static volatile sig_atomic_t handled;

static void handle(int signal)
{
	handled = 1;
}

static void pester(struct hold *h)
{
	int err;

	while ((err = pthread_tryjoin_np(h->thread, NULL)) == EBUSY) {
		pthread_kill(h->thread, SIGUSR1);
		usleep(200);
	}
	check(!err);
}

/* Harmless signals, without SA_RESTART, interrupt nothing. */
void trial_signals(uint32_t unused)
{
	struct sigaction action = { .sa_handler = handle };
	struct query q;
	struct graph g;
	uint32_t marker;
	struct hold h;
	int fd;

	fd = start(&g);
	must(sigaction(SIGUSR1, &action, NULL));
	for (marker = 1; marker <= LAST_MARKER; marker++) {
		doing("marker %u", marker);
		q = from_node_zero(marker);
		handled = 0;
		hold_mark(&h, fd, &g, &q);
		/* So one is pending for all the rest of the mark. */
		check(!pthread_kill(h.thread, SIGUSR1));
		hold_release(&h, 1);
		pester(&h);
		check(handled);
		check_equal(h.err, 0);
		expect_bitmap(&g, &q, h.bitmap, h.mark.result.marked);
		hold_close(&h);
	}
	/* None was started again. */
	check_equal(counter("marks"), LAST_MARKER);
	check_equal(counter("failed_marks"), 0);
}
