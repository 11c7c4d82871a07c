/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Names that deserve a second look. */
#ifndef CLIENT_CHECK_H
#define CLIENT_CHECK_H

#include "formats/table/rows/layout.h"

/* Warns of cells, from row @first on, that may not be meant as names. */
void warn_of_odd_names(const struct sample *s, uint32_t first,
		       const struct layout *l);

#endif /* CLIENT_CHECK_H */
