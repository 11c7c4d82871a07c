// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Memory, and random numbers that are the same with every C library. */
#include <err.h>
#include <stdlib.h>
#include <string.h>

#include "sample.h"

static u64 state;

void *allocate(size_t bytes)
{
	void *memory = malloc(bytes);

	if (!memory)
		err(2, "allocating %zu bytes", bytes);
	return memory;
}

void *duplicate(const void *from, size_t bytes)
{
	return memcpy(allocate(bytes), from, bytes);
}

void random_seed(u64 seed)
{
	state = seed;
}

/* SplitMix64, scaled to the limit. */
u32 random_below(u32 limit)
{
	u64 z = state += 0x9e3779b97f4a7c15;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
	z = (z ^ z >> 27) * 0x94d049bb133111eb;
	return ((z ^ z >> 31) >> 32) * limit >> 32;
}
