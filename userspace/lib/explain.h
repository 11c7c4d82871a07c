/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Errors in words: the cause, and what to do next. */
#ifndef SWM_EXPLAIN_H
#define SWM_EXPLAIN_H

#include "handle.h"

int swm_finish(struct swmark *sw, unsigned int cmd, int err,
	       const struct swmark_fault *fault);
void swm_explain_change(struct swmark *sw, const struct swmark_change *changes,
			uint32_t index, int err);

#endif /* SWM_EXPLAIN_H */
