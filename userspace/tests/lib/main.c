// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Usage: test-lib local|kernel. Both backends must pass the same tests. */
#include "fixture.h"

enum swmark_backend backend;
struct swmark *sw;

int open_handle(void **state)
{
	return swmark_open(&sw, backend);
}

int close_handle(void **state)
{
	swmark_close(sw);
	return 0;
}

void assert_refused(int err, int expected, const char *words)
{
	assert_int_equal(err, -expected);
	if (!strstr(swmark_error(sw), words))
		fail_msg("'%s' lacks '%s'", swmark_error(sw), words);
}

int main(int argc, char **argv)
{
	if (argc != 2)
		return 2;
	backend = strcmp(argv[1], "kernel") ? SWMARK_LOCAL : SWMARK_KERNEL;
	return test_loaded_graphs() + test_dynamic_graphs();
}
