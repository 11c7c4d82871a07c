/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Working out a layout from the first rows. */
#ifndef CLIENT_GUESS_LAYOUT_H
#define CLIENT_GUESS_LAYOUT_H

#include "formats/table/rows/layout.h"

/* Free l->header after a failure too. */
int find_layout(struct sample *s, struct layout *l);

#endif /* CLIENT_GUESS_LAYOUT_H */
