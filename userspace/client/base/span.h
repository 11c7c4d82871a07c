/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Pieces of text. */
#ifndef CLIENT_SPAN_H
#define CLIENT_SPAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <strings.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

/* Text that belongs to someone else and has no NUL at its end. */
struct span {
	const char *at;
	size_t len;
};

static inline struct span span_of(const char *string)
{
	return (struct span){ string, strlen(string) };
}

static inline struct span span_from(struct span s, size_t start)
{
	return (struct span){ s.at + start, s.len - start };
}

static inline bool span_equal(struct span a, struct span b)
{
	return a.len == b.len && (!a.len || !memcmp(a.at, b.at, a.len));
}

static inline bool span_has(struct span s, char c)
{
	return memchr(s.at, c, s.len);
}

static inline const char *span_find(struct span s, const char *part)
{
	return memmem(s.at, s.len, part, strlen(part));
}

static inline bool is_blank(char c)
{
	return c == ' ' || c == '\t';
}

static inline bool is_digit(char c)
{
	return c >= '0' && c <= '9';
}

static inline struct span span_trim(struct span s)
{
	while (s.len && is_blank(s.at[0]))
		s = span_from(s, 1);
	while (s.len && is_blank(s.at[s.len - 1]))
		s.len--;
	return s;
}

/* These two ignore the case of ASCII letters. */
static inline bool span_starts(struct span s, const char *prefix)
{
	size_t len = strlen(prefix);

	/* The first letter saves most calls. Its two cases differ in one bit. */
	return !len ||
	       (s.len >= len && (s.at[0] | 0x20) == (prefix[0] | 0x20) &&
		!strncasecmp(s.at, prefix, len));
}

static inline bool span_is(struct span s, const char *word)
{
	return s.len == strlen(word) && span_starts(s, word);
}

/* Whether @s is one of the @words, which have a space between them. */
bool span_among(struct span s, const char *words);

/* How often @c occurs in @s. */
size_t span_count(struct span s, char c);

/* The start of @s, up to the first of the @signs. */
struct span span_until(struct span s, const char *signs);

/* Take the next word, or the next line, off the front of @rest. */
struct span span_word(struct span *rest);
struct span span_line(struct span *rest);

/* Reads digits and nothing else. Too many of them give UINT64_MAX. */
bool span_number(struct span s, uint64_t *value);

#endif /* CLIENT_SPAN_H */
