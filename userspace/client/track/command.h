/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* swmark track */
#ifndef CLIENT_TRACK_COMMAND_H
#define CLIENT_TRACK_COMMAND_H

#include "question/request.h"

/* Returns the exit status. */
int track_command(const struct options *o);

#endif /* CLIENT_TRACK_COMMAND_H */
