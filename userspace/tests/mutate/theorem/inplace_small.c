// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The same clauses for the small variant. */
#define SWMARK_INPLACE_SMALL 1
#define try_in_place try_in_place_small
#include "inplace.c"
