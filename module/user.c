// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The way to user memory, for the requests that come through the device.
 *
 * Long copies go in chunks, so that other tasks run and a killed caller leaves.
 * Only fatal signals count: an ioctl that restarted on harmless ones might never
 * finish.
 */
#include <linux/kernel.h>
#include <linux/mm.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include "core/user.h"

#define CHUNK SZ_256K

int swm_copy_arg_in(void *to, size_t size, struct swm_arg arg)
{
	return copy_struct_from_user(to, size, u64_to_user_ptr(arg.address),
				     arg.size);
}

int swm_copy_arg_out(struct swm_arg arg, const void *from, size_t size)
{
	size = min(size, arg.size);
	return copy_to_user(u64_to_user_ptr(arg.address), from, size) ?
		       -EFAULT :
		       0;
}

int swm_copy_in(void *to, u64 from, size_t bytes)
{
	size_t done, n;

	for (done = 0; done < bytes; done += n) {
		n = min_t(size_t, bytes - done, CHUNK);
		if (swm_pause())
			return -EINTR;
		if (copy_from_user(to + done, u64_to_user_ptr(from) + done, n))
			return -EFAULT;
	}
	return 0;
}

int swm_copy_out(u64 to, const void *from, size_t bytes)
{
	size_t done, n;

	for (done = 0; done < bytes; done += n) {
		n = min_t(size_t, bytes - done, CHUNK);
		if (swm_pause())
			return -EINTR;
		if (copy_to_user(u64_to_user_ptr(to) + done, from + done, n))
			return -EFAULT;
	}
	return 0;
}

int swm_clear_out(u64 to, size_t bytes)
{
	return clear_user(u64_to_user_ptr(to), bytes) ? -EFAULT : 0;
}

/*
 * Finds a bad output buffer before anything changes. fault_in_writeable() would
 * leave a zero in each page, of a buffer that may hold the last answer or this
 * call's input.
 */
int swm_probe_out(u64 to, u64 bytes)
{
	u8 __user *p;
	u64 done;
	u8 byte;

	for (done = 0; done < bytes; done += PAGE_SIZE - offset_in_page(p)) {
		p = u64_to_user_ptr(to) + done;
		if (swm_pause())
			return -EINTR;
		if (get_user(byte, p) || put_user(byte, p))
			return -EFAULT;
	}
	return 0;
}

/* A slice has interrupts off, so it cannot take a page fault. */
const void *swm_direct(u64 address)
{
	return NULL;
}
