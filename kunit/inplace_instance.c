// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The in-place marker's code in an object of its own, for the stack check. */
#include "inplace.h"

size_t item_slice(struct item_marker *m, size_t steps)
{
	return item_run(m, steps);
}

size_t vertex_slice(struct vertex_marker *m, size_t steps)
{
	return vertex_run(m, steps);
}
