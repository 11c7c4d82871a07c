/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* swmark trace */
#ifndef CLIENT_TRACE_COMMAND_H
#define CLIENT_TRACE_COMMAND_H

#include "question/request.h"

/* Returns the exit status; main() checks standard output. */
int trace_command(const struct options *o);

#endif /* CLIENT_TRACE_COMMAND_H */
