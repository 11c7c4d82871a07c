/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Formats that swmark does not read, and whose lines would pass for edges. */
#ifndef CLIENT_FOREIGN_H
#define CLIENT_FOREIGN_H

#include "base/span.h"

/* The name of the one that opens with @start, or NULL. */
const char *foreign_format(struct span start);

#endif /* CLIENT_FOREIGN_H */
