// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Marks kmalloc()ed objects where they are, one slice to a hard interrupt. */
#include <kunit/test.h>
#include <linux/hardirq.h>
#include <linux/irq_work.h>
#include <linux/prandom.h>
#include <linux/slab.h>

#include "inplace.h"

#define ITEMS 2000
#define MAX_SLOTS 4
#define MAX_STACK 8
#define SLICE 256

struct heap {
	/* The same graph in two layouts. The last of each is NULL. */
	struct item *items[ITEMS + 1];
	struct vertex *vertices[ITEMS + 1];

	/* The model, in indices. */
	u16 sizes[ITEMS];
	u16 targets[ITEMS][MAX_SLOTS];
	u16 queue[ITEMS];
	bool reachable[ITEMS + 1];

	struct item_marker marker;
	struct item_place stack[MAX_STACK];
	struct vertex_marker vertex_marker;
	struct vertex_place vertex_stack[MAX_STACK];
	bool on_lists; /* which of the two markers runs */
	struct irq_work work;
	u32 hard_slices;
	u32 other_slices;
};

static void on_interrupt(struct irq_work *work)
{
	struct heap *h = container_of(work, struct heap, work);

	if (h->on_lists)
		vertex_slice(&h->vertex_marker, SLICE);
	else
		item_slice(&h->marker, SLICE);
	if (in_hardirq())
		h->hard_slices++;
	else
		h->other_slices++;
}

static void slice(struct heap *h)
{
	irq_work_queue(&h->work);
	irq_work_sync(&h->work);
}

static bool done(const struct heap *h)
{
	return h->on_lists ? vertex_done(&h->vertex_marker) :
			     item_done(&h->marker);
}

static void finish(struct kunit *test, struct heap *h)
{
	for (u32 n = 0; n < ITEMS && !done(h); n++)
		slice(h);
	KUNIT_ASSERT_TRUE(test, done(h));
	KUNIT_EXPECT_GT(test, h->hard_slices, 1);
	KUNIT_EXPECT_EQ(test, h->other_slices, 0);
}

static void search(struct heap *h)
{
	u32 count = 1;

	h->reachable[0] = true;
	h->reachable[ITEMS] = true;
	for (u32 n = 0; n < count; n++) {
		for (u32 i = 0; i < h->sizes[h->queue[n]]; i++) {
			u16 target = h->targets[h->queue[n]][i];

			if (!h->reachable[target])
				h->queue[count++] = target;
			h->reachable[target] = true;
		}
	}
}

/* A chain through the first slots of half the items, and random edges. */
static int build(struct kunit *test)
{
	struct heap *h = kunit_kzalloc(test, sizeof(*h), GFP_KERNEL);
	struct rnd_state random;

	test->priv = h;
	if (!h)
		return -ENOMEM;
	h->work = IRQ_WORK_INIT_HARD(on_interrupt);
	prandom_seed_state(&random, 1);
	for (u32 n = 0; n < ITEMS; n++) {
		u32 size = prandom_u32_state(&random) % MAX_SLOTS;

		h->sizes[n] = size + (n < ITEMS / 2);
		h->items[n] =
			kzalloc(struct_size(h->items[n], slots, h->sizes[n]),
				GFP_KERNEL);
		if (!h->items[n])
			return -ENOMEM;
	}
	for (u32 n = 0; n < ITEMS; n++) {
		h->items[n]->size = h->sizes[n];
		for (u32 i = 0; i < h->sizes[n]; i++) {
			u32 any = prandom_u32_state(&random) % (ITEMS * 9 / 8);

			h->targets[n][i] = !i && n < ITEMS / 2 ?
						   n + 1 :
						   min_t(u32, any, ITEMS);
			h->items[n]->slots[i] = h->items[h->targets[n][i]];
		}
	}
	search(h);
	return 0;
}

static void destroy(struct kunit *test)
{
	struct heap *h = test->priv;

	for (u32 n = 0; h && n < ITEMS; n++) {
		kfree(h->items[n]);
		kfree(h->vertices[n]);
	}
}

static bool intact(const struct heap *h)
{
	for (u32 n = 0; n < ITEMS; n++) {
		const struct item *item = h->items[n];

		if (item->size != h->sizes[n] || item->place)
			return false;
		for (u32 i = 0; i < item->size; i++)
			if (item->slots[i] != h->items[h->targets[n][i]])
				return false;
	}
	return true;
}

static void start(struct heap *h, size_t stack)
{
	for (u32 n = 0; n < ITEMS; n++)
		h->items[n]->marked = false;
	item_start(&h->marker, NULL, h->items, 1, h->stack, stack);
}

static void marks_in_place_in_a_hard_interrupt(struct kunit *test)
{
	struct heap *h = test->priv;

	for (size_t stack = 0; stack <= MAX_STACK; stack += MAX_STACK) {
		u32 garbage = 0;

		start(h, stack);
		finish(test, h);
		KUNIT_ASSERT_TRUE(test, intact(h));
		for (u32 n = 0; n < ITEMS; n++) {
			KUNIT_ASSERT_EQ(test, h->items[n]->marked,
					h->reachable[n]);
			garbage += !h->reachable[n];
		}
		KUNIT_EXPECT_GT(test, garbage, 0);
	}
}

static void unwinds_in_place_in_a_hard_interrupt(struct kunit *test)
{
	struct heap *h = test->priv;

	start(h, MAX_STACK);
	slice(h);
	slice(h);
	KUNIT_EXPECT_FALSE(test, intact(h));
	item_abandon(&h->marker);
	finish(test, h);
	KUNIT_EXPECT_TRUE(test, intact(h));
	KUNIT_EXPECT_FALSE(test, h->items[ITEMS / 2]->marked);
}

/* Each vertex is allocated together with its edges. */
static struct edge *edges_of(struct vertex *v)
{
	return (struct edge *)(v + 1);
}

static void build_lists(struct kunit *test, struct heap *h)
{
	h->on_lists = true;
	for (u32 n = 0; n < ITEMS; n++) {
		h->vertices[n] =
			kzalloc(sizeof(struct vertex) +
					h->sizes[n] * sizeof(struct edge),
				GFP_KERNEL);
		KUNIT_ASSERT_NOT_NULL(test, h->vertices[n]);
	}
	for (u32 n = 0; n < ITEMS; n++) {
		struct vertex *v = h->vertices[n];

		INIT_LIST_HEAD(&v->edges);
		for (u32 i = 0; i < h->sizes[n]; i++) {
			edges_of(v)[i].to = h->vertices[h->targets[n][i]];
			list_add_tail(&edges_of(v)[i].entry, &v->edges);
		}
	}
}

static bool lists_intact(const struct heap *h)
{
	for (u32 n = 0; n < ITEMS; n++) {
		struct vertex *v = h->vertices[n];
		struct list_head *prev = &v->edges;

		for (u32 i = 0; i < h->sizes[n]; i++) {
			struct edge *edge = &edges_of(v)[i];

			if (prev->next != &edge->entry ||
			    edge->entry.prev != prev ||
			    edge->to != h->vertices[h->targets[n][i]])
				return false;
			prev = &edge->entry;
		}
		if (prev->next != &v->edges || v->edges.prev != prev)
			return false;
	}
	return true;
}

static void expect_and_clear_marks(struct kunit *test, struct heap *h)
{
	KUNIT_ASSERT_TRUE(test, lists_intact(h));
	for (u32 n = 0; n < ITEMS; n++) {
		KUNIT_ASSERT_EQ(test, h->vertices[n]->marked, h->reachable[n]);
		h->vertices[n]->marked = false;
	}
}

static void marks_children_on_a_list_head(struct kunit *test)
{
	struct heap *h = test->priv;

	build_lists(test, h);
	for (size_t stack = 0; stack <= MAX_STACK; stack += MAX_STACK) {
		vertex_start(&h->vertex_marker, NULL, h->vertices, 1,
			     h->vertex_stack, stack);
		slice(h);
		KUNIT_EXPECT_FALSE(test, lists_intact(h));
		finish(test, h);
		expect_and_clear_marks(test, h);
	}
	vertex_fallback(NULL, h->vertices[0]);
	expect_and_clear_marks(test, h);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(marks_in_place_in_a_hard_interrupt),
	KUNIT_CASE(unwinds_in_place_in_a_hard_interrupt),
	KUNIT_CASE(marks_children_on_a_list_head),
	{}
};

static struct kunit_suite inplace_suite = {
	.name = "swmark-inplace",
	.init = build,
	.exit = destroy,
	.test_cases = cases,
};

kunit_test_suite(inplace_suite);
