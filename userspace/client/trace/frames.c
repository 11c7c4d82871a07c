// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * An edge of the file is solid while one of its node's slots holds it, and
 * dashed while none does. Anything else that a slot holds is a reversed edge.
 * The stage has all reversed edges of all steps, unseen until a frame needs one.
 */
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "base/report.h"
#include "trace/frames.h"

#define NODE_LOOK "shape=box, style=\"rounded,filled\", fillcolor=white"
#define MARKED_LOOK "fillcolor=\"#bcd7f0\""
#define STOP_LOOK "style=\"rounded,dashed\", color=gray50, fontcolor=gray50"
#define LENT_LOOK "style=dashed, color=gray65"
#define REVERSED_LOOK "color=\"#d62718\", penwidth=2.5"

/* Nil comes after the nodes of the file. */
struct reversals {
	bool from_to[TRACE_MAX_NODES][TRACE_MAX_NODES + 1];
};

static uint32_t id(const struct trace *t, uint32_t node)
{
	return node == SWMARK_NIL ? t->question->graph.nodes : t->owners[node];
}

/*
 * The slot in which the target of slot @i was at the start, or t->edges if its
 * node had no such edge to lend. Rotation moves a target to the next slot.
 */
static uint32_t origin(const struct trace *t, const struct trace_step *step,
		       uint32_t i)
{
	const uint32_t *was = t->steps[0].slots, *now = step->slots;
	uint32_t j;

	if (now[i] == was[i])
		return i;
	for (j = i ? i - 1 : 0; j <= i + 1 && j < t->edges; j++)
		if (t->sources[j] == t->sources[i] && was[j] == now[i] &&
		    now[j] != was[j])
			return j;
	return t->edges;
}

/* Adds the reversed edges of a step to @r, and sets @held for the others. */
static void sort_slots(const struct trace *t, const struct trace_step *step,
		       struct reversals *r, bool *held)
{
	uint32_t i, slot, from, to;

	for (i = 0; i < t->edges; i++) {
		slot = origin(t, step, i);
		from = id(t, t->sources[i]);
		to = id(t, step->slots[i]);
		held[slot] = true;
		/* The way back from a helper node stays inside its owner. */
		if (slot == t->edges && from != to)
			r->from_to[from][to] = true;
	}
}

static void put_edge(FILE *out, const struct trace *t, uint32_t slot,
		     const char *look)
{
	if (!trace_is_link(t, slot))
		fprintf(out, "%u -> %u [key=%u, %s]\n", id(t, t->sources[slot]),
			id(t, t->steps[0].slots[slot]), slot, look);
}

/* Each is laid out beside the edge that it replaces, so from the parent. */
static void put_reversals(FILE *out, const struct trace *t,
			  const struct reversals *r, const char *look)
{
	uint32_t nodes = t->question->graph.nodes;
	uint32_t from, to;

	for (from = 0; from < nodes; from++)
		for (to = 0; to <= nodes; to++)
			if (r->from_to[from][to])
				fprintf(out, "%u -> %u [key=back, %s]\n", to,
					from, look);
}

static void put_node(FILE *out, const struct trace *t, uint32_t node,
		     const char *role)
{
	struct name_buffer buffer;
	struct span name = names_get(&t->question->graph.names, node, &buffer);

	fprintf(out, "%u [label=", node);
	put_dot_label(out, (struct span){ name.at, shown_length(name) });
	fprintf(out, " + \"%s%s\"]\n", shown_tail(name), role);
}

/* A line of spaces, wider than any caption, keeps a narrow frame's size. */
static void put_caption(FILE *out, const struct trace *t, size_t number)
{
	fprintf(out, "label=\"%zu %s\\n%28s\"\n", number, t->steps[number].op,
		"");
}

void trace_put_stage(FILE *out, const struct trace *t)
{
	const struct question *q = t->question;
	bool *held = xcalloc(t->edges + 1, sizeof(*held));
	struct reversals r = { 0 };
	bool nil = false;
	size_t i;

	for (i = 0; i < t->count; i++)
		sort_slots(t, &t->steps[i], &r, held);
	free(held);

	fputs("digraph trace {\n"
	      "graph [fontname=Helvetica, labelloc=t, ranksep=0.4]\n"
	      "node [fontname=Helvetica, " NODE_LOOK "]\n"
	      "edge [arrowsize=0.8]\n",
	      out);
	put_caption(out, t, 0);
	for (i = 0; i < q->graph.nodes; i++) {
		put_node(out, t, i, "\\nprev");
		nil |= r.from_to[i][q->graph.nodes];
	}
	if (nil)
		fprintf(out, "%u [label=nil, shape=plain, style=solid]\n",
			q->graph.nodes);
	for (i = 0; i < q->stops.count; i++)
		fprintf(out, "%u [" STOP_LOOK "]\n", q->stops.at[i]);
	for (i = 0; i < t->edges; i++)
		put_edge(out, t, i, "style=solid");
	put_reversals(out, t, &r, "style=invis, dir=back, " REVERSED_LOOK);
	fputs("}\n", out);
}

static bool among(uint32_t node, const uint32_t *list, uint32_t count)
{
	while (count--)
		if (list[count] == node)
			return true;
	return false;
}

void trace_put_frame(FILE *out, const struct trace *t, size_t number)
{
	const struct trace_step *step = &t->steps[number];
	bool *held = xcalloc(t->edges + 1, sizeof(*held));
	struct reversals r = { 0 };
	uint32_t i;

	put_caption(out, t, number);
	for (i = 0; i < t->question->graph.nodes; i++) {
		if (among(i, step->cur, step->tips)) {
			put_node(out, t, i, "\\ncur");
			fprintf(out, "%u [penwidth=3]\n", i);
		} else if (among(i, step->prev, step->tips)) {
			put_node(out, t, i, "\\nprev");
		} else {
			put_node(out, t, i, "");
		}
		if (step->marked[i])
			fprintf(out, "%u [" MARKED_LOOK "]\n", i);
	}
	sort_slots(t, step, &r, held);
	for (i = 0; i < t->edges; i++)
		if (!held[i])
			put_edge(out, t, i, LENT_LOOK);
	put_reversals(out, t, &r, "style=solid");
	free(held);
}
