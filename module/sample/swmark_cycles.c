// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Objects with reference counts, whose cycles a timer frees while a thread on
 * another CPU goes on changing them.
 *
 * Each object is a node of a dynamic graph. A reference from another object is an
 * edge, and a reference from anywhere else is a pin. The counts free what they
 * can, as they always did. The collector only has to break the cycles.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/slab.h>
#include <linux/timer.h>
#include <linux/version.h>
#include <linux/workqueue.h>

#include <swmark_dynamic.h>

#if LINUX_VERSION_MAJOR == 6 && LINUX_VERSION_PATCHLEVEL < 2
#define timer_delete_sync del_timer_sync
#endif

#define CAPACITY 1024
#define OBJECTS 5000 /* that the thread makes in all */
#define HANDLES 8 /* that it holds at a time */
#define STEPS 256 /* of collecting, each time that the timer fires */

struct object {
	unsigned int refs;
	struct object *next; /* holds a reference, or is NULL */
	int node; /* negative once it has been reported dead */
	int edge; /* to @next, while there is a node */
};

static DEFINE_SPINLOCK(
	lock); /* protects the objects, the graph and the counts */
static struct swmark_dyn *graph;
static unsigned int made, freed, reported;
static struct timer_list timer;

/* Returns the reference that @object held to the next one. */
static struct object *take_next(struct object *object)
{
	struct object *next = object->next;

	lockdep_assert_held(&lock);
	if (next && object->node >= 0)
		WARN_ON(swmark_dyn_unlink(graph, object->edge));
	object->next = NULL;
	return next;
}

static void put(struct object *object)
{
	struct object *next;

	for (; object && !--object->refs; object = next) {
		next = take_next(object);
		/* The count says that no edge leads here any more. */
		if (object->node >= 0)
			WARN_ON(swmark_dyn_remove(graph, object->node));
		kfree(object);
		freed++;
	}
}

/* The caller holds both, so neither is dead, and each node has room for an edge. */
static void set_next(struct object *object, struct object *next)
{
	next->refs++;
	put(take_next(object));
	object->edge = swmark_dyn_link(graph, object->node, next->node);
	if (WARN_ON(object->edge < 0))
		put(next);
	else
		object->next = next;
}

static void drop_handle(struct object *object)
{
	if (object)
		WARN_ON(swmark_dyn_unpin(graph, object->node));
	put(object);
}

static void collect(struct timer_list *unused)
{
	struct swmark_node dead[16];
	struct object *objects[16];
	u32 count, i;

	spin_lock(&lock);
	swmark_dyn_collect(graph, STEPS, dead, ARRAY_SIZE(dead), &count);
	/* Hold them all first, since breaking one cycle may free the others. */
	for (i = 0; i < count; i++) {
		objects[i] = (struct object *)(uintptr_t)dead[i].cookie;
		objects[i]->node = -1;
		objects[i]->refs++;
	}
	for (i = 0; i < count; i++) {
		put(take_next(objects[i]));
		put(objects[i]);
	}
	reported += count;
	spin_unlock(&lock);
	mod_timer(&timer, jiffies + 1);
}

/* Returns false if the graph is full. */
static bool replace_handle(struct object **handles, struct object *object)
{
	struct object **handle = &handles[get_random_u32() % HANDLES];
	struct object *from = handles[get_random_u32() % HANDLES];

	lockdep_assert_held(&lock);
	object->node = swmark_dyn_add(graph, (uintptr_t)object);
	if (object->node < 0)
		return false;
	object->refs = 1;
	made++;
	/* Now and then these two edges close a cycle. */
	if (*handle)
		set_next(object, *handle);
	if (from)
		set_next(from, object);
	drop_handle(*handle);
	*handle = object;
	return true;
}

static long change(void *unused)
{
	struct object *handles[HANDLES] = {}, *object;
	bool done;
	int i;

	while (made < OBJECTS) {
		object = kzalloc(sizeof(*object), GFP_KERNEL);
		if (!object)
			break;
		spin_lock_bh(&lock);
		done = replace_handle(handles, object);
		spin_unlock_bh(&lock);
		if (!done) {
			kfree(object);
			msleep(20);
		}
		cond_resched();
	}
	spin_lock_bh(&lock);
	for (i = 0; i < HANDLES; i++)
		drop_handle(handles[i]);
	spin_unlock_bh(&lock);
	return 0;
}

static int __init cycles_init(void)
{
	size_t bytes = swmark_dyn_bytes(CAPACITY, CAPACITY);
	void *memory = kvmalloc(bytes, GFP_KERNEL);

	/* With memory of its own, the graph does not care how full the pool is. */
	if (!memory)
		return -ENOMEM;
	graph = swmark_dyn_init(memory, bytes, CAPACITY, CAPACITY);

	timer_setup(&timer, collect, TIMER_PINNED);
	timer.expires = jiffies;
	add_timer_on(&timer, cpumask_first(cpu_online_mask));
	work_on_cpu(cpumask_last(cpu_online_mask), change, NULL);
	while (READ_ONCE(freed) < made)
		msleep(20);
	timer_delete_sync(&timer);

	pr_info("%u objects made and %u freed, %u of them found by the collector\n",
		made, freed, reported);
	swmark_dyn_destroy(graph);
	kvfree(memory);
	return 0;
}
module_init(cycles_init);

static void __exit cycles_exit(void)
{
}
module_exit(cycles_exit);

MODULE_DESCRIPTION("An example that frees cycles of reference-counted objects");
MODULE_LICENSE("Dual MIT/GPL");
