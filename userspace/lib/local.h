/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The local backend: the module's own requests, in the calling process. */
#ifndef SWM_LOCAL_H
#define SWM_LOCAL_H

/* What stands for an open file of the device. Several handles may share it. */
struct swm_local;

struct swm_local *swm_local_open(void);
struct swm_local *swm_local_dup(struct swm_local *local);
void swm_local_close(struct swm_local *local);
int swm_local_call(struct swm_local *local, unsigned int cmd, void *arg);

#endif /* SWM_LOCAL_H */
