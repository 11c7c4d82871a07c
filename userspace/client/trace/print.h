/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A trace on standard output. */
#ifndef CLIENT_TRACE_PRINT_H
#define CLIENT_TRACE_PRINT_H

#include "trace/trace.h"

void trace_print(const struct trace *t);

#endif /* CLIENT_TRACE_PRINT_H */
