/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finding the first rows of a table, and their dialect. */
#ifndef CLIENT_TAKE_SAMPLE_H
#define CLIENT_TAKE_SAMPLE_H

#include "formats/table/rows/sample.h"

/* @s has its source and @given. It lasts until @t is read. */
int sample_take(struct sample *s, struct text *t);

#endif /* CLIENT_TAKE_SAMPLE_H */
