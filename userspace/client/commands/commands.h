/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* mark and info. Each returns the exit status; main() checks standard output. */
#ifndef CLIENT_COMMANDS_H
#define CLIENT_COMMANDS_H

#include "question/request.h"

int info_command(const struct options *o);
int mark_command(const struct options *o);

#endif /* CLIENT_COMMANDS_H */
