/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The local backend: the ioctls, carried out in the calling process. */
#ifndef SWM_LOCAL_H
#define SWM_LOCAL_H

struct swm_local;

struct swm_local *swm_local_new(void);
void swm_local_free(struct swm_local *local);
int swm_local_call(struct swm_local *local, unsigned int cmd, void *arg);

#endif /* SWM_LOCAL_H */
