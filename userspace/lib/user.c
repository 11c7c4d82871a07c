// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The way to the caller's memory, for the local backend. The only bad address
 * that it can tell is NULL. Only the library makes requests, so their arguments
 * have the current size.
 */
#include "core/user.h"

static void *pointer(u64 address)
{
	return (void *)(uintptr_t)address;
}

int swm_probe_out(u64 to, u64 bytes)
{
	return bytes && !to ? -EFAULT : 0;
}

int swm_copy_in(void *to, u64 from, size_t bytes)
{
	if (bytes && from)
		memcpy(to, pointer(from), bytes);
	return swm_probe_out(from, bytes);
}

int swm_copy_out(u64 to, const void *from, size_t bytes)
{
	if (bytes && to)
		memcpy(pointer(to), from, bytes);
	return swm_probe_out(to, bytes);
}

int swm_clear_out(u64 to, size_t bytes)
{
	memset(pointer(to), 0, bytes);
	return 0;
}

int swm_copy_arg_in(void *to, size_t size, struct swm_arg arg)
{
	return swm_copy_in(to, arg.address, size);
}

int swm_copy_arg_out(struct swm_arg arg, const void *from, size_t size)
{
	return swm_copy_out(arg.address, from, size);
}

const void *swm_direct(u64 address)
{
	return pointer(address);
}
