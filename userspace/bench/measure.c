// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Each measurement has a process of its own. That gives every contender a
 * fresh heap, and lets an alarm end one that would take hours.
 */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include "measure.h"
#include "../tests/support/util.h"

/* The answer that all must give. The tests hold the queue against a model. */
uint64_t *reachable(const struct graph *g)
{
	struct trial t = {
		.g = g,
		.marks = touched(graph_words(g), sizeof(uint64_t)),
	};

	peer_queue.prepare(&t);
	peer_queue.mark(&t);
	free(t.work);
	return t.marks;
}

static void set_alarm(double seconds)
{
	struct itimerval timer = { .it_value.tv_sec = seconds };

	timer.it_value.tv_usec = (seconds - timer.it_value.tv_sec) * 1e6;
	setitimer(ITIMER_REAL, &timer, NULL);
}

static int compare_u32(const void *a, const void *b)
{
	const uint32_t *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

static int compare_u64(const void *a, const void *b)
{
	const uint64_t *x = a, *y = b;

	return (*x > *y) - (*x < *y);
}

/* Checks the marks, and spoils them so that the next run must write them all. */
static bool is_right(const struct contender *c, struct trial *t,
		     const uint64_t *answer)
{
	uint64_t missing = 0, extra = 0;

	for (size_t i = 0; i < graph_words(t->g); i++) {
		missing |= answer[i] & ~t->marks[i];
		extra += __builtin_popcountll(t->marks[i] & ~answer[i]);
		t->marks[i] = 0x5555555555555555;
	}
	return !missing && extra <= c->may_keep;
}

static void time_slices(const struct contender *c, struct trial *t,
			struct measurement *m)
{
	static const uint32_t per_mille[] = { 500, 990, 999, 1000 };
	uint64_t count = t->slices;
	uint32_t *ns = touched(count, sizeof(*ns));

	c->time_slices(t, ns, count);
	if (t->slices < count)
		count = t->slices;
	qsort(ns, count, sizeof(*ns), compare_u32);
	for (size_t i = 0; i < ARRAY_SIZE(per_mille); i++)
		m->slice_ns[i] = ns[(count * per_mille[i] + 999) / 1000 - 1];
	free(ns);
}

static enum outcome run_trial(const struct contender *c, struct trial *t,
			      const uint64_t *answer,
			      const struct method *method,
			      struct measurement *m)
{
	uint32_t repeats = c->once ? 1 : method->repeats;
	uint64_t ns[MAX_REPEATS], spent = 0;

	t->marks = touched(graph_words(t->g), sizeof(*t->marks));
	if (!c->prepare(t))
		return OUTCOME_UNSUITED;
	do {
		set_alarm(method->limit);
		ns[m->runs] = c->mark(t);
		set_alarm(0);
		spent += ns[m->runs++];
		if (!is_right(c, t, answer))
			return OUTCOME_WRONG;
	} while (m->runs < repeats && spent < method->budget * NS_PER_S);

	qsort(ns, m->runs, sizeof(*ns), compare_u64);
	m->best_ns = ns[0];
	m->median_ns = ns[m->runs / 2];
	m->steps = t->steps;
	m->slices = t->slices;
	m->work_bytes = t->work_bytes;

	if (method->slices && c->time_slices) {
		time_slices(c, t, m);
		if (!is_right(c, t, answer))
			return OUTCOME_WRONG;
	}
	return !c->intact || c->intact(t) ? OUTCOME_OK : OUTCOME_WRONG;
}

struct measurement measure(const struct contender *c, const char *name,
			   const struct graph *g, const uint64_t *answer,
			   const struct method *method)
{
	struct trial t = { .g = g, .name = name, .backend = method->backend };
	struct measurement *shared, m;
	pid_t child;
	int status;

	shared = mmap(NULL, sizeof(*shared), PROT_READ | PROT_WRITE,
		      MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (shared == MAP_FAILED)
		die("mmap: %s", strerror(errno));
	fflush(stdout);
	child = fork();
	if (!child) {
		shared->outcome = run_trial(c, &t, answer, method, shared);
		_exit(0);
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		die("cannot run %s: %s", name, strerror(errno));
	m = *shared;
	munmap(shared, sizeof(*shared));

	if (WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM) {
		m.outcome = OUTCOME_TIMEOUT;
		m.best_ns = method->limit * NS_PER_S;
		m.median_ns = m.best_ns;
	} else if (WIFSIGNALED(status)) {
		fprintf(stderr, "%s on %s: %s\n", name, g->name,
			strsignal(WTERMSIG(status)));
	}
	return m;
}
