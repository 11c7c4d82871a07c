// SPDX-License-Identifier: GPL-2.0 OR MIT
/* swmark trace */
#include <stdlib.h>

#include "base/report.h"
#include "commands/backend.h"
#include "trace/command.h"
#include "trace/draw.h"
#include "trace/print.h"
#include "trace/record.h"

/* The default of swmark mark seldom reverses a slot of a small graph. */
#define DEFAULT_MARKER "tagged"

static int find_marker(const char *name, struct swmark_marker_info *marker)
{
	struct swmark *sw = backend_open(true);
	int status;

	if (!sw)
		return EXIT_FAILURE;
	status = backend_marker(sw, name ?: DEFAULT_MARKER, marker);
	swmark_close(sw);
	return status;
}

static bool too_many(size_t count, size_t limit, const char *things)
{
	if (count > limit)
		fail("%zu %s are too many to trace: the limit is %zu", count,
		     things, limit);
	return count > limit;
}

static bool too_large(const struct question *q)
{
	return too_many(q->graph.nodes, TRACE_MAX_NODES, "nodes") ||
	       too_many(q->graph.edges, TRACE_MAX_EDGES, "edges") ||
	       too_many(q->roots.count, TRACE_MAX_ROOTS, "roots");
}

static int conclude(const struct trace *t, const char *marker)
{
	const struct graph *g = &t->question->graph;
	struct name_buffer buffer;
	struct span name;

	if (t->cycle == SWMARK_NIL) {
		inform("%s marked %u of %u nodes in %zu steps", marker,
		       t->marked, g->nodes, t->count - 1);
		return 0;
	}
	name = names_get(&g->names, t->cycle, &buffer);
	return fail(
		"'%s' lies on a cycle, so the marker %s gave up and put the graph back",
		SHORT(name), marker);
}

static int show(const struct trace *t, const char *dir)
{
	trace_print(t);
	if (flush_output())
		return -1;
	return dir ? trace_draw(t, dir) : 0;
}

int trace_command(const struct options *o)
{
	struct swmark_marker_info marker;
	struct question question;
	struct trace t = { 0 };
	int status;

	status = find_marker(o->marker, &marker);
	if (status)
		return status;
	if (question_read(&question, o) || too_large(&question) ||
	    trace_record(&t, &question, marker.id) || show(&t, o->svg) ||
	    conclude(&t, marker.name))
		status = EXIT_FAILURE;
	trace_free(&t);
	question_free(&question);
	return status;
}
