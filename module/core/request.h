/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The requests, a function each. The device and the local backend share them. */
#ifndef SWM_REQUEST_H
#define SWM_REQUEST_H

#include "session.h"
#include "user.h"

/*
 * Reads a request's argument into *@to and refuses unknown flags. @last is the
 * field with which the struct ended in its first release; it never changes.
 */
#define swm_fetch(to, arg, last) \
	__swm_fetch(to, sizeof(*(to)), arg, offsetofend(typeof(*(to)), last))

/* Writes *@from back, and returns @err unless that fails. */
#define swm_reply(from, arg, err) \
	(swm_copy_arg_out(arg, from, sizeof(*(from))) ?: (err))

static inline int __swm_fetch(void *to, size_t size, struct swm_arg arg,
			      size_t min_size)
{
	const u32 *flags = to; /* every argument opens with them */

	if (arg.size < min_size)
		return -EINVAL;
	return swm_copy_arg_in(to, size, arg) ?: *flags ? -EINVAL : 0;
}

/* The caller of these holds the session's mutex. */
int swm_request_load(struct swm_session *session, struct swm_arg arg);
int swm_request_create(struct swm_session *session, struct swm_arg arg);
int swm_request_unload(struct swm_session *session, struct swm_arg arg);
int swm_request_mark(struct swm_session *session, struct swm_arg arg);
int swm_request_read(struct swm_session *session, struct swm_arg arg);
int swm_request_update(struct swm_session *session, struct swm_arg arg);
int swm_request_sweep(struct swm_session *session, struct swm_arg arg);
int swm_request_path(struct swm_session *session, struct swm_arg arg);

/* The caller of these does not. */
int swm_request_apply(struct swm_session *session, struct swm_arg arg);
int swm_request_edges(struct swm_session *session, struct swm_arg arg);
int swm_request_collect(struct swm_session *session, struct swm_arg arg);

#endif /* SWM_REQUEST_H */
