/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Telling the formats apart. */
#ifndef CLIENT_DETECT_H
#define CLIENT_DETECT_H

#include "formats/formats.h"

/*
 * Sets *@format, unless it is set, if the text opens as Matrix Market, DIMACS
 * or DOT do, or if the file's name settles it. Passes over a title above such
 * an opening. Refuses the formats that swmark does not read.
 */
int detect_format(struct text *t, enum format *format);

#endif /* CLIENT_DETECT_H */
