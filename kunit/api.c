// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The exported functions, called in and out of order. */
#include "fixture.h"

/* 0 -> 1 -> nil, and the unreachable 2 -> 0, 1, 3. */
static const u32 offsets[] = { 0, 1, 2, 5, 5 };
static const u32 slots[] = { 1, SWMARK_NIL, 0, 1, 3 };

static struct swmark_graph *load(struct kunit *test)
{
	struct fixture *f = test->priv;

	fixture_load(f, 4, offsets, slots);
	return f->graph;
}

static u64 marks_from(struct kunit *test, u32 root)
{
	struct fixture *f = test->priv;

	f->roots[0] = root;
	KUNIT_ASSERT_EQ(test, fixture_start(f, SWMARK_MARKER_DEFAULT), 0);
	KUNIT_ASSERT_EQ(test, fixture_finish(f, 3), SWMARK_DONE);
	return swmark_marks(f->graph)[0];
}

static void expect_fault(struct kunit *test, u32 kind, u32 index, u64 value)
{
	const struct fixture *f = test->priv;
	const struct swmark_fault *fault = swmark_graph_fault(f->graph);

	KUNIT_EXPECT_EQ(test, fault->kind, kind);
	KUNIT_EXPECT_EQ(test, fault->index, index);
	KUNIT_EXPECT_EQ(test, fault->value, value);
}

static void too_large_a_graph_is_refused(struct kunit *test)
{
	struct swmark_fault fault = {};

	KUNIT_EXPECT_PTR_EQ(test, swmark_graph_create(U32_MAX, 0, NULL),
			    ERR_PTR(-EFBIG));
	KUNIT_EXPECT_PTR_EQ(test, swmark_graph_create(0, SWM_MAX_EDGES, NULL),
			    ERR_PTR(-ENOSPC));
	KUNIT_EXPECT_PTR_EQ(test, swmark_graph_create(0, SWM_MAX_EDGES, &fault),
			    ERR_PTR(-ENOSPC));
	KUNIT_EXPECT_EQ(test, fault.kind, SWMARK_FAULT_FULL);
	KUNIT_EXPECT_GT(test, fault.value, 4ULL * SWM_MAX_EDGES);
}

static void an_error_pointer_can_be_destroyed(struct kunit *test)
{
	struct swmark_graph *graph = swmark_graph_create(U32_MAX, 0, NULL);

	KUNIT_ASSERT_TRUE(test, IS_ERR(graph));
	swmark_graph_destroy(graph);
}

static void a_graph_can_lie_in_the_callers_memory(struct kunit *test)
{
	size_t bytes = swmark_graph_bytes(4, 5);
	void *memory = kunit_kmalloc(test, bytes, GFP_KERNEL);
	struct swmark_graph *graph;
	const u32 root = 0;

	KUNIT_ASSERT_NOT_NULL(test, memory);
	KUNIT_EXPECT_EQ(test, swmark_graph_bytes(0, U32_MAX), SIZE_MAX);
	KUNIT_EXPECT_PTR_EQ(test, swmark_graph_init(memory, bytes - 1, 4, 5),
			    ERR_PTR(-EINVAL));
	graph = swmark_graph_init(memory, bytes, 4, 5);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, graph);
	memcpy(swmark_graph_offsets(graph), offsets, sizeof(offsets));
	memcpy(swmark_graph_slots(graph), slots, sizeof(slots));
	KUNIT_EXPECT_EQ(test, swmark_graph_commit(graph), 0);
	KUNIT_EXPECT_EQ(test,
			swmark_mark_start(graph, SWMARK_MARKER_DEFAULT, &root,
					  1, NULL, 0),
			0);
	KUNIT_ASSERT_EQ(test, swmark_mark_run(graph, 100), SWMARK_DONE);
	KUNIT_EXPECT_EQ(test, swmark_marks(graph)[0], 0x3);
	swmark_graph_destroy(graph);
}

static void expect_unusable(struct kunit *test, struct swmark_graph *graph)
{
	static const struct swmark_edit edit;
	u32 word;

	KUNIT_EXPECT_EQ(test, swmark_node_degree(graph, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_slot_get(graph, 0, 0, &word), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_slot_set(graph, 0, 0, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 1, NULL, 0, &word),
			-ESTALE);
	KUNIT_EXPECT_EQ(test, swmark_mark_start(graph, 0, NULL, 0, NULL, 0),
			-EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_mark_run(graph, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_mark_abandon(graph, 1), SWMARK_DONE);
	KUNIT_EXPECT_EQ(test, swmark_mark_feed(graph, offsets, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_graph_reserve(graph, 0), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_graph_update(graph, &edit, 1), -EINVAL);
	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), -ESTALE);
	KUNIT_EXPECT_NULL(test, swmark_marks(graph));
}

static void only_a_committed_graph_can_be_used(struct kunit *test)
{
	struct swmark_graph *graph = swmark_graph_create(4, 5, NULL);
	struct fixture *f = test->priv;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, graph);
	f->graph = graph;
	expect_unusable(test, graph);

	memcpy(swmark_graph_offsets(graph), offsets, sizeof(offsets));
	memcpy(swmark_graph_slots(graph), slots, sizeof(slots));
	swmark_graph_slots(graph)[3] = 4;
	KUNIT_EXPECT_EQ(test, swmark_graph_commit(graph), -EBADMSG);
	expect_fault(test, SWMARK_FAULT_TARGET, 3, 4);
	expect_unusable(test, graph);
	KUNIT_EXPECT_EQ(test, swmark_graph_commit(graph), -EINVAL);
}

static void a_commit_closes_the_rows(struct kunit *test)
{
	struct swmark_graph *graph = load(test);

	KUNIT_EXPECT_NULL(test, swmark_graph_offsets(graph));
	KUNIT_EXPECT_NULL(test, swmark_graph_slots(graph));
	KUNIT_EXPECT_EQ(test, swmark_graph_commit(graph), -EINVAL);
	KUNIT_EXPECT_EQ(test, marks_from(test, 0), 0x3);
}

static void a_marker_must_fit_the_graph(struct kunit *test)
{
	struct swmark_graph *graph = load(test);
	struct fixture *f = test->priv;

	KUNIT_EXPECT_EQ(test, fixture_start(f, 99), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, swmark_graph_reserve(graph, 99), -EOPNOTSUPP);
	KUNIT_EXPECT_EQ(test, fixture_start(f, SWMARK_MARKER_ROTATE), -EMLINK);
	expect_fault(test, SWMARK_FAULT_WIDE, 2, 3);

	KUNIT_EXPECT_EQ(test, fixture_start(f, SWMARK_MARKER_COUNTER),
			-ENOBUFS);
	KUNIT_ASSERT_EQ(test,
			swmark_graph_reserve(graph, SWMARK_MARKER_COUNTER), 0);
	KUNIT_ASSERT_EQ(test, fixture_start(f, SWMARK_MARKER_COUNTER), 0);
	KUNIT_EXPECT_EQ(test, fixture_finish(f, 1), SWMARK_DONE);
	KUNIT_ASSERT_EQ(test, swmark_graph_reserve(graph, SWMARK_MARKER_TAGGED),
			0);
	KUNIT_EXPECT_EQ(test, fixture_start(f, SWMARK_MARKER_COUNTER),
			-ENOBUFS);
	fixture_assert_exact(f);
}

/* The case ends during the mark, so destroying a graph then is tested too. */
static void nothing_interferes_with_a_mark(struct kunit *test)
{
	static const struct swmark_edit edit;
	struct swmark_graph *graph = load(test);
	u32 word;

	KUNIT_ASSERT_EQ(test, fixture_start(test->priv, SWMARK_MARKER_TAGGED),
			0);
	KUNIT_EXPECT_EQ(test, swmark_mark_run(graph, 0), SWMARK_MORE);
	KUNIT_EXPECT_EQ(test, swmark_mark_run(graph, 3), SWMARK_MORE);
	KUNIT_EXPECT_EQ(test, swmark_mark_result(graph)->steps, 3);
	KUNIT_EXPECT_EQ(test, fixture_start(test->priv, 0), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_graph_reserve(graph, 0), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_graph_update(graph, &edit, 1), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_node_degree(graph, 0), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_slot_get(graph, 0, 0, &word), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_slot_set(graph, 0, 0, 0), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 1, NULL, 0, &word),
			-ESTALE);
	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), -ESTALE);
	KUNIT_EXPECT_EQ(test, swmark_mark_feed(graph, offsets, 1), -EINVAL);
	KUNIT_EXPECT_NULL(test, swmark_marks(graph));
}

static void an_abandoned_mark_ends_as_cancelled(struct kunit *test)
{
	struct swmark_graph *graph = load(test);
	struct fixture *f = test->priv;

	KUNIT_ASSERT_EQ(test, fixture_start(f, SWMARK_MARKER_TAGGED), 0);
	KUNIT_EXPECT_EQ(test, swmark_mark_run(graph, 3), SWMARK_MORE);
	KUNIT_EXPECT_EQ(test, swmark_mark_abandon(graph, 0), SWMARK_MORE);
	KUNIT_EXPECT_EQ(test, fixture_finish(f, 1), -ECANCELED);
	KUNIT_EXPECT_TRUE(test, fixture_intact(f));

	/* One that is complete stays so. */
	marks_from(test, 0);
	KUNIT_EXPECT_EQ(test, swmark_mark_abandon(graph, 1), SWMARK_DONE);
	fixture_assert_exact(f);
}

static void a_bad_root_or_stop_is_named(struct kunit *test)
{
	const struct variant *v = test->param_value;
	struct fixture *f = test->priv;

	fixture_load_random(f, v, 30, 1);
	f->nr_roots = 3;
	f->nr_stops = 2;
	f->roots[2] = 30;
	KUNIT_ASSERT_EQ(test, fixture_start(f, v->marker), 0);
	KUNIT_EXPECT_EQ(test, fixture_finish(f, 5), -ERANGE);
	expect_fault(test, SWMARK_FAULT_ROOT, 2, 30);
	KUNIT_EXPECT_TRUE(test, fixture_intact(f));

	f->stops[1] = SWMARK_NIL;
	KUNIT_ASSERT_EQ(test, fixture_start(f, v->marker), 0);
	KUNIT_EXPECT_EQ(test, fixture_finish(f, 5), -ERANGE);
	expect_fault(test, SWMARK_FAULT_STOP, 1, SWMARK_NIL);
	KUNIT_EXPECT_TRUE(test, fixture_intact(f));
	KUNIT_EXPECT_NULL(test, swmark_marks(f->graph));
}

static void feed_singly(struct fixture *f, const u32 *nodes, u32 count)
{
	for (; count; count--, nodes++) {
		KUNIT_ASSERT_EQ(f->test, fixture_finish(f, 5), SWMARK_FEED);
		KUNIT_EXPECT_EQ(f->test, swmark_mark_feed(f->graph, nodes, 0),
				-EINVAL);
		KUNIT_EXPECT_EQ(f->test,
				swmark_mark_feed(f->graph, nodes, count + 1),
				-EINVAL);
		KUNIT_ASSERT_EQ(f->test, swmark_mark_feed(f->graph, nodes, 1),
				0);
	}
}

static void lists_may_come_in_batches(struct kunit *test)
{
	const struct variant *v = test->param_value;
	struct fixture *f = test->priv;
	u32 seed;

	for (seed = 0; seed < 8; seed++) {
		fixture_load_random(f, v, 30, seed);
		KUNIT_ASSERT_EQ(test,
				swmark_mark_start(f->graph, v->marker, NULL,
						  f->nr_roots, NULL,
						  f->nr_stops),
				0);
		feed_singly(f, f->stops, f->nr_stops);
		feed_singly(f, f->roots, f->nr_roots);
		KUNIT_ASSERT_EQ(test, fixture_finish(f, 5), SWMARK_DONE);
		fixture_assert_exact(f);
	}
}

static void an_update_is_all_or_nothing(struct kunit *test)
{
	struct swmark_edit edits[] = { { 1, 2 }, { 5, 0 } };
	struct swmark_graph *graph = load(test);

	marks_from(test, 0);
	KUNIT_EXPECT_EQ(test, swmark_graph_update(graph, edits, 2), -ERANGE);
	expect_fault(test, SWMARK_FAULT_SLOT, 1, 5);
	edits[1] = (struct swmark_edit){ 4, 4 };
	KUNIT_EXPECT_EQ(test, swmark_graph_update(graph, edits, 2), -EBADMSG);
	expect_fault(test, SWMARK_FAULT_TARGET, 1, 4);
	fixture_assert_exact(test->priv);

	edits[1].target = SWMARK_NIL;
	KUNIT_EXPECT_EQ(test, swmark_graph_update(graph, edits, 2), 0);
	KUNIT_EXPECT_NULL(test, swmark_marks(graph));
	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), -ESTALE);
	KUNIT_EXPECT_EQ(test, marks_from(test, 0), 0x7);
}

static void a_sweep_clears_the_unmarked_nodes(struct kunit *test)
{
	struct swmark_graph *graph = load(test);

	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), -ESTALE);
	KUNIT_EXPECT_EQ(test, marks_from(test, 2), 0xf);
	KUNIT_EXPECT_EQ(test, marks_from(test, 0), 0x3);
	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), 0);
	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), -ESTALE);
	KUNIT_EXPECT_EQ(test, marks_from(test, 2), 0x4);
	KUNIT_EXPECT_EQ(test, marks_from(test, 0), 0x3);
}

static void a_refused_slot_changes_nothing(struct kunit *test)
{
	struct swmark_graph *graph = load(test);
	u32 word = 7;

	marks_from(test, 0);
	KUNIT_EXPECT_EQ(test, swmark_node_degree(graph, 4), -ERANGE);
	KUNIT_EXPECT_EQ(test, swmark_node_degree(graph, SWMARK_NIL), -ERANGE);
	KUNIT_EXPECT_EQ(test, swmark_slot_get(graph, 4, 0, &word), -ERANGE);
	KUNIT_EXPECT_EQ(test, swmark_slot_get(graph, 3, 0, &word), -ERANGE);
	KUNIT_EXPECT_EQ(test, swmark_slot_get(graph, 2, U32_MAX, &word),
			-ERANGE);
	KUNIT_EXPECT_EQ(test, word, 7);
	KUNIT_EXPECT_EQ(test, swmark_slot_set(graph, 0, 1, 0), -ERANGE);
	KUNIT_EXPECT_EQ(test, swmark_slot_set(graph, 0, 0, 4), -EBADMSG);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 1, &word, 0, &word),
			-EINVAL);
	fixture_assert_exact(test->priv);

	KUNIT_EXPECT_EQ(test, swmark_slot_set(graph, 1, 0, 3), 0);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 1, NULL, 0, &word),
			-ESTALE);
	KUNIT_EXPECT_EQ(test, marks_from(test, 0), 0xb);
}

/* Two live nodes, then three slots and their node: a step for each. */
static void a_sweep_stops_inside_a_node(struct kunit *test)
{
	static const struct swmark_edit edit;
	struct swmark_graph *graph = load(test);
	u32 node, count;

	marks_from(test, 0);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 4, &node, 1, &count),
			SWMARK_MORE);
	KUNIT_EXPECT_EQ(test, count, 0);
	KUNIT_EXPECT_EQ(test, swmark_slot_get(graph, 2, 2, &node), 0);
	KUNIT_EXPECT_EQ(test, node, 3);
	KUNIT_EXPECT_NULL(test, swmark_marks(graph));
	KUNIT_EXPECT_EQ(test, swmark_graph_update(graph, &edit, 1), -EBUSY);
	KUNIT_EXPECT_EQ(test, swmark_graph_sweep(graph), -ESTALE);

	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 2, &node, 1, &count),
			SWMARK_MORE);
	KUNIT_EXPECT_EQ(test, count, 1);
	KUNIT_EXPECT_EQ(test, node, 2);

	/* A new mark ends that sweep, and the next one frees both. */
	KUNIT_EXPECT_EQ(test, marks_from(test, 0), 0x3);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 7, NULL, 0, &count),
			SWMARK_DONE);
	KUNIT_EXPECT_EQ(test, count, 2);
	KUNIT_EXPECT_EQ(test, swmark_sweep_run(graph, 7, NULL, 0, &count),
			-ESTALE);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(too_large_a_graph_is_refused),
	KUNIT_CASE(an_error_pointer_can_be_destroyed),
	KUNIT_CASE(a_graph_can_lie_in_the_callers_memory),
	KUNIT_CASE(only_a_committed_graph_can_be_used),
	KUNIT_CASE(a_commit_closes_the_rows),
	KUNIT_CASE(a_marker_must_fit_the_graph),
	KUNIT_CASE(nothing_interferes_with_a_mark),
	KUNIT_CASE(an_abandoned_mark_ends_as_cancelled),
	KUNIT_CASE_PARAM(a_bad_root_or_stop_is_named, variant_gen_params),
	KUNIT_CASE_PARAM(lists_may_come_in_batches, variant_gen_params),
	KUNIT_CASE(an_update_is_all_or_nothing),
	KUNIT_CASE(a_sweep_clears_the_unmarked_nodes),
	KUNIT_CASE(a_refused_slot_changes_nothing),
	KUNIT_CASE(a_sweep_stops_inside_a_node),
	{}
};

static struct kunit_suite api_suite = {
	.name = "swmark-api",
	.init = fixture_init,
	.exit = fixture_exit,
	.test_cases = cases,
};

kunit_test_suite(api_suite);
