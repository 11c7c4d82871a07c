// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Changes wait in a batch until an answer or a message depends on them. A change
 * cannot use an id that the same call gives out, so all the adds of a batch are
 * made first. That alters no outcome, since only a collection frees nodes. So the
 * output does not depend on how the input was cut into batches.
 */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/memory.h"
#include "commands/backend.h"
#include "track/tracker.h"

#define FULL "the graph is full: collect, or raise --%s above %u"

/* A node's cookie is its address in the mirror. */
static struct node *node_of(uint64_t cookie)
{
	return (struct node *)(uintptr_t)cookie;
}

struct tracker *tracker_open(const struct lines *input, bool local,
			     uint32_t nodes, uint32_t edges)
{
	struct swmark *sw = backend_open(local);
	struct tracker *t;

	if (!sw)
		return NULL;
	if (swmark_create(sw, nodes, edges)) {
		fail("%s; or ask for less than --nodes %u --edges %u",
		     swmark_error(sw), nodes, edges);
		swmark_close(sw);
		return NULL;
	}
	t = xcalloc(1, sizeof(*t));
	t->sw = sw;
	t->input = input;
	t->put = isatty(STDOUT_FILENO) ? put_visible : put_one_line;
	t->capacity = (struct swmark_usage){ nodes, edges };
	t->found =
		xgrow(NULL, &t->found_room, TRACKER_BATCH, sizeof(*t->found));
	mirror_init(&t->mirror);
	return t;
}

void tracker_close(struct tracker *t)
{
	swmark_close(t->sw);
	mirror_free(&t->mirror);
	free(t->found);
	free(t);
}

static void flush_answers(struct tracker *t)
{
	if (!t->over && flush_output())
		t->failed = true;
	t->over |= ferror(stdout);
	clearerr(stdout);
}

/* Ends the run if @err is not 0. It is for errors that no line can cause. */
static void check(struct tracker *t, int err)
{
	if (err) {
		fail("%s", swmark_error(t->sw));
		t->failed = true;
		t->over = true;
	}
}

/* Reports that the library has refused a line with @err. */
static void explain(struct tracker *t, const struct order *o, int err)
{
	const struct node *node = o->node;
	const char *file = t->input->name;
	uint32_t none = 0;

	flush_answers(t);
	t->failed = true;
	/* Listing a node's edges is refused only if it is dead. */
	if (err == -ESTALE && o->target &&
	    !swmark_edges(t->sw, node->entry.id, SWMARK_NIL, NULL, &none))
		node = o->target;

	if (err == -ESTALE)
		fail_at(file, o->line,
			"'%s' is dead, and the collection under way will print it",
			SHORT(span_of(node->name)));
	else if (err == -ERANGE)
		fail_at(file, o->line, "'%s' is not pinned",
			SHORT(span_of(node->name)));
	else if (err == -ENOSPC)
		fail_at(file, o->line, FULL, "edges", t->capacity.edges);
	else
		fail_at(file, o->line, "%s", swmark_error(t->sw));
}

/* Also learns how many nodes are taken, which a collection may have lowered. */
static void make_adds(struct tracker *t)
{
	uint32_t count = t->nr_adds, i;
	struct swmark_usage usage;

	t->nr_adds = 0;
	check(t, swmark_apply(t->sw, t->adds, &count, &usage));
	for (i = 0; i < count; i++)
		node_of(t->adds[i].cookie)->entry.id = t->adds[i].node;
	t->nodes_taken = usage.nodes;
}

static void make_changes(struct tracker *t)
{
	struct swmark_change *changes = t->changes;
	const struct order *orders = t->orders;
	uint32_t count, i;
	int err;

	if (t->nr_adds)
		make_adds(t);
	for (i = 0; i < t->nr_changes; i++) {
		changes[i].node = orders[i].node->entry.id;
		if (orders[i].target)
			changes[i].target = orders[i].target->entry.id;
	}
	for (i = 0; i < t->nr_changes; i++) {
		count = t->nr_changes - i;
		err = swmark_apply(t->sw, changes + i, &count, NULL);
		for (; count; count--, i++)
			if (orders[i].new_edge)
				orders[i].new_edge->entry.id = changes[i].edge;
		if (!err)
			break;
		explain(t, &orders[i], err);
		if (orders[i].new_edge)
			mirror_drop_edge(&t->mirror, orders[i].new_edge);
	}
	t->nr_changes = 0;
}

static void queue(struct tracker *t, enum swmark_op op, uint32_t edge,
		  struct order order)
{
	order.line = t->input->number;
	t->changes[t->nr_changes] =
		(struct swmark_change){ .op = op, .edge = edge };
	t->orders[t->nr_changes] = order;
	if (++t->nr_changes == TRACKER_BATCH)
		make_changes(t);
}

void tracker_flush(struct tracker *t)
{
	make_changes(t);
	flush_answers(t);
}

void tracker_refuse(struct tracker *t, const char *format, ...)
{
	char message[512];
	va_list args;

	va_start(args, format);
	vsnprintf(message, sizeof(message), format, args);
	va_end(args);
	tracker_flush(t);
	fail_at(t->input->name, t->input->number, "%s", message);
	t->failed = true;
}

void tracker_add(struct tracker *t, struct span new_name)
{
	if (t->nodes_taken == t->capacity.nodes)
		make_adds(t);
	if (t->nodes_taken == t->capacity.nodes) {
		tracker_refuse(t, FULL, "nodes", t->capacity.nodes);
		return;
	}
	t->nodes_taken++;
	t->adds[t->nr_adds] = (struct swmark_change){
		.op = SWMARK_ADD,
		.cookie = (uintptr_t)mirror_add_node(&t->mirror, new_name),
	};
	if (++t->nr_adds == TRACKER_BATCH)
		make_adds(t);
}

void tracker_pin(struct tracker *t, struct node *node, enum swmark_op op)
{
	queue(t, op, 0, (struct order){ .node = node });
}

void tracker_link(struct tracker *t, struct node *from, struct node *to)
{
	struct order order = { .node = from, .target = to };

	order.new_edge = mirror_add_edge(&t->mirror, from, to);
	queue(t, SWMARK_LINK, 0, order);
}

void tracker_unlink(struct tracker *t, struct node *from, struct node *to)
{
	struct edge *edge = mirror_find_edge(&t->mirror, from, to);
	uint32_t handle;

	/* The edge's link may still wait in the batch, and may yet be refused. */
	if (edge && edge->entry.id == SWMARK_NIL) {
		make_changes(t);
		edge = mirror_find_edge(&t->mirror, from, to);
	}
	if (!edge) {
		tracker_refuse(t, "there is no edge from '%s' to '%s'",
			       SHORT(span_of(from->name)),
			       SHORT(span_of(to->name)));
		return;
	}
	handle = edge->entry.id;
	mirror_drop_edge(&t->mirror, edge);
	queue(t, SWMARK_UNLINK, handle, (struct order){ .node = from });
}

static void print_line(const struct tracker *t, const char *word,
		       const struct swmark_node *nodes, uint32_t count)
{
	fputs_unlocked(word, stdout);
	for (; count; count--, nodes++) {
		putchar_unlocked(' ');
		t->put(stdout, span_of(node_of(nodes->cookie)->name));
	}
	putchar_unlocked('\n');
}

void tracker_path(struct tracker *t, struct node *from, struct node *to)
{
	struct order order = { .line = t->input->number, .node = from };
	uint32_t length = t->mirror.nodes.count;
	int err;

	make_changes(t);
	/* A path may pass every node. Pages that it does not reach cost nothing. */
	t->found = xgrow(t->found, &t->found_room, length, sizeof(*t->found));
	err = swmark_path(t->sw, from->entry.id, to->entry.id, 0, t->found,
			  &length);
	if (err)
		explain(t, &order, err);
	else
		print_line(t, length ? "path" : "none", t->found, length);
}

void tracker_collect(struct tracker *t, uint64_t steps)
{
	struct swmark_collected result;
	const struct swmark_node *dead;

	make_changes(t);
	do {
		check(t, swmark_collect(t->sw, steps, t->found, TRACKER_BATCH,
					&result));
		for (dead = t->found; dead < t->found + result.nr_dead;
		     dead++) {
			print_line(t, "dead", dead, 1);
			mirror_drop_node(&t->mirror, node_of(dead->cookie));
		}
		steps -= result.steps;
	} while (!result.done && steps && !t->over);
	t->collecting = !result.done;
}
