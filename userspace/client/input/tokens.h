/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Enough of a scanner to tell languages apart by their first words. */
#ifndef CLIENT_TOKENS_H
#define CLIENT_TOKENS_H

#include "base/span.h"

/* These return what is left of @s. */
struct span skip_space(struct span s);
struct span skip_past(struct span s, const char *end);

/* Takes a word, a quoted string or a sign off @rest, and any comments before. */
struct span token(struct span *rest);

#endif /* CLIENT_TOKENS_H */
