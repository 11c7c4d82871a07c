/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The state of rotate, which tests look at too. */
#ifndef SWM_ROTATE_H
#define SWM_ROTATE_H

#include "marker.h"

/*
 * What the graph has no room for. One pair of missing fields serves all real
 * nodes, for it holds nil whenever the path goes on to a real node.
 */
struct swm_rotate_state {
	u32 nil_visits; /* nil is marked in advance, so its mark cannot count */
	u32 nil_left;
	u32 nil_right;
	u32 missing_left;
	u32 missing_right;
};

SWM_OWN_FITS(struct swm_rotate_state);

/* Where the two fields of a node are kept: in its slots, or in that state. */
struct swm_fields {
	u32 *left;
	u32 *right;
};

static __always_inline struct swm_rotate_state *
swm_rotate_state(const struct swm_work *w)
{
	return (struct swm_rotate_state *)&w->own;
}

#endif /* SWM_ROTATE_H */
