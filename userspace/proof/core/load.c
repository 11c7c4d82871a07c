// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What WP is run on for the load: rows.c as it ships, in a task that may be
 * killed whenever it pauses. No compiler sees this file.
 */
#include <linux/errno.h>

#include "markers/marker.h"
#include "uapi/swmark.h"

#include "../markers/marker.acsl"
#ifdef WITH_WORDS
#include "../markers/words.acsl"
#endif
#include "load.acsl"

/* In place of env.h, load.acsl declares swm_pause(). */
#define SWM_ENV_H

#include "core/rows.h"
#include "seal.acsl"
#include "change.acsl"
#include "core/rows.c"
