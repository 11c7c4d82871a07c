// SPDX-License-Identifier: GPL-2.0 OR MIT
/* swmark mark */
#include <errno.h>
#include <stdlib.h>

#include "base/memory.h"
#include "commands/backend.h"
#include "commands/commands.h"
#include "commands/print.h"
#include "question/why.h"

struct run {
	struct swmark *sw;
	struct swmark_marker_info marker;
	struct question question;
	uint32_t nodes; /* as loaded, with any helper nodes */
};

static int load(struct run *run)
{
	const struct graph *g = &run->question.graph;
	uint32_t *offsets = NULL, *slots = NULL, edges = g->edges;
	int err = 0;

	run->nodes = g->nodes;
	if (run->marker.needs & SWMARK_NEEDS_BINARY)
		err = swmark_split(&run->nodes, &edges, g->offsets, g->slots,
				   &offsets, &slots);
	if (err)
		return fail(
			"cannot split the wide nodes for the marker %s: %s; choose one that takes any graph",
			run->marker.name,
			err == -EFBIG ? "the graph would grow too large" :
					strerror(-err));

	swmark_expect_marker(run->sw, run->marker.id);
	err = swmark_load(run->sw, run->nodes, edges, offsets ?: g->offsets,
			  slots ?: g->slots);
	free(offsets);
	free(slots);
	return err ? fail("%s", swmark_error(run->sw)) : 0;
}

static int explain(const struct run *run)
{
	const struct swmark_fault *fault = swmark_last_fault(run->sw);
	const struct graph *g = &run->question.graph;
	struct name_buffer buffer;
	struct span name;

	if (fault->kind != SWMARK_FAULT_CYCLE || fault->index >= g->nodes)
		return fail("%s", swmark_error(run->sw));
	name = names_get(&g->names, fault->index, &buffer);
	return fail(
		"'%s' lies on a cycle, and the marker %s takes none: choose another --marker",
		SHORT(name), run->marker.name);
}

/* Marks with the first @nr_stops stop nodes. The caller frees *@marks. */
static int mark(struct run *run, uint32_t nr_stops, uint64_t **marks,
		struct swmark_result *result)
{
	struct swmark_query query = {
		.roots = run->question.roots.at,
		.nr_roots = run->question.roots.count,
		.stops = run->question.stops.at,
		.nr_stops = nr_stops,
		.bitmap_words = SWMARK_BITMAP_WORDS(run->nodes),
		.marker = run->marker.id,
	};

	*marks = xcalloc(query.bitmap_words, sizeof(**marks));
	query.bitmap = *marks;
	if (swmark_mark(run->sw, &query, sizeof(query), result,
			sizeof(*result)))
		return explain(run);
	return 0;
}

/* The answer is in doubt if it holds a node whose edges may be missing. */
static void warn_of_unsure(const struct graph *g, const uint64_t *marks)
{
	struct span rest = buffer_span(&g->unsure), name;
	uint32_t node;

	while (rest.len) {
		name = buffer_next(&rest);
		if (graph_find(g, name, &node) &&
		    swmark_is_marked(marks, node)) {
			warn_at(NULL, 0,
				"the answer may lack what '%s' leads to: %s",
				SHORT(name), g->why_unsure);
			return;
		}
	}
}

static int answer(struct run *run, const struct options *o)
{
	struct answer a = { .marker = run->marker.name };
	int err;

	err = mark(run, run->question.stops.count, &a.marks, &a.result);
	if (!err && o->print == PRINT_RETAINED)
		err = mark(run, 0, &a.without_stops, NULL);
	/* A pager may keep the client waiting; others can use the pool. */
	swmark_unload(run->sw);
	if (!err)
		warn_of_unsure(&run->question.graph,
			       a.without_stops ?: a.marks);
	if (!err && o->why)
		a.path = shortest_path(&run->question);
	if (!err)
		err = print_answer(o, &run->question, &a);
	free(a.path.at);
	free(a.marks);
	free(a.without_stops);
	return err;
}

int mark_command(const struct options *o)
{
	/* The backend comes first, so that no long read is in vain. */
	struct run run = { .sw = backend_open(o->local) };
	int status;

	if (!run.sw)
		return EXIT_FAILURE;
	status = backend_marker(run.sw, o->marker, &run.marker);
	if (!status) {
		if (question_read(&run.question, o) || load(&run) ||
		    answer(&run, o))
			status = EXIT_FAILURE;
		question_free(&run.question);
	}
	swmark_close(run.sw);
	return status;
}
