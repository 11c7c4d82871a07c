// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * This is compiled around Duktape's own collector if OWN is defined, and around
 * the changed one otherwise. The engine collects with the changed one.
 */
#include "markers.h"

#ifdef VARIABLE_LIMIT
#undef DUK_USE_MARK_AND_SWEEP_RECLIMIT
#define DUK_USE_MARK_AND_SWEEP_RECLIMIT recursion_limit
#endif

#ifdef OWN
#define MARK mark_own
__typeof__(duk_heap_mark_and_sweep) unused_mark_and_sweep;
#define duk_heap_mark_and_sweep unused_mark_and_sweep
#include "duk_heap_markandsweep.c"
#else
#define MARK mark_inplace
#include "collector.c"
#endif

void MARK(duk_heap *whole, bool finalisers)
{
	duk__mark_roots_heap(whole);
	duk__mark_temproots_by_heap_scan(whole);
	if (!finalisers)
		return;
	duk__mark_finalizable(whole);
	duk__mark_finalize_list(whole);
	duk__mark_temproots_by_heap_scan(whole);
}
