/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Making a trace. */
#ifndef CLIENT_TRACE_RECORD_H
#define CLIENT_TRACE_RECORD_H

#include "trace/trace.h"

/* Free the trace after a failure too. */
int trace_record(struct trace *t, const struct question *q, uint32_t marker);
void trace_free(struct trace *t);

#endif /* CLIENT_TRACE_RECORD_H */
