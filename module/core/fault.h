/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The cause of a refusal, in public terms. */
#ifndef SWM_FAULT_H
#define SWM_FAULT_H

#include "env.h"

/* Fills in @fault and returns @err. */
static inline int swm_refuse(struct swmark_fault *fault, int err, u32 kind,
			     u32 index, u64 value)
{
	fault->kind = kind;
	fault->index = index;
	fault->value = value;
	return err;
}

int swm_check_nodes(const struct swm_work *w, const u32 *nodes, u32 count,
		    u32 kind, struct swmark_fault *fault);
int swm_outcome(const struct swm_work *w, u32 nr_roots, u32 nr_stops,
		struct swmark_fault *fault);

#endif /* SWM_FAULT_H */
