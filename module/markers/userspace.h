/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The few kernel names that the shared code uses, for builds outside it. */
#ifndef SWM_USERSPACE_H
#define SWM_USERSPACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef int32_t s32;
typedef uint32_t u32;
typedef uint64_t u64;

/* The GNU C library has a better one. */
#ifndef __always_inline
#define __always_inline inline
#endif

#ifndef noinline_for_stack
#define noinline_for_stack __attribute__((__noinline__))
#endif

#ifndef likely
#define likely(x) __builtin_expect(!!(x), 1)
#define unlikely(x) __builtin_expect(!!(x), 0)
#endif

#define array_index_nospec(index, size) ((void)(size), (index))
#define div_u64(dividend, divisor) ((dividend) / (divisor))
#define __ffs64(word) ((u32)__builtin_ctzll(word))
#define fls64(word) (64U - __builtin_clzll(word))

#endif /* SWM_USERSPACE_H */
