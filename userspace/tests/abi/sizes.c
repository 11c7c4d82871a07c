// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Each ioctl with the struct of the first release, a shorter one and a longer
 * one. Numbers and sizes are spelt out, as an old binary has them.
 */
#include <errno.h>
#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmocka.h>

#define LONGER 1024
#define BOTH (_IOC_READ | _IOC_WRITE)

enum {
	INFO,
	LOAD,
	MARK,
	READ,
	UNLOAD,
	UPDATE,
	SWEEP,
	CREATE,
	APPLY,
	EDGES,
	COLLECT,
	PATH
};

static const uint32_t first_sizes[] = { 72, 48, 120, 32, 8,  32,
					16, 32, 24,  24, 56, 32 };
static const uint32_t order[] = { INFO,	   LOAD,   UPDATE, MARK,  SWEEP,
				  READ,	   UNLOAD, CREATE, APPLY, EDGES,
				  COLLECT, PATH,   UNLOAD };

static union {
	uint64_t wide[LONGER / 8 + 1];
	uint32_t words[LONGER / 4];
} buffer;
static uint64_t *const arg = buffer.wide;
static uint8_t *const bytes = (uint8_t *)&buffer;

/*
 * A valid argument, with other bytes behind its end. The loaded graph is empty,
 * and the dynamic one gets node 0.
 */
static void prepare(uint32_t nr, uint32_t size)
{
	static const uint32_t offsets[1];
	static uint32_t add[6] = { 1 }, dead[4];

	memset(arg, 0xee, sizeof(buffer));
	memset(arg, 0, size);
	if (nr == LOAD)
		arg[2] = (uintptr_t)offsets;
	if (nr == CREATE)
		buffer.words[2] = 1;
	if (nr == APPLY || nr == COLLECT) {
		buffer.words[1] = 1;
		arg[1] = (uintptr_t)(nr == APPLY ? add : dead);
	}
	if (nr == EDGES)
		buffer.words[2] = UINT32_MAX;
}

static int call(int fd, uint32_t nr, uint32_t size)
{
	uint32_t direction = nr == UNLOAD ? _IOC_WRITE : BOTH;
	int err = ioctl(fd, _IOC(direction, 0xd7, nr, size), arg) ? errno : 0;

	assert_int_equal(bytes[size], 0xee);
	return err;
}

/* Goes through a graph's life, and first tries each call as @attempt does. */
static void each_command(void (*attempt)(int fd, uint32_t nr), uint32_t size)
{
	int fd = open("/dev/swmark", O_RDWR);

	assert_true(fd >= 0);
	for (uint32_t i = 0; i < sizeof(order) / sizeof(*order); i++) {
		uint32_t nr = order[i];

		if (attempt)
			attempt(fd, nr);
		prepare(nr, size ?: first_sizes[nr]);
		assert_int_equal(call(fd, nr, size ?: first_sizes[nr]), 0);
	}
	close(fd);
}

static void try_shorter(int fd, uint32_t nr)
{
	prepare(nr, first_sizes[nr] - 1);
	assert_int_equal(call(fd, nr, first_sizes[nr] - 1), EINVAL);
}

static void try_new_field(int fd, uint32_t nr)
{
	prepare(nr, LONGER);
	bytes[LONGER - 1] = 1;
	assert_int_equal(call(fd, nr, LONGER), E2BIG);
}

static void try_new_flag(int fd, uint32_t nr)
{
	prepare(nr, first_sizes[nr]);
	memcpy(arg, &(uint32_t){ 1U << 31 }, sizeof(uint32_t));
	assert_int_equal(call(fd, nr, first_sizes[nr]), EINVAL);
	assert_int_equal(call(fd, nr + 100, first_sizes[nr]), ENOTTY);
}

static void the_first_size_works_and_less_does_not(void **state)
{
	each_command(try_shorter, 0);
}

static void a_longer_struct_works_while_its_tail_is_zero(void **state)
{
	each_command(try_new_field, LONGER);
}

static void unknown_flags_and_commands_are_refused(void **state)
{
	each_command(try_new_flag, 0);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_first_size_works_and_less_does_not),
		cmocka_unit_test(a_longer_struct_works_while_its_tail_is_zero),
		cmocka_unit_test(unknown_flags_and_commands_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
