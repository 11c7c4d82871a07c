// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The thread that collects has its C stack in the heap of blocks.h. It claims
 * that object first and passes its words as roots, as the manual says.
 */
#include <assert.h>
#include <string.h>
#include <ucontext.h>

#include "../../examples/inplace/blocks.h"

#define BLOCKS 4096
#define STACK_BLOCKS 2048
#define LOCALS 100

static _Alignas(BLOCK_BYTES) uintptr_t words[BLOCKS][BLOCK_WORDS];
static uintptr_t before[BLOCKS][BLOCK_WORDS];
static uint8_t table[BLOCKS / 4 + 1];
static struct blocks heap = { 0, sizeof(words), table };
static size_t used;

static uintptr_t make(size_t blocks, uintptr_t first, uintptr_t second)
{
	uintptr_t *object = words[used];

	for (size_t i = 0; i < blocks; i++)
		block_change(&heap, (uintptr_t)words[used++], BLOCK_FREE,
			     i ? BLOCK_TAIL : BLOCK_HEAD);
	object[0] = first;
	object[1] = second;
	return (uintptr_t)object;
}

/* Only the locals lead to the objects, and each of those leads to the stack. */
static void thread(void)
{
	const uintptr_t stack = heap.base;
	volatile uintptr_t locals[LOCALS];

	for (size_t i = 0; i < LOCALS; i++)
		locals[i] = make(1, make(1, stack, 0), make(1, 0, stack));
	memcpy(before, words, sizeof(words));

	assert(block_claim(&heap, stack));
	block_mark(&heap, words[0], STACK_BLOCKS * BLOCK_WORDS, NULL, 0);

	for (size_t i = 0; i < LOCALS; i++)
		assert(locals[i] == (uintptr_t)words[STACK_BLOCKS + 3 * i + 2]);
}

int main(void)
{
	static ucontext_t caller, callee;

	heap.base = (uintptr_t)words;
	getcontext(&callee);
	callee.uc_stack.ss_sp = (void *)make(STACK_BLOCKS, 0, 0);
	callee.uc_stack.ss_size = STACK_BLOCKS * BLOCK_BYTES;
	callee.uc_link = &caller;
	makecontext(&callee, thread, 0);
	swapcontext(&caller, &callee);

	assert(used == STACK_BLOCKS + 3 * LOCALS);
	for (size_t n = STACK_BLOCKS; n < used; n++) {
		assert(block_kind(&heap, (uintptr_t)words[n]) == BLOCK_MARKED);
		assert(!memcmp(words[n], before[n], BLOCK_BYTES));
	}
	return 0;
}
