// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A KUnit case for each outcome. A test picks one with kunit.filter_glob. */
#include <kunit/test.h>
#include <linux/module.h>

static void passes(struct kunit *test)
{
	KUNIT_SUCCEED(test);
}

static void fails(struct kunit *test)
{
	KUNIT_FAIL(test, "on purpose");
}

static void skips(struct kunit *test)
{
	kunit_skip(test, "on purpose");
}

/* KUnit reports this one as ok. */
static void warns(struct kunit *test)
{
	WARN_ON(1);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(passes),
	KUNIT_CASE(fails),
	KUNIT_CASE(skips),
	KUNIT_CASE(warns),
	{},
};

static struct kunit_suite suite = {
	.name = "outcome",
	.test_cases = cases,
};

kunit_test_suite(suite);

MODULE_DESCRIPTION("KUnit outcomes for the tests of swmark's VM runner");
MODULE_LICENSE("Dual MIT/GPL");
