// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Runs trials of the module and reports in TAP. Each runs in a process of its
 * own and inserts the module with the pool that it needs. Afterwards the whole
 * pool must be back, and the module must unload.
 */
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "trial.h"

static const struct trial {
	const char *name;
	void (*run)(uint32_t size);
	uint32_t size;
	const char *unit; /* NULL if it takes no size */
} trials[] = {
	{ "calls", trial_calls, 100000, "calls" },
	{ "churn", trial_churn, 2000, "loads" },
	{ "fragments", trial_fragments },
	{ "parameters", trial_parameters },
	{ "failed-copies", trial_failed_copies },
	{ "failed-allocations", trial_failed_allocations },
	{ "shared-file", trial_shared_file, 50, "successes of each ioctl" },
	{ "shared-dynamic", trial_shared_dynamic, 50, "rings an owner" },
	{ "scribbler", trial_scribbler, 20, "cases of each outcome" },
	{ "rmmod", trial_rmmod, 3, "removals" },
	{ "descriptors", trial_descriptors },
	{ "changed-lists", trial_changed_lists },
	{ "stalls", trial_stalls },
	{ "stalls-dynamic", trial_stalls_dynamic },
	{ "kill-held", trial_kill_held },
	{ "kill-mark", trial_kill_mark, 1, "kills a marker" },
	{ "kill-load", trial_kill_load, 1, "kills a phase" },
	{ "kill-anywhere", trial_kill_anywhere, 16, "kills" },
	{ "kill-search", trial_kill_search },
	{ "kill-dynamic", trial_kill_dynamic, 8, "kills a call" },
	{ "fdinfo", trial_fdinfo },
	{ "signals", trial_signals },
	{ "leftovers", trial_leftovers },
	{ "traces", trial_traces },
	{ "outputs", trial_outputs },
	{ "shapes", trial_shapes, 50000, "nodes" },
	{ "large", trial_large, 30000000, "nodes" },
	{ "leaks", trial_leaks },
};

static _Noreturn void misuse(const char *problem, const char *word)
{
	const struct trial *t;

	fprintf(stderr, "swmark-trials: %s%s\n", problem, word);
	fputs("usage: swmark-trials [--seed N] TRIAL[=SIZE]...\n", stderr);
	for (t = trials; t < trials + ARRAY_SIZE(trials); t++) {
		if (t->unit)
			fprintf(stderr, "  %s=%u (%s)\n", t->name, t->size,
				t->unit);
		else
			fprintf(stderr, "  %s\n", t->name);
	}
	exit(2);
}

static uint64_t parse_number(const char *text, uint64_t least, uint64_t most)
{
	uint64_t n;
	char *end;

	errno = 0;
	n = strtoull(text, &end, 10);
	if (*text < '0' || *text > '9' || *end || errno || n < least ||
	    n > most)
		misuse("not a fit number: ", text);
	return n;
}

static struct trial parse_trial(const char *word)
{
	size_t length = strcspn(word, "="), i;
	struct trial t;

	for (i = 0; i < ARRAY_SIZE(trials); i++) {
		t = trials[i];
		if (strncmp(t.name, word, length) || t.name[length])
			continue;
		if (word[length] && !t.unit)
			misuse("takes no size: ", t.name);
		if (word[length])
			t.size = parse_number(word + length + 1, 1, INT32_MAX);
		return t;
	}
	misuse("no such trial: ", word);
}

static void remove_module(uint32_t unused)
{
	if (!module_loaded())
		return;
	doing("the end of the trial");
	expect_empty_pool();
	check_equal(try_rmmod(), 0);
}

/* Returns whether @run succeeded, once all of its processes are gone. */
static bool isolated(void (*run)(uint32_t), uint32_t size)
{
	pid_t child = must(fork());
	int status;

	if (!child) {
		must(setpgid(0, 0));
		seed_thread(0);
		run(size);
		_exit(0);
	}
	must(waitpid(child, &status, 0));
	kill(-child, SIGKILL);
	while (waitpid(-child, NULL, 0) > 0)
		;
	if (WIFSIGNALED(status))
		say("FAILED with --seed %" PRIu64 ": %s", seed,
		    strsignal(WTERMSIG(status)));
	return !status;
}

int main(int argc, char **argv)
{
	int first = 1, failures = 0, i;
	struct trial t;
	uint64_t start;
	bool ok;

	if (argc > 2 && !strcmp(argv[1], "--seed")) {
		seed = parse_number(argv[2], 0, UINT64_MAX);
		first = 3;
	}
	if (first == argc)
		misuse("name a trial", "");
	for (i = first; i < argc; i++)
		parse_trial(argv[i]);
	if (access("/swmark.ko", R_OK) || module_loaded())
		misuse("this runs only in a guest, under ",
		       "vm/run --no-module");

	must(prctl(PR_SET_CHILD_SUBREAPER, 1));
	dprintf(STDOUT_FILENO, "1..%d\n", argc - first);
	say("seed %" PRIu64, seed);
	for (i = first; i < argc; i++) {
		t = parse_trial(argv[i]);
		start = now_ns();
		ok = isolated(t.run, t.size);
		ok &= isolated(remove_module, 0);
		dprintf(STDOUT_FILENO, "%sok %d %s # %.1f s\n",
			ok ? "" : "not ", i - first + 1, t.name,
			(now_ns() - start) / 1e9);
		failures += !ok;
	}
	return !!failures;
}
