/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The names nearest to one that is not there. */
#ifndef CLIENT_SUGGEST_H
#define CLIENT_SUGGEST_H

#include "graph/names.h"

/* Returns the end of a sentence, for the caller to free. */
char *suggest(const struct names *names, struct span wanted);

#endif /* CLIENT_SUGGEST_H */
