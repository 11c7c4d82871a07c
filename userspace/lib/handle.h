/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A connection to the device or to the local backend. */
#ifndef SWM_HANDLE_H
#define SWM_HANDLE_H

#include "libswmark.h"

struct swm_local;

struct swmark {
	int fd; /* the device, or -1 for the local backend */
	struct swm_local *local; /* or NULL for the device */
	uint32_t nodes; /* the size of the graph, loaded or being loaded */
	uint32_t edges;
	uint32_t marker; /* the marker that it is meant for */
	uint64_t serial; /* of its latest mark */
	struct swmark_fault fault;
	char error[512];
};

int swm_call(struct swmark *sw, unsigned int cmd, void *arg);
int swm_list_markers(struct swmark *sw, struct swmark_ioc_info *info,
		     struct swmark_marker_info **markers);

#endif /* SWM_HANDLE_H */
