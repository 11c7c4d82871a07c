/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A connection to the device or to the local backend. */
#ifndef SWM_HANDLE_H
#define SWM_HANDLE_H

#include "libswmark.h"

struct swmark_graph;

struct swmark {
	int fd; /* the device, or -1 for the local backend */
	struct swmark_graph *graph; /* the local backend's, or NULL */
	uint32_t nodes; /* the size of the graph, loaded or being loaded */
	uint32_t edges;
	uint32_t marker; /* the marker that it is meant for */
	struct swmark_fault fault;
	char error[512];
};

int swm_call(struct swmark *sw, unsigned int cmd, void *arg);
int swm_list_markers(struct swmark *sw, struct swmark_ioc_info *info,
		     struct swmark_marker_info **markers);

#endif /* SWM_HANDLE_H */
