// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Fills the heap with one structure after another, making garbage all the time.
 * Each structure is far deeper than the C stack or the marker's stack, and is
 * read back once it has been through the collections.
 */
#include "board.h"
#include "heap.h"

#define LIVE (NR_CELLS - 20)
#define WORD(pair, i) (cell_of(pair)->word[i])

static void expect(bool holds)
{
	if (!holds)
		stop("the heap is damaged");
}

/* Adds a cell to the chain in roots[0], which is linked through word @link. */
static void extend(int link, uintptr_t payload)
{
	roots[1] = payload;
	for (int i = 0; i < 3; i++)
		cons(roots[0], payload); /* garbage that refers to live cells */
	roots[0] = link ? cons(payload, roots[0]) : cons(roots[0], payload);
	roots[1] = 0;
}

static void report(const char *name)
{
	uint32_t live = collect();

	print(name);
	print(": ");
	print_number(live);
	print(" cells live after ");
	print_number(collections);
	print(" collections\n");
	collections = 0;
}

/* A list in which each element is a cell of its own. */
static void list(const char *name, int link)
{
	uintptr_t pair;

	roots[0] = 0;
	for (int i = 0; i < LIVE / 2; i++)
		extend(link, cons(INTEGER(i), INTEGER(-i)));
	report(name);

	pair = roots[0];
	for (int i = LIVE / 2; i--; pair = WORD(pair, link)) {
		expect(WORD(WORD(pair, !link), 0) == INTEGER(i));
		expect(WORD(WORD(pair, !link), 1) == INTEGER(-i));
	}
	expect(!pair);
}

/* A doubly linked ring. It is closed at the end, and marked once more. */
static void ring(void)
{
	uintptr_t oldest, pair;

	oldest = roots[0] = cons(0, 0);
	for (int i = 1; i < LIVE; i++) {
		extend(0, 0);
		WORD(WORD(roots[0], 0), 1) = roots[0];
	}
	WORD(oldest, 0) = roots[0];
	WORD(roots[0], 1) = oldest;
	report("ring");

	pair = oldest;
	for (int i = 1; i <= LIVE; i++) {
		expect(WORD(WORD(pair, 0), 1) == pair);
		pair = WORD(pair, 0);
		expect((pair == oldest) == (i == LIVE));
	}
}

/* A comb whose spine goes left and right in turn, and whose teeth are cycles. */
static void zigzag(void)
{
	uintptr_t pair;

	roots[0] = 0;
	for (int i = 0; i < LIVE / 2; i++) {
		pair = cons(INTEGER(i), 0);
		extend(i & 1, pair);
		WORD(pair, 1) = roots[0];
	}
	report("zigzag");

	pair = roots[0];
	for (int i = LIVE / 2; i--; pair = WORD(pair, i & 1)) {
		expect(WORD(WORD(pair, !(i & 1)), 0) == INTEGER(i));
		expect(WORD(WORD(pair, !(i & 1)), 1) == pair);
	}
	expect(!pair);
}

int main(void)
{
	list("list, link first", 0);
	list("list, link last", 1);
	ring();
	zigzag();
	roots[0] = 0;
	report("nothing");
	return 0;
}
