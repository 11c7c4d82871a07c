/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Failure, memory and time, for tests and benchmarks. */
#ifndef SUPPORT_UTIL_H
#define SUPPORT_UTIL_H

#include <stddef.h>
#include <stdint.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define NS_PER_S 1e9

_Noreturn void die(const char *format, ...)
	__attribute__((format(printf, 1, 2)));
void *resize(void *old, size_t count, size_t size);
void *touched(size_t count, size_t size);
uint64_t now_ns(void);

#endif /* SUPPORT_UTIL_H */
