/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * How a request reaches its caller's memory. The module and the library's local
 * backend each define these functions. They return 0, -EFAULT or -EINTR.
 */
#ifndef SWM_USER_H
#define SWM_USER_H

#include "env.h"

/* A request's argument, in the size that the caller was built with. */
struct swm_arg {
	u64 address;
	size_t size;
};

/* Also fails, with -E2BIG, if @arg is longer than @size and its tail is not 0. */
int swm_copy_arg_in(void *to, size_t size, struct swm_arg arg);
/* Writes as much of @from as the caller's struct has room for. */
int swm_copy_arg_out(struct swm_arg arg, const void *from, size_t size);

int swm_copy_in(void *to, u64 from, size_t bytes);
int swm_copy_out(u64 to, const void *from, size_t bytes);
int swm_clear_out(u64 to, size_t bytes);
/* Finds out whether a buffer can be written, and leaves it as it is. */
int swm_probe_out(u64 to, u64 bytes);

/* Returns @address if a slice may read it directly, and otherwise NULL. */
const void *swm_direct(u64 address);

#endif /* SWM_USER_H */
