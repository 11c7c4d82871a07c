/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Errors in words: the cause, and what to do next. */
#ifndef SWM_EXPLAIN_H
#define SWM_EXPLAIN_H

#include "handle.h"

int swm_explain(struct swmark *sw, unsigned int cmd, int err);

#endif /* SWM_EXPLAIN_H */
