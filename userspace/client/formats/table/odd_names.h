/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Names that deserve a second look. */
#ifndef CLIENT_ODD_NAMES_H
#define CLIENT_ODD_NAMES_H

#include "formats/table/layout.h"

/* Warns of cells, from row @first on, that may not be meant as names. */
void warn_of_odd_names(const struct sample *s, uint32_t first,
		       const struct layout *l);

#endif /* CLIENT_ODD_NAMES_H */
