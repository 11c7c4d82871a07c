/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * SigScheme adds one heap of 16,384 cells when a collection frees too few, so
 * a structure of millions takes thousands of collections to build. This grows a
 * large heap by half whenever less than half of it was free.
 */
#define SSCM_LARGE_HEAP (1 << 18) /* cells */

static size_t grow_large_heap(size_t freed)
{
	size_t cells = l_n_heaps * l_heap_size;
	size_t heaps = l_n_heaps + l_n_heaps / 2;

	if (cells >= SSCM_LARGE_HEAP && freed < cells / 2 &&
	    heaps < l_n_heaps_max)
		scm_prealloc_heaps(heaps);
	return freed;
}
