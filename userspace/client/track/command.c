// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading the commands of track, and looking up their names. */
#include <stdlib.h>

#include "graph/names.h"
#include "track/command.h"
#include "track/tracker.h"

#define MOST_WORDS 2

/* Looks up @count names. Returns false after refusing the line. */
static bool find(struct tracker *t, const struct span *names,
		 struct node **nodes, size_t count)
{
	for (; count; count--, names++) {
		*nodes = mirror_find_node(&t->mirror, *names);
		if (!*nodes++) {
			tracker_refuse(t, "there is no node '%s'",
				       SHORT(*names));
			return false;
		}
	}
	return true;
}

static void run_add(struct tracker *t, const struct span *words)
{
	if (words->len > MAX_NAME_BYTES)
		tracker_refuse(t, "a name is longer than the limit of %u bytes",
			       MAX_NAME_BYTES);
	else if (mirror_find_node(&t->mirror, *words))
		tracker_refuse(t, "there is a node '%s' already",
			       SHORT(*words));
	else
		tracker_add(t, *words);
}

static void run_pin(struct tracker *t, const struct span *words)
{
	struct node *node;

	if (find(t, words, &node, 1))
		tracker_pin(t, node, SWMARK_PIN);
}

static void run_unpin(struct tracker *t, const struct span *words)
{
	struct node *node;

	if (find(t, words, &node, 1))
		tracker_pin(t, node, SWMARK_UNPIN);
}

static void run_link(struct tracker *t, const struct span *words)
{
	struct node *ends[2];

	if (find(t, words, ends, 2))
		tracker_link(t, ends[0], ends[1]);
}

static void run_unlink(struct tracker *t, const struct span *words)
{
	struct node *ends[2];

	if (find(t, words, ends, 2))
		tracker_unlink(t, ends[0], ends[1]);
}

static void run_path(struct tracker *t, const struct span *words)
{
	struct node *ends[2];

	if (find(t, words, ends, 2))
		tracker_path(t, ends[0], ends[1]);
}

static void run_collect(struct tracker *t, const struct span *words)
{
	uint64_t steps = UINT64_MAX;

	if (words->len && !span_number(*words, &steps)) {
		tracker_refuse(t, "collect takes a number of steps, not '%s'",
			       SHORT(*words));
		return;
	}
	/* A collection may miss what has become garbage since it began. */
	if (!words->len && t->collecting)
		tracker_collect(t, steps);
	tracker_collect(t, steps);
}

static const struct verb {
	const char *name;
	size_t least, most; /* words after the name; missing ones are empty */
	const char *takes;
	void (*run)(struct tracker *t, const struct span *words);
} verbs[] = {
	{ "add", 1, 1, "one name", run_add },
	{ "link", 2, 2, "two names", run_link },
	{ "unlink", 2, 2, "two names", run_unlink },
	{ "pin", 1, 1, "one name", run_pin },
	{ "unpin", 1, 1, "one name", run_unpin },
	{ "collect", 0, 1, "at most one number", run_collect },
	{ "path", 2, 2, "two names", run_path },
};

static bool is_comment(struct span word)
{
	return word.len && word.at[0] == '#';
}

/* A name may begin with #, so a comment can only follow the last name. */
static void run_verb(struct tracker *t, const struct verb *v, struct span rest)
{
	struct span words[MOST_WORDS + 1] = {}, word;
	size_t count = 0;

	while (count <= v->most) {
		word = span_word(&rest);
		if (!word.len || (count >= v->least && is_comment(word)))
			break;
		words[count++] = word;
	}
	if (count < v->least || count > v->most)
		tracker_refuse(t, "%s takes %s", v->name, v->takes);
	else
		v->run(t, words);
}

static void run_line(struct tracker *t, struct span line)
{
	struct span rest = line, first = span_word(&rest);
	const struct verb *v = verbs, *end = verbs + ARRAY_SIZE(verbs);

	while (v < end && !span_equal(first, span_of(v->name)))
		v++;
	if (is_comment(first))
		return;
	if (line.len == LINE_BYTES)
		tracker_refuse(t, "the line is longer than the limit of %u KiB",
			       LINE_BYTES >> 10);
	else if (span_has(line, '\0'))
		tracker_refuse(t, "the line holds a NUL byte");
	else if (v < end)
		run_verb(t, v, rest);
	else if (first.len)
		tracker_refuse(
			t,
			"unknown command '%s': choose add, pin, unpin, link, unlink, collect or path",
			SHORT(first));
}

/* Everything that is at hand is answered before the next wait. */
static int converse(struct tracker *t, struct lines *input)
{
	struct span line;

	while (!input->ended && !t->over) {
		if (lines_wait(input))
			return EXIT_FAILURE;
		while (!t->over && !ferror(stdout) && lines_next(input, &line))
			run_line(t, line);
		tracker_flush(t);
	}
	return t->failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

int track_command(const struct options *o)
{
	int status = EXIT_FAILURE;
	struct tracker *t = NULL;
	struct lines input;

	if (!lines_open(&input, o->source.path ?: "-"))
		t = tracker_open(&input, o->local, o->nodes, o->edges);
	if (t) {
		status = converse(t, &input);
		tracker_close(t);
	}
	lines_close(&input);
	return status;
}
