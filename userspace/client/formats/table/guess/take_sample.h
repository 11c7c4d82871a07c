/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Finding the first rows of a table, and their dialect. */
#ifndef CLIENT_TAKE_SAMPLE_H
#define CLIENT_TAKE_SAMPLE_H

#include "formats/table/rows/sample.h"

/* The sample lasts until @t is read. Free it after a failure too. */
int sample_take(struct sample *s, struct text *t, const struct source *source,
		enum rows rows);
void sample_free(struct sample *s);

#endif /* CLIENT_TAKE_SAMPLE_H */
