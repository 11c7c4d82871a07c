// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked between the benchmark and the library, this tells the lie in $LIE. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "libswmark.h"

typeof(swmark_mark) __real_swmark_mark, __wrap_swmark_mark;
typeof(swmark_read) __real_swmark_read, __wrap_swmark_read;

static int lie_is(const char *name)
{
	return !strcmp(getenv("LIE") ?: "", name);
}

int __wrap_swmark_mark(struct swmark *sw, const struct swmark_query *query,
		       size_t query_size, struct swmark_result *result,
		       size_t result_size)
{
	int err =
		__real_swmark_mark(sw, query, query_size, result, result_size);
	static uint32_t calls;

	calls++;
	if (lie_is("first-mark") && calls == 1)
		query->bitmap[0] ^= 1;
	if (lie_is("second-mark") && calls == 2)
		query->bitmap[query->bitmap_words - 1] ^= UINT64_C(1) << 63;
	if (lie_is("crash"))
		raise(SIGKILL);
	return err;
}

int __wrap_swmark_read(struct swmark *sw, uint32_t *nodes, uint32_t *edges,
		       uint32_t *offsets, uint32_t *slots)
{
	int err = __real_swmark_read(sw, nodes, edges, offsets, slots);

	if (lie_is("slot"))
		slots[*edges - 1] ^= 1;
	if (lie_is("offset"))
		offsets[*nodes] ^= 1;
	return err;
}
