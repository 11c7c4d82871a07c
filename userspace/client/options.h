/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The command line. */
#ifndef CLIENT_OPTIONS_H
#define CLIENT_OPTIONS_H

#include "question/request.h"

enum command {
	COMMAND_INFO = 1,
	COMMAND_MARK = 2,
	COMMAND_TRACE = 4,
	COMMAND_TRACK = 8,
};

/* @argv starts at the command's name. Returns 0 or EXIT_USAGE. */
int options_parse(struct options *o, enum command which, int argc, char **argv);
void options_free(struct options *o);
void options_help(void);

#endif /* CLIENT_OPTIONS_H */
