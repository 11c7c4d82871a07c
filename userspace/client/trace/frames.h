/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The frames of a trace, in the DOT language. */
#ifndef CLIENT_TRACE_FRAMES_H
#define CLIENT_TRACE_FRAMES_H

#include <stdio.h>

#include "trace/trace.h"

/* A whole graph that has room for everything that any frame shows. */
void trace_put_stage(FILE *out, const struct trace *t);

/* The statements that turn that graph into the frame of one step. */
void trace_put_frame(FILE *out, const struct trace *t, size_t number);

#endif /* CLIENT_TRACE_FRAMES_H */
