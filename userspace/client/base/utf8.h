/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Characters in UTF-8. */
#ifndef CLIENT_UTF8_H
#define CLIENT_UTF8_H

#include "base/span.h"

/* Whether Unicode has room for a character with this number. */
bool is_character(uint32_t c);

/* These return the length of the character at @at, or 0 if there is none. */
size_t get_utf8(const uint8_t *at, size_t len, uint32_t *c);
size_t utf8_length(const uint8_t *at, size_t len);

size_t utf8_characters(struct span s);

/* Returns the bytes written, which are four at most. */
size_t put_utf8(char *out, uint32_t c);

#endif /* CLIENT_UTF8_H */
