// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Comparing and cutting spans. */
#include "base/span.h"

bool span_among(struct span s, const char *words)
{
	struct span rest = span_of(words), word;

	while (rest.len) {
		word = span_word(&rest);
		if (word.len == s.len && !strncasecmp(word.at, s.at, s.len))
			return true;
	}
	return false;
}

size_t span_count(struct span s, char c)
{
	const char *found;
	size_t count = 0;

	for (; (found = memchr(s.at, c, s.len)); count++)
		s = span_from(s, found + 1 - s.at);
	return count;
}

struct span span_until(struct span s, const char *signs)
{
	size_t len = 0;

	while (len < s.len && !strchr(signs, s.at[len]))
		len++;
	return (struct span){ s.at, len };
}

struct span span_word(struct span *rest)
{
	size_t start = 0, end;
	struct span word;

	while (start < rest->len && is_blank(rest->at[start]))
		start++;
	for (end = start; end < rest->len && !is_blank(rest->at[end]);)
		end++;
	word = (struct span){ rest->at + start, end - start };
	*rest = span_from(*rest, end);
	return word;
}

struct span span_line(struct span *rest)
{
	const char *end = memchr(rest->at, '\n', rest->len);
	struct span line = *rest;

	if (end)
		line.len = end - line.at;
	*rest = span_from(*rest, line.len + !!end);
	return line;
}

bool span_number(struct span s, uint64_t *value)
{
	uint64_t sum = 0;
	size_t i;

	for (i = 0; i < s.len; i++) {
		if (!is_digit(s.at[i]))
			return false;
		sum = sum >= UINT64_MAX / 10 ? UINT64_MAX :
					       sum * 10 + (s.at[i] - '0');
	}
	*value = sum;
	return s.len;
}
