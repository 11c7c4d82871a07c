/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A trace as pictures. */
#ifndef CLIENT_TRACE_DRAW_H
#define CLIENT_TRACE_DRAW_H

#include "trace/trace.h"

/* Writes an SVG file a step into @dir. */
int trace_draw(const struct trace *t, const char *dir);

#endif /* CLIENT_TRACE_DRAW_H */
