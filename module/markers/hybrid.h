/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The state of hybrid, which tests look at too. */
#ifndef SWM_HYBRID_H
#define SWM_HYBRID_H

#include "tuning.h"

struct swm_hybrid_state {
	u32 root; /* the start of the path */
	u32 at; /* the slot of cur that is next */
	u32 depth; /* usable words of the stack */
	u32 top; /* words on it */
	u32 stack[SWM_STACK];
};

SWM_OWN_FITS(struct swm_hybrid_state);

static __always_inline struct swm_hybrid_state *
swm_hybrid_state(const struct swm_work *w)
{
	return (struct swm_hybrid_state *)&w->own;
}

#endif /* SWM_HYBRID_H */
