// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "fault.h"

/* Refuses, with a fault of this @kind, a list that holds anything but nodes. */
int swm_check_nodes(const struct swm_work *w, const u32 *nodes, u32 count,
		    u32 kind, struct swmark_fault *fault)
{
	u32 i;

	for (i = 0; i < count; i++)
		if (nodes[i] >= w->nodes)
			return swm_refuse(fault, -ERANGE, kind, i, nodes[i]);
	return 0;
}

static u32 taken(const struct swm_list *list, u32 length)
{
	return length - list->left - list->later;
}

/* How a mark with lists of these lengths has ended, in public terms. */
int swm_outcome(const struct swm_work *w, u32 nr_roots, u32 nr_stops,
		struct swmark_fault *fault)
{
	switch (w->fault) {
	case SWM_OK:
		return 0;
	case SWM_BAD_ROOT:
		return swm_refuse(fault, -ERANGE, SWMARK_FAULT_ROOT,
				  taken(&w->roots, nr_roots), w->culprit);
	case SWM_BAD_STOP:
		return swm_refuse(fault, -ERANGE, SWMARK_FAULT_STOP,
				  taken(&w->stops, nr_stops), w->culprit);
	case SWM_CYCLE:
		return swm_refuse(fault, -ELOOP, SWMARK_FAULT_CYCLE, w->culprit,
				  0);
	default:
		return -ECANCELED;
	}
}
