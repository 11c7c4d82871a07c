// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "board.h"
#include "heap.h"

#define MARK_STACK 8

static struct cell cells[NR_CELLS];
static uintptr_t free_list;
uintptr_t roots[NR_ROOTS];
uint32_t collections;

uint32_t collect(void)
{
	struct cell_place stack[MARK_STACK];
	uint32_t live = 0;

	cell_mark(NULL, roots, NR_ROOTS, stack, MARK_STACK);

	free_list = 0;
	for (struct cell *c = cells; c < cells + NR_CELLS; c++) {
		if (c->word[0] & CELL_BIT) {
			c->word[0] &= ~CELL_BIT;
			live++;
		} else {
			c->word[0] = free_list;
			c->word[1] = 0;
			free_list = (uintptr_t)c | CELL_PAIR;
		}
	}
	collections++;
	return live;
}

uintptr_t cons(uintptr_t first, uintptr_t second)
{
	uintptr_t pair;

	if (!free_list && collect() == NR_CELLS)
		stop("out of memory");
	pair = free_list;
	free_list = cell_of(pair)->word[0];
	cell_of(pair)->word[0] = first;
	cell_of(pair)->word[1] = second;
	return pair;
}
