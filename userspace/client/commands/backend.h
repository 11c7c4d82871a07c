/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Reaching the module, or its stand-in, and choosing a marker. */
#ifndef CLIENT_BACKEND_H
#define CLIENT_BACKEND_H

#include <stdbool.h>

#include "libswmark.h"

/* Returns NULL after saying why. */
struct swmark *backend_open(bool local);

static inline const char *backend_name(bool local)
{
	return local ? "local" : "kernel";
}

/* A @name of NULL is the default marker. Returns an exit status. */
int backend_marker(struct swmark *sw, const char *name,
		   struct swmark_marker_info *marker);

#endif /* CLIENT_BACKEND_H */
