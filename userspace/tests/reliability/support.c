// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Failing, random numbers, memory and processes. */
#include <fcntl.h>
#include <inttypes.h>
#include <sched.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "trial.h"

uint64_t seed = 1;

static _Thread_local uint64_t state;
static _Thread_local char activity[128];

void fail(const char *format, ...)
{
	char text[512];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	say("FAILED with --seed %" PRIu64 "%s%s: %s", seed,
	    *activity ? ", at " : "", activity, text);
	_exit(1);
}

/* Names the case at hand, in case it fails. */
void doing(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(activity, sizeof(activity), format, args);
	va_end(args);
}

/* Prints a TAP comment. */
void say(const char *format, ...)
{
	char text[768];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	dprintf(STDOUT_FILENO, "# %s\n", text);
}

void __check_equal(int64_t got, int64_t want, const char *file, int line,
		   const char *text)
{
	if (got != want)
		fail("%s:%d: %s is %" PRId64 ", not %" PRId64, file, line, text,
		     got, want);
}

long __must(long result, const char *file, int line, const char *text)
{
	if (result == -1)
		fail("%s:%d: %s: %m", file, line, text);
	return result;
}

void write_file(const char *path, const char *format, ...)
{
	int fd = open(path, O_WRONLY);
	va_list args;

	va_start(args, format);
	if (fd < 0 || vdprintf(fd, format, args) < 0)
		fail("cannot write %s: %m", path);
	va_end(args);
	close(fd);
}

uint64_t read_number(const char *path)
{
	int fd = open(path, O_RDONLY);
	char text[32] = "";

	if (fd < 0 || read(fd, text, sizeof(text) - 1) <= 0)
		fail("cannot read %s: %m", path);
	close(fd);
	return strtoull(text, NULL, 0);
}

/* Gives this thread its own sequence, which depends on the seed alone. */
void seed_thread(uint32_t stream)
{
	state = seed * 0xd1342543de82ef95 + ((uint64_t)stream << 48);
}

/* A number below @limit, or 0 if there is none. The generator is SplitMix64. */
uint32_t below(uint32_t limit)
{
	uint64_t z = state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return (z >> 32) * limit >> 32;
}

bool one_in(uint32_t n)
{
	return !below(n);
}

void *zeroed(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		fail("out of memory");
	return memory;
}

/* Zeroed memory that stays shared after fork(). */
void *map_shared(size_t bytes)
{
	void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	check(memory != MAP_FAILED);
	return memory;
}

uint64_t now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * UINT64_C(1000000000) + now.tv_nsec;
}

void pin_to_cpu(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu % sysconf(_SC_NPROCESSORS_ONLN), &set);
	must(sched_setaffinity(0, sizeof(set), &set));
}

/* Ordinary tasks on CPU 0 will run only while this thread sleeps. */
void become_urgent(void)
{
	struct sched_param param = { .sched_priority = 1 };

	pin_to_cpu(0);
	must(sched_setscheduler(0, SCHED_FIFO | SCHED_RESET_ON_FORK, &param));
}

static char process_state(pid_t pid)
{
	char path[32], letter;
	FILE *file;

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	file = fopen(path, "r");
	check(file && fscanf(file, "%*d %*s %c", &letter) == 1);
	fclose(file);
	return letter;
}

/* Returns once the child waits for a lock in the kernel. */
void await_blocked(pid_t child)
{
	char letter;

	while ((letter = process_state(child)) != 'D') {
		check(letter != 'Z');
		usleep(1000);
	}
}

/* Waits for a child, which must die of @signal, or exit with 0 if that is 0. */
void reap(pid_t child, int signal)
{
	int status;

	must(waitpid(child, &status, 0));
	check_equal(status, W_EXITCODE(0, signal));
}
