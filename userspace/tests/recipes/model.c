// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Changes a small heap at random, and compares each collection with a model
 * that loops to a fixed point. It prints how often each rule came into play.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../examples/recipes/collector.h"
#include "../support/util.h"

#define SIZE 40
#define ROUNDS 20000
#define INDEX(o) ((o)-objects)

enum state { UNWATCHED, WATCHED, DUE };

static struct object objects[SIZE], *root;
static struct heap heap = { .objects = objects, .size = SIZE };
static struct finaliser finalisers[SIZE];
static enum state states[SIZE];
static unsigned int cleared, kept, broken, finalised;

static bool reach(bool *live, struct object *o)
{
	if (!o || live[INDEX(o)])
		return false;
	live[INDEX(o)] = true;
	return true;
}

static void spread(bool *live)
{
	for (bool more = true; more;) {
		more = false;
		for (struct object *o = objects; o < objects + SIZE; o++) {
			if (!live[INDEX(o)])
				continue;
			for (int i = 0; o->kind == RECORD && i < NR_SLOTS; i++)
				more |= reach(live, o->slots[i]);
			if (o->kind == EPHEMERON && o->key &&
			    live[INDEX(o->key)])
				more |= reach(live, o->value);
		}
	}
}

/* Fills @after with the heap as a collection should leave it. */
static void predict(struct object *after)
{
	bool strong[SIZE] = { 0 }, live[SIZE];

	reach(strong, root);
	spread(strong);
	for (int n = 0; n < SIZE; n++) {
		if (states[n] == WATCHED && !strong[n])
			states[n] = DUE;
		live[n] = strong[n] || states[n] == DUE;
	}
	spread(live);

	memcpy(after, objects, sizeof(objects));
	for (int n = 0; n < SIZE; n++) {
		struct object *o = &after[n];

		if (!live[n]) {
			o->kind = FREE;
		} else if (o->kind == RECORD || !o->key) {
			continue;
		} else if ((o->kind == WEAK && strong[n] ?
				    strong :
				    live)[INDEX(o->key)]) {
			kept++;
		} else {
			++*(o->kind == WEAK ? &cleared : &broken);
			o->key = o->value = NULL;
		}
	}
}

static void checked_collect(void)
{
	struct object after[SIZE];

	predict(after);
	collect(&heap, root);
	for (int n = 0; n < SIZE; n++) {
		struct object *o = &objects[n];
		int pointers = o->kind == RECORD ? NR_SLOTS : 2;

		if (o->kind != after[n].kind || o->marked || o->place)
			die("object %d has the wrong header", n);
		if (o->kind != FREE &&
		    memcmp(o->slots, after[n].slots, pointers * sizeof(o)))
			die("object %d has the wrong pointers", n);
	}
}

/* Some finalisers bring their object back to life, and some collect. */
static void finalise(struct heap *unused, struct finaliser *f)
{
	if (states[INDEX(f->object)] != DUE)
		die("a finaliser ran that was not due");
	states[INDEX(f->object)] = UNWATCHED;
	finalised++;
	if (rand() % 4 == 0)
		root->slots[rand() % NR_SLOTS] = f->object;
	if (rand() % 8 == 0)
		checked_collect();
}

static struct object *any_object(void)
{
	struct object *o = &objects[rand() % SIZE];

	return o->kind == FREE ? NULL : o;
}

static void change_heap(void)
{
	static const enum kind kinds[] = { RECORD, RECORD, WEAK, EPHEMERON };
	struct object *o;

	while ((o = allocate(&heap, kinds[rand() % 4]))) {
		if (rand() % 8)
			continue;
		finalisers[INDEX(o)] =
			(struct finaliser){ .object = o, .run = finalise };
		states[INDEX(o)] = WATCHED;
		watch(&heap, &finalisers[INDEX(o)]);
	}
	for (o = objects; o < objects + SIZE; o++) {
		if (o->kind == RECORD) {
			o->slots[rand() % NR_SLOTS] = any_object();
			o->slots[rand() % NR_SLOTS] =
				rand() % 2 ? any_object() : NULL;
		} else if (!o->key) {
			o->key = any_object();
			o->value = o->kind == EPHEMERON ? any_object() : NULL;
		}
	}
}

int main(void)
{
	collect(&heap, NULL);
	root = allocate(&heap, RECORD);
	for (int round = 0; round < ROUNDS; round++) {
		change_heap();
		checked_collect();
		if (rand() % 4 == 0)
			continue; /* and the finalisers stay due */
		run_finalisers(&heap);
		for (int n = 0; n < SIZE; n++)
			if (states[n] == DUE)
				die("the finaliser of object %d did not run",
				    n);
	}
	printf("%u cleared, %u broken, %u kept, %u finalised\n", cleared,
	       broken, kept, finalised);
	return 0;
}
