// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The calls on dynamic graphs. A node's cookie is its id plus COOKIE. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "fixture.h"

#define COOKIE 0x100000000

/* Longer than any batch or slice in the backends. */
#define LONG 1000

static struct swmark_node nodes[LONG + 1];

static int apply_to(struct swmark *handle, struct swmark_change *change)
{
	uint32_t count = 1;

	return swmark_apply(handle, change, &count, NULL);
}

static int change(uint32_t op, uint32_t id, uint32_t target)
{
	return apply_to(sw, &(struct swmark_change){ op, id, target, id, 0 });
}

/* Makes the chain 0 -> 1 -> ... in which edge n leaves node n, and 0 is pinned. */
static void create_chain(uint32_t length, uint32_t spare)
{
	static struct swmark_change changes[3 * LONG];
	struct swmark_usage usage;
	uint32_t count = 0;

	assert_int_equal(swmark_create(sw, length + spare, length - 1 + spare),
			 0);
	for (uint32_t n = 0; n < length; n++)
		changes[count++] = (struct swmark_change){
			.op = SWMARK_ADD, .node = NIL, .cookie = COOKIE + n
		};
	for (uint32_t n = 1; n < length; n++) {
		changes[count++] =
			(struct swmark_change){ SWMARK_LINK, n - 1, n, NIL, 0 };
		changes[count++] =
			(struct swmark_change){ .op = SWMARK_UNPIN, .node = n };
	}
	assert_int_equal(swmark_apply(sw, changes, &count, &usage), 0);
	assert_int_equal(count, 3 * length - 2);
	assert_int_equal(usage.nodes, length);
	assert_int_equal(usage.edges, length - 1);
	for (uint32_t n = 0; n < length; n++)
		assert_int_equal(changes[n].node, n);
	for (uint32_t n = 1; n < length; n++)
		assert_int_equal(changes[length + 2 * (n - 1)].edge, n - 1);
}

static void assert_node(const struct swmark_node *node, uint32_t id,
			uint32_t edge)
{
	assert_int_equal(node->node, id);
	assert_int_equal(node->cookie, COOKIE + id);
	assert_int_equal(node->edge, edge);
}

static struct swmark_collected collect(uint64_t steps, uint32_t room)
{
	struct swmark_collected result;

	assert_int_equal(swmark_collect(sw, steps, nodes, room, &result), 0);
	return result;
}

static void a_handle_holds_one_kind_of_graph(void **state)
{
	struct swmark_query query = {};
	uint32_t zero = 0;

	assert_refused(change(SWMARK_ADD, 0, 0), ENODATA, "no dynamic graph");
	assert_refused(swmark_create(sw, 1U << 30, 0), EFBIG, "more nodes");
	create_chain(2, 0);
	assert_refused(swmark_create(sw, 1, 1), EEXIST, "unload it first");
	assert_refused(swmark_load(sw, 0, 0, &zero, NULL), EEXIST,
		       "unload it first");
	assert_refused(swmark_mark(sw, &query, sizeof(query), NULL, 0), ENODATA,
		       "no graph is loaded");
	assert_int_equal(swmark_unload(sw), 0);
	assert_int_equal(swmark_load(sw, 0, 0, &zero, NULL), 0);
	assert_refused(swmark_create(sw, 1, 1), EEXIST, "unload it first");
	assert_refused(swmark_path(sw, 0, 0, 0, NULL, &zero), ENODATA,
		       "no dynamic graph");
}

static void a_refused_change_says_why(void **state)
{
	create_chain(2, 0);
	assert_refused(change(SWMARK_ADD, 0, 0), ENOSPC, "another node");
	assert_refused(change(SWMARK_LINK, 1, 0), ENOSPC, "another edge");
	assert_refused(change(SWMARK_LINK, 0, 2), ENOENT, "no such node");
	assert_refused(change(SWMARK_UNLINK, 1, 0), ENOENT, "no such edge");
	assert_refused(change(SWMARK_UNPIN, 1, 0), ERANGE, "not pinned");
	assert_refused(change(SWMARK_REMOVE, 0, 0), ENOTEMPTY, "edges still");
	assert_refused(change(0, 0, 0), EINVAL, "kind of change");

	/* Two steps shade the roots and trace, and leave node 1 to be reported. */
	assert_int_equal(change(SWMARK_UNLINK, 0, 0), 0);
	assert_int_equal(collect(2, 1).nr_dead, 0);
	assert_refused(change(SWMARK_PIN, 1, 0), ESTALE, "dead");
}

static void a_batch_stops_at_the_first_refusal(void **state)
{
	struct swmark_change changes[50];
	struct swmark_usage usage;
	uint32_t count = 50;

	assert_int_equal(swmark_create(sw, 37, 0), 0);
	for (uint32_t i = 0; i < count; i++)
		changes[i] =
			(struct swmark_change){ .op = SWMARK_ADD, .node = NIL };
	assert_int_equal(swmark_apply(sw, changes, &count, &usage), -ENOSPC);
	assert_int_equal(count, 37);
	assert_int_equal(usage.nodes, 37);
	for (uint32_t i = 0; i < 50; i++)
		assert_int_equal(changes[i].node, i < count ? i : NIL);
	assert_int_equal(swmark_apply(sw, NULL, &count, NULL), -EFAULT);
	assert_int_equal(count, 0);
	assert_int_equal(swmark_apply(sw, NULL, &count, &usage), 0);
	assert_int_equal(usage.nodes, 37);
}

static void a_collection_keeps_to_its_steps_and_its_room(void **state)
{
	struct swmark_collected result;
	uint8_t seen[LONG] = {};
	uint32_t total = 0;

	create_chain(LONG, 0);
	result = collect(300, LONG);
	assert_int_equal(result.steps, 300);
	assert_in_range(result.slices, 3, 19);
	assert_false(result.done);
	result = collect(UINT64_MAX, LONG);
	assert_true(result.done && !result.nr_dead);

	assert_int_equal(change(SWMARK_FORGET, 500, 0), 0);
	assert_int_equal(change(SWMARK_UNLINK, 99, 0), 0);
	assert_refused(swmark_collect(sw, 1, nodes, 0, &result), EINVAL,
		       "no room");
	assert_int_equal(swmark_collect(sw, UINT64_MAX, NULL, 70, &result),
			 -EFAULT);
	do {
		nodes[70].node = NIL;
		result = collect(UINT64_MAX, 70);
		assert_int_equal(nodes[70].node, NIL);
		assert_true(result.done || result.nr_dead == 70);
		for (uint32_t i = 0; i < result.nr_dead; i++) {
			assert_in_range(nodes[i].node, 100, LONG - 1);
			assert_node(&nodes[i], nodes[i].node, NIL);
			assert_false(seen[nodes[i].node]++);
		}
		total += result.nr_dead;
	} while (!result.done);
	assert_int_equal(total, LONG - 101);
	assert_false(seen[500]);
}

static void edges_are_listed_in_pieces(void **state)
{
	uint32_t count = 40;

	create_chain(100, 99);
	for (uint32_t n = 0; n < 99; n++)
		assert_int_equal(change(SWMARK_LINK, 99, n), 0);
	assert_int_equal(change(SWMARK_FORGET, 0, 0), 0);
	assert_int_equal(swmark_edges(sw, 99, NIL, nodes, &count), 0);
	assert_int_equal(count, 40);
	count = 100;
	assert_int_equal(
		swmark_edges(sw, 99, nodes[39].edge, nodes + 40, &count), 0);
	assert_int_equal(count, 59);
	for (uint32_t i = 0; i < 98; i++)
		assert_node(&nodes[i], 98 - i, 197 - i);
	assert_int_equal(nodes[98].node, NIL);
	assert_refused(swmark_edges(sw, 0, NIL, nodes, &count), ENOENT,
		       "no such node");
}

static void a_path_comes_in_order_as_far_as_it_fits(void **state)
{
	static const uint32_t rooms[] = { LONG + 1, LONG, 45, 1, 0 };
	uint32_t length;

	create_chain(LONG, 0);
	for (size_t k = 0; k < sizeof(rooms) / sizeof(*rooms); k++) {
		memset(nodes, 0, sizeof(nodes));
		length = rooms[k];
		assert_int_equal(
			swmark_path(sw, 0, LONG - 1, 0, nodes, &length), 0);
		assert_int_equal(length, LONG);
		for (uint32_t n = 0; n <= LONG; n++)
			if (n < rooms[k] && n < LONG)
				assert_node(&nodes[n], n,
					    n < LONG - 1 ? n : NIL);
			else
				assert_int_equal(nodes[n].cookie, 0);
	}
	assert_int_equal(swmark_path(sw, 5, 4, 0, NULL, &length), 0);
	assert_int_equal(length, 0);
	assert_refused(swmark_path(sw, 0, LONG, 0, NULL, &length), ENOENT,
		       "no such node");
}

static void a_search_gives_up_after_its_steps(void **state)
{
	uint32_t length;

	create_chain(LONG, 0);
	assert_refused(swmark_path(sw, 0, 300, 299, NULL, &length), ETIME,
		       "within its steps");
	assert_int_equal(swmark_path(sw, 0, 300, 300, NULL, &length), 0);
	assert_int_equal(length, 301);
	assert_int_equal(collect(UINT64_MAX, LONG).nr_dead, 0);
}

static atomic_uint collections, wrong;
static atomic_bool stop;

static void *collect_and_search(void *handle)
{
	struct swmark_collected result;
	struct swmark_node dead;
	uint32_t length;

	while (!stop) {
		wrong +=
			swmark_collect(handle, UINT64_MAX, &dead, 1, &result) ||
			result.nr_dead;
		wrong += swmark_path(handle, 0, LONG / 2, 0, NULL, &length) ||
			 length != LONG / 2 + 1;
		collections++;
	}
	return NULL;
}

/* The last node lives only by an edge that moves about. */
static void threads_change_collect_and_search_at_once(void **state)
{
	struct swmark_change link = { .op = SWMARK_LINK, .target = LONG - 1 };
	uint32_t edge = LONG - 2;
	struct swmark *others[2];
	pthread_t threads[2];

	create_chain(LONG, 1);
	for (int i = 0; i < 2; i++) {
		assert_int_equal(swmark_dup(&others[i], sw), 0);
		assert_int_equal(pthread_create(&threads[i], NULL,
						collect_and_search, others[i]),
				 0);
	}
	for (uint32_t i = 0; !wrong && (i < 200 || collections < 10); i++) {
		link.node = i * 617 % (LONG - 1);
		wrong += apply_to(sw, &link) || change(SWMARK_UNLINK, edge, 0);
		edge = link.edge;
	}
	stop = true;
	for (int i = 0; i < 2; i++) {
		pthread_join(threads[i], NULL);
		swmark_close(others[i]);
	}
	assert_int_equal(wrong, 0);
	assert_int_equal(change(SWMARK_UNLINK, edge, 0), 0);
	assert_int_equal(collect(UINT64_MAX, LONG).nr_dead, 1);
	assert_node(nodes, LONG - 1, NIL);
}

int test_dynamic_graphs(void)
{
	static const struct CMUnitTest tests[] = {
		TEST(a_handle_holds_one_kind_of_graph),
		TEST(a_refused_change_says_why),
		TEST(a_batch_stops_at_the_first_refusal),
		TEST(a_collection_keeps_to_its_steps_and_its_room),
		TEST(edges_are_listed_in_pieces),
		TEST(a_path_comes_in_order_as_far_as_it_fits),
		TEST(a_search_gives_up_after_its_steps),
		TEST(threads_change_collect_and_search_at_once),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
