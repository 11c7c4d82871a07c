/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Trials of a kernel's collector of AF_UNIX sockets. Each expects to be the only
 * user of such sockets, dies if it fails, and leaves no descriptor open.
 */
#ifndef TRIALS_H
#define TRIALS_H

#include "../support/rights.h"
#include "../support/util.h"

void trial_model(unsigned int seed, unsigned int count);
void trial_relay(unsigned int seed, unsigned int count);
void trial_storm(unsigned int seed, unsigned int count);
void trial_full(unsigned int seed, unsigned int count);

#endif /* TRIALS_H */
