// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Runs the core in slices of one step, and copies what each step leaves behind.
 * The library has no such view to offer.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "base/report.h"
#include "libswmark.h"
#include "core/graph.h"
#include "core/registry.h"
#include "markers/lanes/state.h"
#include "trace/record.h"

static const char *const op_names[] = {
	[SWM_OP_NONE] = "fetch", /* a walk of lanes, which has only looked */
	[SWM_OP_ROOT] = "root",	      [SWM_OP_NEXT] = "next",
	[SWM_OP_PUSH] = "push",	      [SWM_OP_SWING] = "swing",
	[SWM_OP_POP] = "pop",	      [SWM_OP_REWIND] = "rewind",
	[SWM_OP_ROTATE3] = "rotate3", [SWM_OP_ROTATE4] = "rotate4",
	[SWM_OP_SAVE] = "save",	      [SWM_OP_RESUME] = "resume",
	[SWM_OP_FINGER] = "sweep",
};

/* A helper's number is above that of the node whose slot leads to it. */
static void find_owners(struct trace *t, const uint32_t *offsets,
			const uint32_t *slots)
{
	uint32_t real = t->question->graph.nodes;
	uint32_t *firsts = xcalloc(t->nodes, sizeof(*firsts));
	uint32_t node, i;

	t->owners = xcalloc(t->nodes, sizeof(*t->owners));
	t->sources = xcalloc(t->edges + 1, sizeof(*t->sources));
	t->places = xcalloc(t->edges + 1, sizeof(*t->places));
	for (node = 0; node < t->nodes; node++) {
		if (node < real)
			t->owners[node] = node;
		for (i = offsets[node]; i < offsets[node + 1]; i++) {
			t->sources[i] = node;
			t->places[i] = firsts[node] + i - offsets[node];
			if (slots[i] < real || slots[i] == SWMARK_NIL)
				continue;
			t->owners[slots[i]] = t->owners[node];
			firsts[slots[i]] = t->places[i];
		}
	}
	free(firsts);
}

static struct swmark_graph *load_rows(struct trace *t, const uint32_t *offsets,
				      const uint32_t *slots)
{
	struct swmark_graph *graph =
		swmark_graph_create(t->nodes, t->edges, NULL);
	int err = IS_ERR(graph) ? PTR_ERR(graph) : 0;

	if (!err) {
		memcpy(swmark_graph_offsets(graph), offsets,
		       (t->nodes + 1) * sizeof(*offsets));
		if (t->edges)
			memcpy(swmark_graph_slots(graph), slots,
			       t->edges * sizeof(*slots));
		err = swmark_graph_commit(graph);
	}
	if (err) {
		fail("cannot load the graph: %s",
		     strerror(err == -ENOSPC ? ENOMEM : -err));
		swmark_graph_destroy(graph);
		return NULL;
	}
	find_owners(t, offsets, slots);
	return graph;
}

/* Returns NULL after saying why. */
static struct swmark_graph *load(struct trace *t, bool binary)
{
	const struct graph *g = &t->question->graph;
	struct swmark_graph *graph;
	uint32_t *offsets, *slots;
	int err;

	t->nodes = g->nodes;
	t->edges = g->edges;
	if (!binary)
		return load_rows(t, g->offsets, g->slots);
	err = swmark_split(&t->nodes, &t->edges, g->offsets, g->slots, &offsets,
			   &slots);
	if (err) {
		fail("cannot split the wide nodes: %s", strerror(-err));
		return NULL;
	}
	graph = load_rows(t, offsets, slots);
	free(offsets);
	free(slots);
	return graph;
}

static void add_tip(struct trace_step *step, const struct trace *t,
		    uint32_t cur, uint32_t prev)
{
	step->cur[step->tips] = cur < t->nodes ? t->owners[cur] : SWMARK_NIL;
	step->prev[step->tips] = prev < t->nodes ? t->owners[prev] : SWMARK_NIL;
	step->tips++;
}

static void add_step(struct trace *t, const struct swm_work *w, const char *op)
{
	const struct swm_lanes_state *l = swm_lanes_state(w);
	struct trace_step *step;
	uint32_t i;

	t->steps = xgrow(t->steps, &t->room, t->count + 1, sizeof(*step));
	step = &t->steps[t->count++];
	*step = (struct trace_step){ .op = op };
	if (w->marker != &swm_lanes)
		add_tip(step, t, w->cur, w->prev);
	for (i = 0; w->marker == &swm_lanes && i < l->busy; i++)
		add_tip(step, t, l->walks[i].cur, l->walks[i].prev);

	step->slots = xcalloc(t->edges + 1, sizeof(*step->slots));
	swm_rows_read_slots(w, step->slots, 0, t->edges);
	t->marked = 0;
	for (i = 0; i < t->question->graph.nodes; i++) {
		step->marked[i] = swm_test_bit(w->marks, i) &&
				  !(w->offsets[i] & SWM_STOP);
		t->marked += step->marked[i];
	}
}

struct recorder {
	struct trace *trace;
	struct swm_work *work;
};

/* The engine's steps before and after the marker's are left out. */
static int after_step(void *context, enum swmark_progress progress, u64 slice,
		      u32 ns)
{
	const struct recorder *r = context;
	struct swm_work *w = r->work;

	if (!r->trace->count) {
		if (w->phase != SWM_CLEAR && !w->stops.left)
			add_step(r->trace, w, "start");
	} else if (w->phase == SWM_WALK || w->phase == SWM_UNWIND) {
		add_step(r->trace, w, op_names[w->op]);
	}
	w->op = SWM_OP_NONE;
	return 0;
}

static int run(struct trace *t, struct swmark_graph *graph, uint32_t id)
{
	struct swm_tuning tuning = swm_default_tuning();
	struct recorder recorder = { t, &graph->work };
	const struct question *q = t->question;
	const u32 one_step = 1;
	int err;

	tuning.depth = TRACE_ROOM;
	tuning.walks = TRACE_ROOM;
	tuning.grain = 1;
	graph->work.tuning = &tuning;
	err = swmark_graph_reserve(graph, id);
	if (!err)
		err = swmark_mark_start(graph, id, q->roots.at, q->roots.count,
					q->stops.at, q->stops.count);
	if (!err)
		err = swm_run_slices(graph, &one_step, after_step, &recorder);
	graph->work.tuning = NULL;
	return err;
}

int trace_record(struct trace *t, const struct question *q, uint32_t marker)
{
	struct swmark_graph *graph;
	int err;

	*t = (struct trace){ .question = q, .cycle = SWMARK_NIL };
	graph = load(t, swm_marker_find(marker)->binary);
	if (!graph)
		return -1;
	err = run(t, graph, marker);
	if (err == -ELOOP)
		t->cycle = t->owners[swmark_graph_fault(graph)->index];
	swmark_graph_destroy(graph);
	if (err && err != -ELOOP)
		return fail("cannot mark: %s", strerror(-err));
	return 0;
}

void trace_free(struct trace *t)
{
	size_t i;

	for (i = 0; i < t->count; i++)
		free(t->steps[i].slots);
	free(t->steps);
	free(t->owners);
	free(t->sources);
	free(t->places);
}
