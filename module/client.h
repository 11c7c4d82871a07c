/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What main.c needs of a session. */
#include "core/session.h"
