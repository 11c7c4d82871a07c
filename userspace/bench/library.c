// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * swmark's markers, run through libswmark and timed by the backend. The library
 * is the one that is linked in, or for MARKER@FILE another build of it.
 */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "contender.h"
#include "markers/marker.h"
#include "../tests/support/util.h"

/* A trial has a process of its own, so it may point these elsewhere. */
static typeof(swmark_open) *call_open = swmark_open;
static typeof(swmark_open_error) *call_open_error = swmark_open_error;
static typeof(swmark_error) *call_error = swmark_error;
static typeof(swmark_find_marker) *call_find_marker = swmark_find_marker;
static typeof(swmark_expect_marker) *call_expect_marker = swmark_expect_marker;
static typeof(swmark_load) *call_load = swmark_load;
static typeof(swmark_mark) *call_mark = swmark_mark;
static typeof(swmark_read) *call_read = swmark_read;

struct session {
	struct swmark *sw;
	struct graph loaded; /* the trial's graph, or its binary form */
	struct swmark_query query;
};

static void *look_up(void *library, const char *name)
{
	void *function = dlsym(library, name);

	if (!function)
		die("%s", dlerror());
	return function;
}

static void use_library(const char *path)
{
	void *library = dlopen(path, RTLD_NOW);

	if (!library)
		die("%s", dlerror());
	call_open = look_up(library, "swmark_open");
	call_open_error = look_up(library, "swmark_open_error");
	call_error = look_up(library, "swmark_error");
	call_find_marker = look_up(library, "swmark_find_marker");
	call_expect_marker = look_up(library, "swmark_expect_marker");
	call_load = look_up(library, "swmark_load");
	call_mark = look_up(library, "swmark_mark");
	call_read = look_up(library, "swmark_read");
}

static void check(const struct trial *t, int err)
{
	const struct session *s = t->work;

	if (err)
		die("%s on %s: %s", t->name, t->g->name, call_error(s->sw));
}

static bool prepare(struct trial *t)
{
	struct session *s = touched(1, sizeof(*s));
	char *path = strdupa(t->name);
	const char *name = strsep(&path, "@");
	struct swmark_marker_info info;
	struct graph *g = &s->loaded;
	int err;

	t->work = s;
	if (path)
		use_library(path);
	err = call_open(&s->sw, t->backend);
	if (err)
		die("%s", call_open_error(err));
	check(t, call_find_marker(s->sw, name, &info, sizeof(info)));
	if (info.needs & SWMARK_NEEDS_ACYCLIC && !t->g->acyclic)
		return false;

	*g = *t->g;
	if (info.needs & SWMARK_NEEDS_BINARY) {
		err = swmark_split(&g->nodes, &g->edges, t->g->offsets,
				   t->g->slots, &g->offsets, &g->slots);
		if (err)
			die("cannot split %s: %s", g->name, strerror(-err));
	}
	call_expect_marker(s->sw, info.id);
	check(t, call_load(s->sw, g->nodes, g->edges, g->offsets, g->slots));

	s->query = (struct swmark_query){
		.roots = g->roots,
		.nr_roots = g->nr_roots,
		.bitmap = touched(graph_words(g), sizeof(uint64_t)),
		.bitmap_words = graph_words(g),
		.marker = info.id,
	};
	t->work_bytes = sizeof(struct swm_work) +
			(uint64_t)g->nodes * info.state_bits / 8;
	return true;
}

static uint64_t run(struct trial *t, const struct swmark_query *query)
{
	const struct session *s = t->work;
	uint32_t nodes = t->g->nodes;
	struct swmark_result result;

	check(t,
	      call_mark(s->sw, query, sizeof(*query), &result, sizeof(result)));
	t->steps = result.steps;
	t->slices = result.slices;

	/* The helper nodes of a split graph are no part of the answer. */
	memcpy(t->marks, query->bitmap, graph_words(t->g) * sizeof(*t->marks));
	if (s->loaded.nodes > nodes && nodes % 64)
		t->marks[nodes / 64] &= node_bit(nodes) - 1;
	return result.mark_ns;
}

static uint64_t mark(struct trial *t)
{
	const struct session *s = t->work;

	return run(t, &s->query);
}

static void time_slices(struct trial *t, uint32_t *ns, uint32_t count)
{
	const struct session *s = t->work;
	struct swmark_query query = s->query;

	query.slice_ns = ns;
	query.nr_slice_ns = count;
	run(t, &query);
}

static bool intact(struct trial *t)
{
	const struct session *s = t->work;
	const struct graph *g = &s->loaded;
	struct graph now = *g;
	bool same;

	now.offsets = resize(NULL, g->nodes + 1, sizeof(uint32_t));
	now.slots = resize(NULL, g->edges, sizeof(uint32_t));
	check(t,
	      call_read(s->sw, &now.nodes, &now.edges, now.offsets, now.slots));
	same = !memcmp(now.offsets, g->offsets,
		       (g->nodes + 1) * sizeof(uint32_t)) &&
	       !memcmp(now.slots, g->slots, g->edges * sizeof(uint32_t));
	free(now.offsets);
	free(now.slots);
	return same;
}

const struct contender library_marker = {
	.prepare = prepare,
	.mark = mark,
	.time_slices = time_slices,
	.intact = intact,
};
