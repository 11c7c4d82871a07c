// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Calls on a dynamic graph that stall or are killed, on a file that others use. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "dynamic.h"
#include "hold.h"

#define PAGE_NODES (PAGE / sizeof(struct swmark_node))
#define LENGTH (4 * PAGE_NODES)
#define GARBAGE (4 * PAGE_NODES)

static struct chain start(uint32_t length, uint32_t garbage)
{
	return chain_new(open_device(), length, garbage);
}

static void stop(struct chain *c)
{
	close(c->fd);
	chain_free(c);
	expect_empty_pool();
}

/* Returns when the call is stuck on the second page of h->pages. */
static void stall(struct hold *h, int fd, uint32_t command, void *arg)
{
	hold_arm(h, 1);
	hold_call(h, fd, command, arg);
	hold_wait(h, 1);
}

static int resume(struct hold *h)
{
	hold_release(h, 1);
	return hold_join(h);
}

/* Makes every kind of call but a collection, and leaves the graph as it was. */
static void expect_changes(const struct chain *c)
{
	struct swmark_change drop = { SWMARK_REMOVE, add_node(c->fd, 0) };
	struct swmark_node first;
	struct swmark_ioc_edges list = { 0, c->nodes[0].node, SWMARK_NIL, 1,
					 address(&first) };

	remove_edge(c->fd, add_edge(c->fd, c->nodes[1].node, drop.node));
	check_equal(apply(c->fd, &drop, 1), 0);
	check_equal(call(c->fd, SWMARK_IOC_EDGES, &list), 0);
	check_equal(first.node, c->nodes[1].node);
	expect_chain(c);
}

enum meanwhile { CHANGE, COLLECT, UNLOAD, MEANWHILES };

/* The collector has almost filled one page with dead nodes when it stalls. */
static void stall_collector(enum meanwhile meanwhile)
{
	struct chain c = start(LENGTH, GARBAGE);
	struct swmark_ioc_collect arg;
	struct hold h;

	doing("a stalled collector, case %d", meanwhile);
	hold_open(&h, (GARBAGE + 1) * sizeof(struct swmark_node));
	arg = collect_request((void *)h.pages, GARBAGE + 1);
	stall(&h, c.fd, SWMARK_IOC_COLLECT, &arg);
	expect_changes(&c);
	if (meanwhile == COLLECT) {
		struct swmark_change unpin = { SWMARK_UNPIN };

		/* The stalled call must not begin another collection, and find this. */
		finish_collection(&c);
		unpin.node = add_node(c.fd, 0);
		check_equal(apply(c.fd, &unpin, 1), 0);
	}
	if (meanwhile == UNLOAD)
		check_equal(unload(c.fd), 0);

	check_equal(resume(&h), meanwhile == UNLOAD ? ENODATA : 0);
	check(arg.result.nr_dead >= PAGE_NODES - SLICE_NODES);
	check(arg.result.nr_dead <=
	      (meanwhile == CHANGE ? GARBAGE : PAGE_NODES));
	check_equal(arg.result.done, meanwhile != UNLOAD);
	note_dead(&c, (void *)h.pages, arg.result.nr_dead);
	if (meanwhile == COLLECT)
		check_equal(usage(c.fd).nodes, LENGTH + 1);
	if (meanwhile != UNLOAD)
		check_equal(count_lost(&c), 0);
	hold_close(&h);
	stop(&c);
}

static void stall_changer(void)
{
	const uint32_t count = 2 * PAGE / sizeof(struct swmark_change);
	struct chain c = start(LENGTH, GARBAGE);
	struct swmark_ioc_apply arg = { 0, count };
	struct swmark_change *changes;
	struct hold h;
	uint32_t i;

	doing("a stalled changer");
	hold_open(&h, 2 * PAGE);
	changes = (void *)h.pages;
	for (i = 0; i < count; i++)
		changes[i] =
			(struct swmark_change){ SWMARK_PIN, c.nodes[i].node };
	arg.changes = address(changes);
	stall(&h, c.fd, SWMARK_IOC_APPLY, &arg);
	expect_changes(&c);
	check_equal(count_lost(&c), 0);
	check_equal(resume(&h), 0);
	check_equal(arg.nr_changes, count);
	hold_close(&h);
	stop(&c);
}

/* A path is written from its end, so hundreds of edges are still reversed. */
static void hold_search(struct hold *h, const struct chain *c,
			struct swmark_ioc_path *arg)
{
	hold_open(h, c->length * sizeof(struct swmark_node));
	*arg = path_request(c, (void *)h->pages);
	stall(h, c->fd, SWMARK_IOC_PATH, arg);
}

/* Forks a child that adds and removes an edge, and returns when it has to wait. */
static pid_t blocked_changer(const struct chain *c)
{
	pid_t child = must(fork());

	if (!child) {
		remove_edge(c->fd, add_edge(c->fd, c->nodes[0].node,
					    c->nodes[0].node));
		_exit(0);
	}
	await_blocked(child);
	return child;
}

static void stall_searcher(void)
{
	struct chain c = start(LENGTH, GARBAGE);
	struct swmark_change unpin = { SWMARK_UNPIN };
	struct swmark_ioc_path arg;
	pid_t patient, killed;
	struct hold h;

	doing("a stalled searcher");
	hold_search(&h, &c, &arg);
	expect_service();
	unpin.node = add_node(c.fd, 0);
	check_equal(apply(c.fd, &unpin, 1), 0);
	patient = blocked_changer(&c);
	killed = blocked_changer(&c);
	must(kill(killed, SIGKILL));
	reap(killed, SIGKILL);

	check_equal(resume(&h), 0);
	check(!memcmp(h.pages, c.nodes, h.bytes));
	reap(patient, 0);
	unpin.op = SWMARK_REMOVE;
	check_equal(apply(c.fd, &unpin, 1), 0);
	check_equal(count_lost(&c), 0);
	hold_close(&h);
	stop(&c);
}

/* Only a search holds up those who share its file, and only if they need edges. */
void trial_stalls_dynamic(uint32_t unused)
{
	enum meanwhile meanwhile;

	insmod(20 * LENGTH, 0);
	for (meanwhile = 0; meanwhile < MEANWHILES; meanwhile++)
		stall_collector(meanwhile);
	stall_changer();
	stall_searcher();
}

/* Leaves edges reversed, as a killed caller does, which undoes only one slice. */
static void abandon_search(const struct chain *c)
{
	pid_t child = must(fork());
	struct swmark_ioc_path arg;
	struct hold h;

	if (!child) {
		hold_search(&h, c, &arg);
		set_slice_steps(1);
		raise(SIGKILL);
	}
	reap(child, SIGKILL);
	set_slice_steps(128);
}

/* Whichever call comes next must unwind the search, or do without the edges. */
void trial_kill_search(uint32_t unused)
{
	struct swmark_node next;
	struct swmark_ioc_edges list = { 0, 0, SWMARK_NIL, 1, address(&next) };
	struct chain c;

	insmod(20 * LENGTH, 0);
	c = start(LENGTH, GARBAGE);
	doing("a search comes next");
	abandon_search(&c);
	expect_chain(&c);

	doing("a list of edges comes next");
	abandon_search(&c);
	list.node = c.nodes[1].node;
	check_equal(call(c.fd, SWMARK_IOC_EDGES, &list), 0);
	check_equal(next.node, c.nodes[2].node);

	doing("changes come next");
	abandon_search(&c);
	expect_changes(&c);

	doing("a collection comes next");
	abandon_search(&c);
	check_equal(count_lost(&c), 0);

	doing("an unload comes next");
	abandon_search(&c);
	check_equal(unload(c.fd), 0);
	expect_empty_pool();

	doing("the last close comes next");
	c = chain_new(c.fd, LENGTH, 0);
	abandon_search(&c);
	stop(&c);
}

/* What a victim has been told, in memory that outlives it. */
struct legacy {
	volatile bool begun;
	volatile uint64_t ns; /* how long its call took, if it returned */
	struct swmark_node nodes[];
};

static pid_t start_victim(const struct chain *c, struct legacy *l, bool search)
{
	struct swmark_ioc_collect collect =
		collect_request(l->nodes, c->garbage);
	struct swmark_ioc_path path = path_request(c, l->nodes);
	pid_t child = must(fork());
	uint64_t start_ns = now_ns();

	if (child)
		return child;
	l->begun = true;
	if (search)
		check_equal(call(c->fd, SWMARK_IOC_PATH, &path), 0);
	else
		check_equal(call(c->fd, SWMARK_IOC_COLLECT, &collect), 0);
	l->ns = now_ns() - start_ns;
	for (;;)
		pause();
}

/* Kills a call within *@ns, or else measures that. Returns whether it was cut short. */
static bool kill_a_call(bool search, uint64_t *ns)
{
	const uint32_t nodes = 10000;
	const size_t bytes = PAGE + nodes * sizeof(struct swmark_node);
	struct chain c = start(search ? nodes : nodes / 10, nodes);
	struct legacy *l = map_shared(bytes);
	pid_t victim = start_victim(&c, l, search);
	bool hit;

	while (*ns ? !l->begun : !l->ns)
		usleep(200);
	usleep(below(*ns / 1000));
	must(kill(victim, SIGKILL));
	reap(victim, SIGKILL);
	hit = !l->ns;
	*ns = l->ns ?: *ns;

	if (!search)
		note_dead(&c, l->nodes, nodes);
	check_equal(count_lost(&c), 0);
	munmap(l, bytes);
	stop(&c);
	return hit;
}

/* Kills at random moments. The graph stays whole, and no dead node gets lost. */
void trial_kill_dynamic(uint32_t size)
{
	uint32_t hits, tries, search;
	uint64_t ns;

	insmod(200000, 0);
	set_slice_steps(2);
	become_urgent();
	for (search = 0; search < 2; search++) {
		for (ns = hits = tries = 0; hits < size; tries++) {
			doing("%s %u", search ? "search" : "collection", tries);
			check(tries < 200 * size);
			hits += kill_a_call(search, &ns);
		}
	}
}
