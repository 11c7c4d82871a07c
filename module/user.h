/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Copies between the ioctls and user memory. */
#ifndef SWM_USER_H
#define SWM_USER_H

#include <linux/stddef.h>
#include <linux/types.h>

/* An ioctl's argument, in the size that the caller was built with. */
struct swm_arg {
	void __user *user;
	size_t size;
};

/*
 * Reads an ioctl's argument into *@to and refuses unknown flags. @last is the
 * field with which the struct ended in its first release; it never changes.
 */
#define swm_fetch(to, arg, last) \
	__swm_fetch(to, sizeof(*(to)), arg, offsetofend(typeof(*(to)), last))

/* Writes *@from back, and returns @err unless that fails. */
#define swm_reply(from, arg, err) __swm_reply(from, sizeof(*(from)), arg, err)

int __swm_fetch(void *to, size_t size, struct swm_arg arg, size_t min_size);
int __swm_reply(const void *from, size_t size, struct swm_arg arg, int err);
int swm_copy_in(void *to, u64 from, size_t bytes);
int swm_copy_out(u64 to, const void *from, size_t bytes);
int swm_probe_out(u64 to, u64 bytes);

#endif /* SWM_USER_H */
