/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * Memory for libcgraph, which crashes if it gets none. This ends the program
 * with a message instead, and also when the library asks for far more than the
 * size of the file explains.
 */
#ifndef CLIENT_ALLOCATOR_H
#define CLIENT_ALLOCATOR_H

#include <cgraph.h>

#include "formats/dot/channel.h"

/* Makes @discipline, whose io is set, watch the memory for reading @ch. */
void allocator_attach(Agdisc_t *discipline, const struct channel *ch);

#endif /* CLIENT_ALLOCATOR_H */
