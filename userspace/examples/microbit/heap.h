/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A mark-and-sweep heap of cons cells that takes 16,000 of 16,384 bytes of RAM. */
#ifndef HEAP_H
#define HEAP_H

#include "../inplace/cells.h"

#define NR_CELLS 2000
#define NR_ROOTS 2
#define INTEGER(n) ((uintptr_t)(n) << 3)

extern uintptr_t roots[NR_ROOTS];
extern uint32_t collections;

/* Frees the cells that the roots do not lead to, and returns how many are left. */
uint32_t collect(void);

/* Allocates a pair. It may collect, so the roots must lead to its arguments. */
uintptr_t cons(uintptr_t first, uintptr_t second);

#endif /* HEAP_H */
