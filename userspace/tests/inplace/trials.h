/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What is asked of the in-place marker on each graph. */
#ifndef TRIALS_H
#define TRIALS_H

#include "../markers/sample.h"
#include "metered.h"

/* Returns false if the layout has no room for the graph. Exits on a failure. */
bool try_sample(const struct sample *sample, enum layout layout);

#endif /* TRIALS_H */
