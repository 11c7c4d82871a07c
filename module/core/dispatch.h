/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* From an ioctl's number to its request. */
#ifndef SWM_DISPATCH_H
#define SWM_DISPATCH_H

#include "session.h"

int swm_dispatch(struct swm_session *session, unsigned int cmd, u64 address);

#endif /* SWM_DISPATCH_H */
