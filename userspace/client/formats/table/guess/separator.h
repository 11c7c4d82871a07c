/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What stands between the fields of a row. */
#ifndef CLIENT_GUESS_SEPARATOR_H
#define CLIENT_GUESS_SEPARATOR_H

#include "formats/table/rows/sample.h"

/* Sets the separator and the colon of a dialect, from the rows' text. */
int guess_separator(struct sample *s);

#endif /* CLIENT_GUESS_SEPARATOR_H */
