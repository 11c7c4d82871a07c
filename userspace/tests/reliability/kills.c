// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * SIGKILL for a caller that is running. "Promptly" is measured in the work that
 * the victim does after kill() has returned, not in time. The killer shares the
 * victim's CPU and outranks it, and tries again if it comes too late.
 */
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "trial.h"

#define TRIES 200
#define NAP_US 500

/* The slice at hand, and the first of the unwinding. */
#define LATE_SLICES 2
/* One chunk of a copy, which may straddle a page more. */
#define LATE_PAGES (256 * 1024 / PAGE + 1)

static _Noreturn void await_death(void)
{
	for (;;)
		pause();
}

static uint32_t logged(const volatile uint32_t *log, uint32_t length)
{
	uint32_t n = 0;

	while (n < length && log[n] != UINT32_MAX)
		n++;
	return n;
}

/* Returns whether the signal came during the mark. */
static bool kill_a_mark(const struct graph *g, const struct query *q)
{
	const uint32_t length = linear_steps(g, q) / 4;
	volatile uint32_t *log = map_shared(length * sizeof(*log));
	struct swmark_ioc_mark mark = mark_request(g, q, NULL);
	uint64_t failed = counter("failed_marks"), slices;
	uint32_t wanted = 100 + below(2000), done;
	int fd = open_device();
	pid_t victim;
	bool hit;

	memset((void *)log, 0xff, length * sizeof(*log));
	mark.slice_ns = address(log);
	mark.nr_slice_ns = length;
	check_equal(load(fd, g), 0);
	slices = counter("slices");
	victim = must(fork());
	if (!victim) {
		check_equal(call(fd, SWMARK_IOC_MARK, &mark), 0);
		await_death();
	}
	close(fd);
	while (log[wanted] == UINT32_MAX)
		usleep(NAP_US);

	/* A mark that is running holds up no other client, either. */
	slices -= counter("slices");
	expect_service();
	slices += counter("slices");

	must(kill(victim, SIGKILL));
	done = logged(log, length);
	reap(victim, SIGKILL);
	expect_empty_pool();
	hit = counter("failed_marks") > failed;
	if (hit)
		check(counter("slices") - slices <= done + LATE_SLICES);
	munmap((void *)log, length * sizeof(*log));
	return hit;
}

void trial_kill_mark(uint32_t size)
{
	struct graph g = graph_ladder(200000, 1);
	uint32_t marker, hits, tries;
	struct query q;

	insmod(2 * g.nodes, 2 * g.edges);
	set_slice_steps(4);
	become_urgent();
	for (marker = 1; marker <= LAST_MARKER; marker++) {
		doing("marker %u", marker);
		q = from_node_zero(marker);
		for (hits = tries = 0; hits < size; tries++) {
			check(tries < TRIES * size);
			hits += kill_a_mark(&g, &q);
		}
	}
}

/* How many pages of a fresh shared mapping somebody has read. */
static uint32_t touched(void *pages, uint32_t count)
{
	uint32_t low = 0, high = count, middle;
	unsigned char there;

	while (low < high) {
		middle = (low + high) / 2;
		must(mincore(pages + (size_t)middle * PAGE, PAGE, &there));
		if (there & 1)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

/*
 * Kills a load once it has read @wanted of the @pages of its slots. Returns
 * whether it had got no further than that phase, copying or validating.
 */
static bool kill_a_load(struct graph *g, uint32_t pages, uint32_t wanted)
{
	int fd = open_device();
	uint32_t done;
	pid_t victim;
	bool loaded;

	g->slots = map_shared((size_t)pages * PAGE);
	victim = must(fork());
	if (!victim) {
		check_equal(load(fd, g), 0);
		await_death();
	}
	while (touched(g->slots, pages) < wanted)
		usleep(NAP_US);
	/* So that the signal does not find it in its last page fault. */
	usleep(NAP_US);
	must(kill(victim, SIGKILL));
	done = touched(g->slots, pages);
	reap(victim, SIGKILL);
	check(touched(g->slots, pages) <= done + LATE_PAGES);

	loaded = counter("graphs");
	if (loaded)
		expect_graph(fd, g);
	else
		expect_empty_pool();
	close(fd);
	munmap(g->slots, (size_t)pages * PAGE);
	return wanted == pages ? !loaded : done + LATE_PAGES < pages;
}

void trial_kill_load(uint32_t size)
{
	static const char *const phases[] = { "copying", "validating offsets",
					      "validating slots" };
	const uint32_t pages = 2048;
	struct graph g = graph_new(1 << 21, 0);
	uint32_t hits, tries, phase;

	g.edges = pages * (PAGE / sizeof(*g.slots));
	insmod(g.nodes, g.edges);
	become_urgent();
	for (phase = 0; phase < ARRAY_SIZE(phases); phase++) {
		doing("%s", phases[phase]);
		if (phase == 2)
			g.nodes = 1;
		g.offsets[g.nodes] = g.edges;
		for (hits = tries = 0; hits < size; tries++) {
			check(tries < TRIES * size);
			hits += kill_a_load(&g, pages,
					    phase ? pages :
						    1 + below(pages / 2));
		}
	}
}

enum act { LOAD, UPDATE, MARK, READ, SWEEP, UNLOAD, ACTS };

struct progress {
	uint32_t act; /* the one that has begun */
	uint64_t ns[ACTS]; /* how long each took */
};

struct story {
	struct graph after[ACTS]; /* without offsets if there is no graph */
	struct swmark_edit *edits;
	struct graph room;
	volatile struct progress *shared;
};

static int perform(struct story *s, int fd, enum act act, uint32_t marker)
{
	struct query q = from_node_zero(marker);
	struct swmark_ioc_mark mark =
		mark_request(&s->room, &q, (void *)s->room.slots);
	uint32_t count = s->room.nodes;

	switch (act) {
	case LOAD:
		return load(fd, &s->after[LOAD]);
	case UPDATE:
		return update(fd, s->edits, s->room.edges);
	case MARK:
		return call(fd, SWMARK_IOC_MARK, &mark);
	case READ:
		return read_back(fd, &s->room);
	case SWEEP:
		return sweep(fd, s->room.offsets, &count);
	default:
		return unload(fd);
	}
}

static pid_t tell(struct story *s, int fd, uint32_t marker)
{
	uint64_t start;
	uint32_t act;
	pid_t child;

	s->shared->act = LOAD;
	child = must(fork());
	if (child)
		return child;
	for (act = 0; act < ACTS; act++) {
		start = now_ns();
		check_equal(perform(s, fd, act, marker), 0);
		s->shared->ns[act] = now_ns() - start;
		s->shared->act = act + 1;
	}
	await_death();
}

/* The act that was cut short has happened in full, or not at all. */
static void expect_either(struct story *s, int fd, enum act act)
{
	const struct graph *before = &s->after[(act + ACTS - 1) % ACTS];
	const struct graph *after = &s->after[act % ACTS];
	int err = read_back(fd, &s->room);

	if (err) {
		check_equal(err, ENODATA);
		check(!before->offsets || !after->offsets);
		expect_empty_pool();
		return;
	}
	check(graph_equal(&s->room, before) || graph_equal(&s->room, after));
	check_equal(counter("pool_bytes") - counter("free_bytes"),
		    graph_pool_bytes(s->room.nodes, s->room.edges));
}

/* Kills at random moments of a graph's life, on a file that outlives them. */
void trial_kill_anywhere(uint32_t size)
{
	const uint32_t nodes = 200000;
	struct query q = from_node_zero(SWMARK_MARKER_DEFAULT);
	struct story s = { .shared = map_shared(PAGE) };
	uint32_t i, act, hits[ACTS + 1] = {};
	pid_t victim;
	int fd;

	s.room = graph_ladder(nodes, 1);
	s.after[LOAD] = graph_ladder(nodes, 1);
	s.after[UPDATE] = s.after[MARK] = s.after[READ] =
		graph_ladder(nodes, 2);
	s.after[SWEEP] = graph_ladder(nodes, 2);
	graph_sweep(&s.after[SWEEP], graph_reach(&s.after[MARK], &q, NULL),
		    NULL);
	s.edits = graph_as_edits(&s.after[UPDATE]);
	insmod(2 * nodes, 6 * nodes);
	become_urgent();

	/* The first victim lives to the end, which shows how long acts take. */
	for (i = 0; i <= size; i++) {
		act = i ? i % UNLOAD : ACTS;
		doing("kill %u", i);
		fd = open_device();
		victim = tell(&s, fd, below(LAST_MARKER + 1));
		while (s.shared->act < act)
			usleep(NAP_US);
		if (act < ACTS)
			usleep(below(s.shared->ns[act] / 1000));
		must(kill(victim, SIGKILL));
		reap(victim, SIGKILL);
		hits[s.shared->act]++;
		expect_either(&s, fd, s.shared->act);
		close(fd);
		expect_empty_pool();
	}
	say("killed in %u loads, %u updates, %u marks, %u reads and %u sweeps",
	    hits[LOAD], hits[UPDATE], hits[MARK], hits[READ], hits[SWEEP]);
}
