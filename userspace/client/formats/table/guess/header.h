/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What stands above a table's data: titles, and a header. */
#ifndef CLIENT_HEADER_H
#define CLIENT_HEADER_H

#include "formats/table/rows/layout.h"

/* Sets *@header or not, s->data, and any columns that are named. Needs a row. */
int find_header(struct sample *s, struct layout *l, const struct row **header);

#endif /* CLIENT_HEADER_H */
