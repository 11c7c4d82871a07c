// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked into Duktape's shell, this lets heaps.js time a mark by either marker. */
#include "../../tests/duktape/markers.h"

#include <time.h>

static size_t marked;

/* The rescans can take seconds, and time spent preempted must not count. */
static uint64_t cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * UINT64_C(1000000000) + now.tv_nsec;
}

static void count_and_unmark(duk_heaphdr *o)
{
	marked += DUK_HEAPHDR_HAS_REACHABLE(o);
	unmark(o);
}

/* timeMark(own) marks from the roots, and returns { ns, marked }. */
static duk_ret_t time_mark(duk_context *ctx)
{
	bool own = duk_require_boolean(ctx, 0);
	uint64_t start = cpu_ns(), ns;

	(own ? mark_own : mark_inplace)(ctx->heap, false);
	ns = cpu_ns() - start;
	marked = 0;
	visit_all(ctx->heap, count_and_unmark);

	duk_push_object(ctx);
	duk_push_number(ctx, ns);
	duk_put_prop_string(ctx, -2, "ns");
	duk_push_number(ctx, marked);
	duk_put_prop_string(ctx, -2, "marked");
	return 1;
}

void __wrap_duk_print_alert_init(duk_context *ctx, duk_uint_t flags)
{
	__real_duk_print_alert_init(ctx, flags);
	define(ctx, "timeMark", time_mark);
}
