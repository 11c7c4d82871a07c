// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A rough scanner for the opening of a text. */
#include <ctype.h>

#include "input/tokens.h"

struct span skip_space(struct span s)
{
	while (s.len && isspace((uint8_t)s.at[0]))
		s = span_from(s, 1);
	return s;
}

struct span skip_past(struct span s, const char *end)
{
	const char *at = memmem(s.at, s.len, end, strlen(end));

	return span_from(s, at ? at - s.at + strlen(end) : s.len);
}

static struct span skip_comments(struct span s)
{
	for (;;) {
		s = skip_space(s);
		if (span_starts(s, "/*"))
			s = skip_past(span_from(s, 2), "*/");
		else if (span_starts(s, "//") || span_starts(s, "#"))
			s = skip_past(s, "\n");
		else
			return s;
	}
}

struct span token(struct span *rest)
{
	struct span s = skip_comments(*rest);
	size_t len = 0;

	if (span_starts(s, "\"")) {
		for (len = 1; len < s.len && s.at[len] != '"'; len++)
			len += s.at[len] == '\\';
		len++;
	} else {
		while (len < s.len &&
		       (isalnum((uint8_t)s.at[len]) || s.at[len] & 0x80 ||
			strchr("_.-", s.at[len])))
			len++;
	}
	len = len ?: 1;
	if (len > s.len)
		len = s.len;
	*rest = span_from(s, len);
	return (struct span){ s.at, len };
}
