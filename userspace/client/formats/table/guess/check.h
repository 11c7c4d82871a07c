/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Whether a layout explains the rows. */
#ifndef CLIENT_CHECK_H
#define CLIENT_CHECK_H

#include "formats/table/rows/layout.h"

#define CHANGES_SHAPE \
	"the rows change their shape here, as in TGF, which lists nodes and then edges: keep only the edges, as with: sed '1,/^#/d'"

/* Warns of the first flaw, and notes it in @l. */
void check_layout(const struct sample *s, struct layout *l);

#endif /* CLIENT_CHECK_H */
