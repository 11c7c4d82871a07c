/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the tests of the library share. Each case gets a new handle. */
#ifndef TEST_LIB_FIXTURE_H
#define TEST_LIB_FIXTURE_H

#include <errno.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "libswmark.h"

#include <cmocka.h>

#define NIL SWMARK_NIL
#define TEST(name) \
	cmocka_unit_test_setup_teardown(name, open_handle, close_handle)

extern enum swmark_backend backend;
extern struct swmark *sw;

int open_handle(void **state);
int close_handle(void **state);
void assert_refused(int err, int expected, const char *words);

int test_loaded_graphs(void);
int test_dynamic_graphs(void);

#endif /* TEST_LIB_FIXTURE_H */
