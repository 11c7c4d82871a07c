/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Regular expressions, for rules that run on samples and not on every row. */
#ifndef CLIENT_PATTERN_H
#define CLIENT_PATTERN_H

#include "base/span.h"

/*
 * Whether the first KiB of @s holds a match. @pattern is a string constant, in
 * POSIX's extended syntax. Letter case is ignored, and a byte is a character.
 */
bool span_like(struct span s, const char *pattern);

#endif /* CLIENT_PATTERN_H */
