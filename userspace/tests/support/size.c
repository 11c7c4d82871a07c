// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The cell layout's code, to be measured: for one call, or with SLICED. */
#include "../../examples/inplace/cells.h"

#ifdef SLICED
void *functions[] = {
	cell_start, cell_feed, cell_run, cell_done, cell_abandon,
};
#else
void mark(const uintptr_t *roots, size_t count, struct cell_place *stack,
	  size_t size);

void mark(const uintptr_t *roots, size_t count, struct cell_place *stack,
	  size_t size)
{
	cell_mark(NULL, roots, count, stack, size);
}
#endif
