/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What the library's files share. */
#ifndef SWM_HANDLE_H
#define SWM_HANDLE_H

#include "libswmark.h"

struct swm_local;

struct swmark {
	int fd; /* the device, or -1 */
	struct swm_local *local; /* the local backend, or NULL */
	uint32_t nodes; /* the size of the graph, loaded or being loaded */
	uint32_t edges;
	uint32_t marker; /* the marker that it is meant for */
	struct swmark_fault fault;
	char error[512];
};

int swm_call(struct swmark *sw, unsigned int cmd, void *arg);
int swm_list_markers(struct swmark *sw, struct swmark_ioc_info *info,
		     struct swmark_marker_info **markers);
int swm_explain(struct swmark *sw, unsigned int cmd, int err);

#endif /* SWM_HANDLE_H */
