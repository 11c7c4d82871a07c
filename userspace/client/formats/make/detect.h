/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Recognising make's rules, and their dialect. */
#ifndef CLIENT_DETECT_H
#define CLIENT_DETECT_H

#include "formats/make/word.h"

/* Whether a text opens with rules. @named is as in struct format. */
bool has_rules(struct span start, bool named);

/* The dialect of the file at @path, which opens with @start. */
enum dialect dialect_of(const char *path, struct span start);

#endif /* CLIENT_DETECT_H */
