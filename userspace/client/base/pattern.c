// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Compiling each pattern once. */
#include <regex.h>

#include "base/memory.h"
#include "base/pattern.h"

struct compiled {
	const char *pattern;
	regex_t regex;
	struct compiled *next;
};

static struct compiled *all;

static const regex_t *compile(const char *pattern)
{
	struct compiled *c;

	for (c = all; c; c = c->next)
		if (c->pattern == pattern)
			return &c->regex;
	c = xcalloc(1, sizeof(*c));
	*c = (struct compiled){ .pattern = pattern, .next = all };
	if (regcomp(&c->regex, pattern, REG_EXTENDED | REG_ICASE | REG_NOSUB))
		out_of_memory();
	all = c;
	return &c->regex;
}

bool span_like(struct span s, const char *pattern)
{
	char text[1024 + 1];

	if (s.len >= sizeof(text))
		s.len = sizeof(text) - 1;
	memcpy(text, s.at, s.len);
	text[s.len] = '\0';
	return !regexec(compile(pattern), text, 0, NULL, 0);
}
