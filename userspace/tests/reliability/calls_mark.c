// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Generated calls that mark and sweep. */
#include <stdlib.h>
#include <string.h>

#include "calls.h"

#define WORD sizeof(uint32_t)

struct list {
	uint32_t *nodes;
	uint32_t count;
	uint32_t claimed; /* the length that the kernel is told */
	uint64_t address;
	bool sound; /* it holds only nodes */
};

static struct list some_list(const struct graph *g, uint32_t count,
			     uint32_t kind)
{
	struct list l = { zeroed(count, WORD), count, count, 0, true };
	/* A long list of stops would leave nothing to mark. */
	uint32_t range = kind == SWMARK_FAULT_STOP && one_in(2) ? 2 : g->nodes;
	uint32_t i;

	if (g->nodes && one_in(100)) {
		l.count = 0;
		l.claimed = edge_value(MAX_BUFFER);
		l.address = offer_short(count * WORD).address;
		return l;
	}
	for (i = 0; i < count; i++)
		l.nodes[i] = below(range);
	if (count && one_in(20))
		l.nodes[below(count)] = edge_value(g->nodes);
	for (i = 0; i < count && l.sound; i++) {
		l.sound = l.nodes[i] < g->nodes;
		if (!l.sound)
			refuse_with(ERANGE, kind, i, l.nodes[i]);
	}
	l.address = offer(INPUT, l.nodes, count * WORD).address;
	return l;
}

static uint32_t real_marker(uint32_t id)
{
	return id == SWMARK_MARKER_DEFAULT ? module.default_marker : id;
}

static void predict_marker(const struct graph *g, const struct query *q,
			   bool sound)
{
	const struct swmark_marker_info *m;
	uint32_t n, degree;

	if (q->marker > LAST_MARKER) {
		refuse(EOPNOTSUPP);
		return;
	}
	m = &markers[real_marker(q->marker) - 1];
	need_pool(pool_round(((g->nodes + 1) * m->state_bits + 7) / 8));
	for (n = 0; m->needs & SWMARK_NEEDS_BINARY && n < g->nodes; n++) {
		degree = g->offsets[n + 1] - g->offsets[n];
		if (degree > 2) {
			refuse_with(EMLINK, SWMARK_FAULT_WIDE, n, degree);
			return;
		}
	}
	if (m->needs & SWMARK_NEEDS_ACYCLIC && sound && graph_has_cycle(g, q))
		refuse_with(ELOOP, SWMARK_FAULT_CYCLE, 0, 0);
}

static void check_result(const struct graph *g, const struct query *q,
			 const struct swmark_result *r)
{
	check_equal(r->marker, real_marker(q->marker));
	check(r->steps <= linear_steps(g, q));
	check(r->slices && r->steps <= r->slices * module.slice_steps);
	check(r->longest_slice_ns <= r->atomic_ns);
	/* No address is as small as three days of nanoseconds. */
	check(!((r->slices | r->mark_ns | r->atomic_ns) >> 48));
}

static void check_times(const struct swmark_ioc_mark *arg, const uint8_t *log)
{
	uint64_t sum = 0, longest = 0;
	uint32_t i, ns;

	for (i = 0; i < arg->nr_slice_ns && i < arg->result.slices; i++) {
		memcpy(&ns, log + i * WORD, WORD);
		sum += ns;
		if (ns > longest)
			longest = ns;
	}
	check(untouched(log + i * WORD, (arg->nr_slice_ns - i) * WORD));
	check(sum <= arg->result.atomic_ns);
	check(longest <= arg->result.longest_slice_ns);
	if (i == arg->result.slices && longest < UINT32_MAX) {
		check_equal(sum, arg->result.atomic_ns);
		check_equal(longest, arg->result.longest_slice_ns);
	}
}

static void offer_outputs(const struct graph *g, struct swmark_ioc_mark *arg,
			  struct buffer *bitmap, struct buffer *log)
{
	uint32_t words = SWMARK_BITMAP_WORDS(g->nodes);

	arg->bitmap_words = one_in(8) ? 0 : some_room(words, false);
	if (arg->bitmap_words && arg->bitmap_words < words)
		refuse(EOVERFLOW);
	*bitmap = offer(OUTPUT, NULL, arg->bitmap_words ? bitmap_bytes(g) : 0);
	arg->bitmap = bitmap->address;

	if (one_in(100)) {
		arg->nr_slice_ns = edge_value(MAX_BUFFER);
		*log = offer_short(below(2 * PAGE));
	} else {
		arg->nr_slice_ns = one_in(4) ? some_length() : 0;
		*log = offer(OUTPUT, NULL, arg->nr_slice_ns * WORD);
	}
	arg->slice_ns = log->address;
}

/* Takes note of a mark's number, which an old program's struct has no room for. */
static void note_serial(struct client *c, const __u64 *serial, bool given)
{
	c->old_serial = c->serial ?: c->old_serial;
	c->serial = given ? *serial : 0;
	check(!given || (c->serial && c->serial != c->old_serial));
	check(!(c->serial >> 48));
}

void call_mark(struct client *c)
{
	uint32_t command = some_release(SWMARK_IOC_MARK);
	const struct graph *g = &c->graph;
	struct list roots = some_list(g, some_length(), SWMARK_FAULT_ROOT);
	struct list stops =
		some_list(g, one_in(3) ? some_length() : 0, SWMARK_FAULT_STOP);
	struct query q = { below(LAST_MARKER + 1), roots.count, stops.count,
			   roots.nodes, stops.nodes };
	struct swmark_ioc_mark arg, sent;
	struct buffer bitmap, log;
	uint32_t marked;
	int err;

	if (one_in(40))
		q.marker = edge_value(LAST_MARKER + 1);
	need_graph(c);
	predict_marker(g, &q, roots.sound && stops.sound);
	arg = (struct swmark_ioc_mark){ 0,
					q.marker,
					roots.claimed,
					stops.claimed,
					roots.address,
					stops.address };
	memset(&arg.result, FILL, sizeof(arg.result));
	memset(&arg.serial, FILL, sizeof(arg.serial));
	offer_outputs(g, &arg, &bitmap, &log);

	sent = arg;
	err = issue(c, command, &arg, &arg.fault);
	check(!memcmp(&arg, &sent, offsetof(typeof(arg), fault)));
	if (!err || err == ELOOP)
		forget_marks(c);
	if (err == ELOOP)
		check(graph_on_cycle(g, &q, arg.fault.index));
	if (!err) {
		c->marks = graph_reach(g, &q, &marked);
		check_equal(arg.result.marked, marked);
		check(!arg.bitmap_words ||
		      !memcmp(bitmap.data, c->marks, bitmap_bytes(g)));
		check_result(g, &q, &arg.result);
		check_times(&arg, log.data);
		note_serial(c, &arg.serial, command == SWMARK_IOC_MARK);
	}
	free(roots.nodes);
	free(stops.nodes);
}

/* Names the latest mark, any mark, or at times one that is not the latest. */
static uint64_t some_serial(const struct client *c)
{
	if (!one_in(5))
		return one_in(2) ? c->serial : 0;
	refuse(ESTALE);
	if (c->old_serial && one_in(2))
		return c->old_serial;
	return c->serial ^ UINT64_C(1) << (32 + below(32));
}

void call_sweep(struct client *c)
{
	uint32_t command = some_release(SWMARK_IOC_SWEEP);
	uint32_t *want = zeroed(c->graph.nodes, WORD), count = 0, n;
	struct swmark_ioc_sweep arg;
	struct buffer freed = {};
	int err;

	need_graph(c);
	if (c->loaded && !c->marks)
		refuse(ESTALE);
	for (n = 0; c->marks && n < c->graph.nodes; n++)
		count += !is_set(c->marks, n);
	if (!one_in(6))
		freed = offer(OUTPUT, NULL, count * WORD);
	arg.nr_freed = some_room(count, freed.address);
	arg.freed = freed.address;
	if (command == SWMARK_IOC_SWEEP)
		arg.serial = some_serial(c);

	err = issue(c, command, &arg, NULL);
	check(arg.freed == freed.address);
	if (!err || err == EOVERFLOW)
		check_equal(arg.nr_freed, count);
	if (!err) {
		graph_sweep(&c->graph, c->marks, want);
		check(!freed.address ||
		      !memcmp(freed.data, want, count * WORD));
		forget_marks(c);
	}
	free(want);
}
