/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The local backend: the ioctls, carried out in the calling process. */
#ifndef SWM_LOCAL_H
#define SWM_LOCAL_H

struct swmark_graph;

/* *@graph is what an open file would hold: NULL, until a load. */
int swm_local_call(struct swmark_graph **graph, unsigned int cmd, void *arg);

#endif /* SWM_LOCAL_H */
