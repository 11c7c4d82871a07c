// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The calls on loaded graphs. */
#include "fixture.h"

/* 0 -> 1 -> nil, the unreachable 2 -> 0, 1, 3, and 3 -> 3. */
static const uint32_t offsets[] = { 0, 1, 2, 5, 6 };
static const uint32_t slots[] = { 1, NIL, 0, 1, 3, 3 };

static void load(void)
{
	assert_int_equal(swmark_load(sw, 4, 6, offsets, slots), 0);
}

static int mark(struct swmark_query query)
{
	return swmark_mark(sw, &query, sizeof(query), NULL, 0);
}

static int mark_from(uint32_t root, uint32_t marker)
{
	return mark((struct swmark_query){
		.roots = &root, .nr_roots = 1, .marker = marker });
}

static void assert_fault(uint32_t kind, uint32_t index, uint64_t value)
{
	assert_int_equal(swmark_last_fault(sw)->kind, kind);
	assert_int_equal(swmark_last_fault(sw)->index, index);
	assert_int_equal(swmark_last_fault(sw)->value, value);
}

static void assert_slots(const uint32_t *expected)
{
	uint32_t nodes = 4, edges = 6, read_offsets[5], read_slots[6];

	assert_int_equal(
		swmark_read(sw, &nodes, &edges, read_offsets, read_slots), 0);
	assert_memory_equal(read_offsets, offsets, sizeof(offsets));
	assert_memory_equal(read_slots, expected, sizeof(slots));
}

static void markers_are_listed_and_found(void **state)
{
	struct swmark_marker_info listed, found;
	struct swmark_ioc_info info;

	assert_int_equal(swmark_info(sw, &info, sizeof(info)), 0);
	assert_int_equal(info.pool_bytes != 0, backend == SWMARK_KERNEL);
	for (uint32_t i = 0; i < info.nr_markers; i++) {
		assert_int_equal(
			swmark_get_marker(sw, i, &listed, sizeof(listed)), 0);
		assert_int_equal(swmark_find_marker(sw, listed.name, &found,
						    sizeof(found)),
				 0);
		assert_memory_equal(&found, &listed, sizeof(found));
	}
	assert_int_equal(swmark_find_marker(sw, NULL, &found, sizeof(found)),
			 0);
	assert_string_equal(found.name, "lanes");
	assert_refused(swmark_get_marker(sw, info.nr_markers, &found,
					 sizeof(found)),
		       ENOENT, "no such marker");
	assert_refused(swmark_find_marker(sw, "lane", &found, sizeof(found)),
		       ENOENT, "no such marker");
}

static void a_mark_gives_bitmap_counts_and_times(void **state)
{
	uint64_t bitmap[2] = { ~0ULL, 77 };
	uint32_t slice_ns[8] = { [7] = NIL };
	uint64_t sum = 0;
	struct swmark_result result;
	struct swmark_query query = {
		.roots = (uint32_t[]){ 2, 2, 1 },
		.nr_roots = 3,
		.stops = (uint32_t[]){ 1 },
		.nr_stops = 1,
		.bitmap = bitmap,
		.bitmap_words = 2,
		.slice_ns = slice_ns,
		.nr_slice_ns = 8,
	};

	load();
	assert_int_equal(swmark_mark(sw, &query, sizeof(query), &result,
				     sizeof(result)),
			 0);
	assert_int_equal(bitmap[0], 0xd);
	assert_int_equal(bitmap[1], 77);
	assert_true(swmark_is_marked(bitmap, 3) &&
		    !swmark_is_marked(bitmap, 1));
	assert_int_equal(result.marked, 3);
	assert_int_equal(result.marker, SWMARK_MARKER_LANES);
	assert_true(result.slices >= 1 && result.slices <= 7);
	for (uint32_t i = 0; i < result.slices; i++) {
		assert_true(slice_ns[i] <= result.longest_slice_ns);
		sum += slice_ns[i];
	}
	assert_int_equal(result.atomic_ns, sum);
	assert_int_equal(slice_ns[7], NIL);
	assert_string_equal(swmark_error(sw), "");
	assert_slots(slots);
}

static void a_graph_may_be_empty(void **state)
{
	uint32_t nr_freed = 9;

	assert_int_equal(swmark_load(sw, 0, 0, offsets, NULL), 0);
	for (uint32_t marker = 0; marker <= SWMARK_MARKER_LANES; marker++)
		assert_int_equal(
			mark((struct swmark_query){ .marker = marker }), 0);
	assert_int_equal(swmark_sweep(sw, NULL, &nr_freed), 0);
	assert_int_equal(nr_freed, 0);
	assert_refused(mark_from(0, 0), ERANGE, "root 0 is 0");
}

static void a_handle_holds_one_graph(void **state)
{
	uint32_t count;

	assert_refused(mark_from(0, 0), ENODATA, "no graph");
	assert_refused(swmark_read(sw, &count, &count, NULL, NULL), ENODATA,
		       "no graph");
	assert_refused(swmark_update(sw, NULL, 0), ENODATA, "no graph");
	assert_refused(swmark_sweep(sw, NULL, &count), ENODATA, "no graph");
	assert_refused(swmark_unload(sw), ENODATA, "no graph");
	load();
	assert_refused(swmark_load(sw, 0, 0, offsets, NULL), EEXIST, "unload");
	assert_slots(slots);
	assert_int_equal(swmark_unload(sw), 0);
	load();
}

static void a_bad_load_says_where(void **state)
{
	static const uint32_t falling[] = { 0, 3, 2, 5, 6 };
	static const uint32_t stray[] = { 1, NIL, 0, 4, 3, 3 };

	assert_refused(swmark_load(sw, 4, 6, falling, slots), EBADMSG,
		       "offset 2 is 2");
	assert_fault(SWMARK_FAULT_OFFSET, 2, 2);
	assert_refused(swmark_load(sw, 4, 6, offsets, stray), EBADMSG,
		       "slot 3 points to 4");
	assert_fault(SWMARK_FAULT_TARGET, 3, 4);
	assert_refused(swmark_load(sw, 1U << 30, 6, offsets, slots), EFBIG,
		       "more nodes or edges");
	assert_refused(swmark_load(sw, 4, 6, offsets, NULL), EFAULT, "address");
	assert_fault(SWMARK_FAULT_NONE, 0, 0);
	load();
}

static void a_refused_mark_keeps_the_old_marks(void **state)
{
	uint32_t stops[] = { 0, 9 }, nr_freed;

	load();
	assert_int_equal(mark_from(0, 0), 0);
	assert_refused(mark_from(4, 0), ERANGE, "root 0 is 4");
	assert_refused(
		mark((struct swmark_query){ .stops = stops, .nr_stops = 2 }),
		ERANGE, "stop node 1 is 9");
	assert_refused(mark_from(0, 99), EOPNOTSUPP, "no such marker");
	assert_refused(mark_from(0, SWMARK_MARKER_CLASSIC), EMLINK,
		       "node 2 has 3 slots");
	assert_refused(mark((struct swmark_query){ .flags = 1 }), EINVAL,
		       "flag");
	assert_refused(mark((struct swmark_query){ .nr_roots = 1 }), EFAULT,
		       "address");
	assert_int_equal(swmark_sweep(sw, NULL, &nr_freed), 0);
	assert_int_equal(nr_freed, 2);
}

static void a_short_buffer_is_told_the_size(void **state)
{
	uint32_t nodes = 3, edges = 0, buffer[4];

	load();
	assert_refused(swmark_read(sw, &nodes, &edges, buffer, NULL), EOVERFLOW,
		       "too short");
	assert_int_equal(nodes, 4);
	assert_int_equal(edges, 6);

	assert_int_equal(mark_from(0, 0), 0);
	nodes = 1;
	assert_refused(swmark_sweep(sw, buffer, &nodes), EOVERFLOW,
		       "too short");
	assert_int_equal(nodes, 2);
	assert_slots(slots);
}

static void an_update_is_all_or_nothing(void **state)
{
	struct swmark_edit edits[] = { { 1, 2 }, { 1, 3 }, { 6, 0 } };

	load();
	assert_refused(swmark_update(sw, edits, 3), ERANGE,
		       "edit 2 names slot 6");
	edits[2] = (struct swmark_edit){ 4, 4 };
	assert_refused(swmark_update(sw, edits, 3), EBADMSG,
		       "edit 2 points to 4");
	assert_slots(slots);
	edits[2].target = NIL;
	assert_int_equal(swmark_update(sw, edits, 3), 0);
	assert_slots((uint32_t[]){ 1, 3, 0, 1, NIL, 3 });
}

static void a_sweep_needs_fresh_marks(void **state)
{
	struct swmark_edit edit = { 0, 1 };
	uint32_t freed[4], nr_freed = 4;

	load();
	assert_refused(swmark_sweep(sw, freed, &nr_freed), ESTALE, "changed");
	assert_int_equal(mark_from(0, 0), 0);
	assert_int_equal(swmark_update(sw, &edit, 1), 0);
	assert_refused(swmark_sweep(sw, freed, &nr_freed), ESTALE, "changed");

	assert_int_equal(mark_from(0, 0), 0);
	assert_int_equal(swmark_sweep(sw, freed, &nr_freed), 0);
	assert_int_equal(nr_freed, 2);
	assert_true(freed[0] == 2 && freed[1] == 3);
	assert_slots((uint32_t[]){ 1, NIL, NIL, NIL, NIL, NIL });
	assert_refused(swmark_sweep(sw, freed, &nr_freed), ESTALE, "changed");
}

static void a_sweep_can_insist_on_its_own_mark(void **state)
{
	struct swmark_query other_query = { .roots = (uint32_t[]){ 3 },
					    .nr_roots = 1 };
	uint32_t freed[4], count = 4;
	struct swmark *other;
	uint64_t first;

	load();
	assert_int_equal(swmark_dup(&other, sw), 0);
	assert_int_equal(mark_from(0, 0), 0);
	first = swmark_last_serial(sw);
	assert_int_equal(swmark_mark(other, &other_query, sizeof(other_query),
				     NULL, 0),
			 0);
	assert_int_equal(swmark_last_serial(sw), first);
	swmark_close(other);
	assert_refused(swmark_sweep_serial(sw, first, freed, &count), ESTALE,
		       "not the one named");
	assert_refused(swmark_sweep_serial(sw, 0, freed, &count), ESTALE,
		       "not the one named");
	assert_slots(slots);

	/* The numbers do not begin again with the next graph. */
	assert_int_equal(swmark_unload(sw), 0);
	load();
	assert_int_equal(mark_from(0, 0), 0);
	assert_int_equal(swmark_sweep_serial(sw, first, freed, &count),
			 -ESTALE);
	assert_int_equal(swmark_sweep_serial(sw, swmark_last_serial(sw), freed,
					     &count),
			 0);
	assert_int_equal(count, 2);
	assert_memory_equal(freed, ((uint32_t[]){ 2, 3 }), 2 * sizeof(*freed));
	assert_int_equal(mark_from(4, 0), -ERANGE);
	assert_int_equal(swmark_last_serial(sw), 0);
}

static void structs_may_be_shorter_or_longer(void **state)
{
	struct {
		struct swmark_query known;
		uint32_t future;
	} query = { .known = { .roots = offsets, .nr_roots = 1 } };
	struct {
		struct swmark_result known;
		uint32_t future;
	} result = { .future = 7 };
	size_t longer = sizeof(query.known) + sizeof(query.future);

	load();
	assert_int_equal(swmark_mark(sw, &query.known, longer, &result.known,
				     sizeof(result)),
			 0);
	assert_int_equal(result.known.marked, 2);
	assert_int_equal(result.future, 0);

	result.known = (struct swmark_result){ .marker = 77 };
	assert_int_equal(
		swmark_mark(sw, &query.known, longer, &result.known, 4), 0);
	assert_int_equal(result.known.marked, 2);
	assert_int_equal(result.known.marker, 77);

	query.future = 1;
	assert_refused(swmark_mark(sw, &query.known, longer, NULL, 0), E2BIG,
		       "too old");
	assert_refused(swmark_mark(sw, &query.known, sizeof(query.known) - 1,
				   NULL, 0),
		       EINVAL, "too short");
}

static void a_split_graph_suits_the_binary_markers(void **state)
{
	uint32_t nodes = 3, edges = 5, *new_offsets, *new_slots, nr_freed;

	/* Without node 3, which must not be taken for a helper. */
	assert_int_equal(swmark_split(&nodes, &edges, offsets, slots,
				      &new_offsets, &new_slots),
			 -EBADMSG);
	nodes = 4;
	edges = 6;
	assert_int_equal(swmark_split(&nodes, &edges, offsets, slots,
				      &new_offsets, &new_slots),
			 0);
	assert_int_equal(nodes, 5);
	assert_int_equal(swmark_load(sw, nodes, edges, new_offsets, new_slots),
			 0);
	free(new_offsets);
	free(new_slots);

	assert_refused(mark_from(2, SWMARK_MARKER_ACYCLIC), ELOOP,
		       "node 3 lies on a cycle");
	assert_int_equal(mark_from(2, SWMARK_MARKER_ROTATE), 0);
	assert_int_equal(swmark_sweep(sw, NULL, &nr_freed), 0);
	assert_int_equal(nr_freed, 0);
}

int test_loaded_graphs(void)
{
	static const struct CMUnitTest tests[] = {
		TEST(markers_are_listed_and_found),
		TEST(a_mark_gives_bitmap_counts_and_times),
		TEST(a_graph_may_be_empty),
		TEST(a_handle_holds_one_graph),
		TEST(a_bad_load_says_where),
		TEST(a_refused_mark_keeps_the_old_marks),
		TEST(a_short_buffer_is_told_the_size),
		TEST(an_update_is_all_or_nothing),
		TEST(a_sweep_needs_fresh_marks),
		TEST(a_sweep_can_insist_on_its_own_mark),
		TEST(structs_may_be_shorter_or_longer),
		TEST(a_split_graph_suits_the_binary_markers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
