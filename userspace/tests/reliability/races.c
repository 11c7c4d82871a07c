// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Threads that race freely on two CPUs. Every order of events has a right
 * answer, and a trial lasts until it has seen enough of each kind of event.
 */
#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "dynamic.h"

#define NODES 600 /* so that an update of all slots needs the pool */
#define STRIDES 4
#define THREADS 4

static atomic_bool over;
static uint32_t goal;

static pthread_t spawn(void *(*run)(void *), uintptr_t number)
{
	pthread_t thread;

	check(!pthread_create(&thread, NULL, run, (void *)number));
	return thread;
}

static void settle_in(void *number)
{
	seed_thread(1 + (uintptr_t)number);
	pin_to_cpu((uintptr_t)number);
}

/* The shared file holds one of these, swept or not, a dynamic graph or nothing. */
static struct version {
	struct graph whole;
	struct graph swept;
	struct swmark_edit *edits;
	uint64_t *marks;
	uint32_t marked;
	uint32_t freed[NODES];
} versions[STRIDES];

enum { LOAD, UPDATE, MARK, READ, SWEEP, UNLOAD, CREATE, DYNAMIC, KINDS };

static atomic_uint successes[KINDS];
static int shared_fd;

static const struct version *version_with(uint32_t marked)
{
	const struct version *v;

	for (v = versions; v < versions + STRIDES; v++)
		if (v->marked == marked)
			return v;
	fail("no version of the graph has %u nodes marked", marked);
}

/* A sweep that names a mark goes by that one, whatever others have done since. */
static void sweep_by(const struct swmark_ioc_mark *mark)
{
	struct swmark_ioc_sweep arg = { .serial = mark->serial };
	int err;

	sched_yield();
	err = call(shared_fd, SWMARK_IOC_SWEEP, &arg);
	check(!err || err == ESTALE || err == ENODATA);
	check(err || arg.nr_freed == NODES - mark->result.marked);
}

static int shared_mark(void)
{
	struct query q = from_node_zero(below(LAST_MARKER + 1));
	uint64_t bitmap[SWMARK_BITMAP_WORDS(NODES)];
	struct swmark_ioc_mark arg = mark_request(&versions->whole, &q, bitmap);
	int err = call(shared_fd, SWMARK_IOC_MARK, &arg);

	check(err || !memcmp(bitmap, version_with(arg.result.marked)->marks,
			     sizeof(bitmap)));
	if (!err && one_in(2))
		sweep_by(&arg);
	return err;
}

static int shared_read(void)
{
	struct graph back = graph_new(NODES, 2 * NODES);
	int err = read_back(shared_fd, &back);
	const struct version *v;
	bool known = false;

	for (v = versions; v < versions + STRIDES; v++)
		known |= graph_equal(&back, &v->whole) ||
			 graph_equal(&back, &v->swept);
	check(err || known);
	graph_free(&back);
	return err;
}

static int shared_sweep(void)
{
	uint32_t freed[NODES], count = NODES;
	int err = sweep(shared_fd, freed, &count);

	check(err || !memcmp(freed, version_with(NODES - count)->freed,
			     count * sizeof(*freed)));
	return err;
}

/*
 * The graph may go, or be replaced, between any two slices of these calls. A slice
 * that came too late would damage a loaded graph in the same memory.
 */
static int shared_dynamic(void)
{
	struct swmark_change changes[60] = {};
	struct swmark_node out[NODES] = {};
	struct swmark_ioc_collect collect = collect_request(out, NODES);
	struct swmark_ioc_edges list = { 0, 0, SWMARK_NIL, NODES,
					 address(out) };
	struct swmark_ioc_path path = { 0, 0, 19, NODES, address(out) };
	uint32_t i;
	int err;

	for (i = 0; i < 20; i++) {
		changes[i] = (struct swmark_change){ SWMARK_ADD, .cookie = 77 };
		changes[20 + i] =
			(struct swmark_change){ SWMARK_LINK, i, (i + 1) % 20 };
		changes[40 + i] = (struct swmark_change){ SWMARK_UNPIN, i };
	}
	err = apply(shared_fd, changes, ARRAY_SIZE(changes));
	err = err ?: call(shared_fd, SWMARK_IOC_PATH, &path);
	err = err ?: call(shared_fd, SWMARK_IOC_EDGES, &list);
	check(!err || err == ENODATA || err == ENOENT || err == ESTALE ||
	      err == ERANGE || err == ENOSPC);
	err = call(shared_fd, SWMARK_IOC_COLLECT, &collect);
	for (i = 0; i < NODES; i++)
		check(!out[i].cookie || out[i].cookie == 77);
	return err;
}

static int shared_call(uint32_t kind)
{
	const struct version *v = &versions[below(STRIDES)];

	switch (kind) {
	case LOAD:
		return load(shared_fd, &v->whole);
	case UPDATE:
		return update(shared_fd, v->edits, v->whole.edges);
	case MARK:
		return shared_mark();
	case READ:
		return shared_read();
	case SWEEP:
		return shared_sweep();
	case CREATE:
		return create(shared_fd, NODES, NODES);
	case DYNAMIC:
		return shared_dynamic();
	default:
		return unload(shared_fd);
	}
}

static void *sharer(void *number)
{
	uint32_t kind;
	int err;

	settle_in(number);
	while (!over) {
		kind = below(KINDS);
		err = shared_call(kind);
		if (!err)
			successes[kind]++;
		else if (kind != SWEEP || err != ESTALE)
			check_equal(err, kind == LOAD || kind == CREATE ?
						 EEXIST :
						 ENODATA);
		for (kind = 0; kind < KINDS && successes[kind] >= goal; kind++)
			;
		if (kind == KINDS)
			over = true;
	}
	return NULL;
}

/* Competes for the pool from other files, and changes the slice under marks. */
static void *neighbour(void *number)
{
	settle_in(number);
	while (!over) {
		expect_service();
		set_slice_steps(8 + below(256));
	}
	return NULL;
}

void trial_shared_file(uint32_t size)
{
	struct query q = from_node_zero(SWMARK_MARKER_DEFAULT);
	pthread_t threads[THREADS + 2];
	struct version *v;
	uint32_t i;

	for (i = 0; i < STRIDES; i++) {
		v = &versions[i];
		v->whole = graph_ladder(NODES, i + 1);
		v->edits = graph_as_edits(&v->whole);
		v->marks = graph_reach(&v->whole, &q, &v->marked);
		v->swept = graph_copy(&v->whole);
		graph_sweep(&v->swept, v->marks, v->freed);
	}
	insmod(100 * NODES, 0);
	shared_fd = open_device();
	goal = size;
	for (i = 0; i < ARRAY_SIZE(threads); i++)
		threads[i] = spawn(i < THREADS ? sharer : neighbour, i);
	for (i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_join(threads[i], NULL);
	say("%u loads, %u updates, %u marks, %u sweeps and %u collections succeeded",
	    successes[LOAD], successes[UPDATE], successes[MARK],
	    successes[SWEEP], successes[DYNAMIC]);
}

/* Words that the scribbler turns bad and good again. */
static struct scribble {
	volatile uint32_t *word;
	uint32_t good;
	uint32_t bad;
} scribbles[4];
static atomic_uint target;

static void *scribbler(void *number)
{
	const struct scribble *s;
	volatile uint32_t wait;

	settle_in(number);
	while (!over) {
		s = &scribbles[target];
		*s->word = s->bad;
		for (wait = below(200); wait; wait--)
			;
		*s->word = s->good;
		for (wait = below(200); wait; wait--)
			;
	}
	return NULL;
}

static void aim(uint32_t i, uint32_t *word, uint32_t bad)
{
	scribbles[i] = (struct scribble){ word, *word, bad };
}

/* A call sees the good word or the bad one, and never checks one to use the other. */
void trial_scribbler(uint32_t size)
{
	static const int refusals[] = { EBADMSG, EBADMSG, ERANGE, EBADMSG };
	struct graph g = graph_ladder(NODES, 2), live = graph_copy(&g);
	struct query q = from_node_zero(SWMARK_MARKER_DEFAULT);
	struct swmark_edit *edits = graph_as_edits(&g);
	uint32_t counts[2];
	pthread_t thread;
	int fd, err;

	/* Each word has one byte to change, so that no copy can tear it. */
	aim(0, &live.offsets[NODES / 2], g.offsets[NODES / 2] | 0x3fU << 24);
	aim(1, &live.slots[NODES], g.slots[NODES] | 0x3fU << 24);
	aim(2, &edits[100].slot, edits[100].slot | 0x3fU << 24);
	aim(3, &edits[100].target, edits[100].target | 0x3fU << 24);
	insmod(10 * NODES, 10 * NODES);
	fd = open_device();
	pin_to_cpu(0);

	for (target = 0; target < ARRAY_SIZE(scribbles); target++) {
		doing("word %u", target);
		over = false;
		thread = spawn(scribbler, 1);
		for (counts[0] = counts[1] = 0;
		     counts[0] < size || counts[1] < size; counts[!!err]++) {
			err = load(fd, &live);
			if (!err)
				err = update(fd, edits,
					     one_in(2) ? SWMARK_SMALL_UPDATE :
							 g.edges);
			check(!err || err == refusals[target]);
			if (err && target < 2)
				continue;
			expect_graph(fd, &g);
			expect_marks(fd, &g, &q);
			check_equal(unload(fd), 0);
		}
		over = true;
		pthread_join(thread, NULL);
	}
}

static atomic_uint visits;

/* Uses the device whenever it is there. */
static void *visitor(void *number)
{
	char text[32];
	int fd;

	settle_in(number);
	while (!over) {
		fd = open("/sys/class/misc/swmark/free_bytes", O_RDONLY);
		if (fd >= 0) {
			check(read(fd, text, sizeof(text)) > 0 ||
			      errno == ENODEV);
			close(fd);
		}
		fd = open(DEVICE, O_RDWR);
		if (fd >= 0) {
			expect_service_on(fd);
			close(fd);
			visits++;
		} else {
			check(errno == ENOENT || errno == ENODEV ||
			      errno == ENXIO);
		}
		usleep(below(4000));
	}
	return NULL;
}

void trial_rmmod(uint32_t size)
{
	uint32_t i, refusals = 0, before;
	pthread_t thread;
	int fd, err;

	insmod(NODES, 2 * NODES);
	fd = open_device();
	check_equal(try_rmmod(), EWOULDBLOCK);
	expect_service_on(fd);
	close(fd);

	pin_to_cpu(0);
	thread = spawn(visitor, 1);
	for (i = 0; i < size; i++) {
		for (before = visits; visits == before;)
			usleep(1000);
		usleep(below(4000));
		while ((err = try_rmmod()) == EWOULDBLOCK)
			refusals++;
		check_equal(err, 0);
		insmod(NODES, 2 * NODES);
	}
	over = true;
	pthread_join(thread, NULL);
	say("%u visits; rmmod was refused %u times", visits, refusals);
}
