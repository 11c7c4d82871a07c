// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Allocation that never returns NULL. */
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/report.h"

#define HUGE_PAGE (2U << 20)

void out_of_memory(void)
{
	fail("out of memory");
	_exit(EXIT_FAILURE);
}

void *xcalloc(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		out_of_memory();
	return memory;
}

void *xrealloc(void *old, size_t count, size_t size)
{
	void *memory = reallocarray(old, count ?: 1, size);

	if (!memory)
		out_of_memory();
	return memory;
}

char *xstrndup(struct span s)
{
	return memcpy(xcalloc(s.len + 1, 1), s.at, s.len);
}

void *xcalloc_huge(size_t count, size_t size)
{
	char *memory = xcalloc(count, size);
	size_t skip = -(uintptr_t)memory % HUGE_PAGE;

	/* Only advice: without huge pages, there are more TLB misses. */
	if (count * size >= skip + HUGE_PAGE)
		madvise(memory + skip,
			(count * size - skip) / HUGE_PAGE * HUGE_PAGE,
			MADV_HUGEPAGE);
	return memory;
}
