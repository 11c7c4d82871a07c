// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <stdlib.h>
#include <strings.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/report.h"
#include "base/span.h"

#define HUGE_PAGE (2U << 20)

bool span_starts(struct span s, const char *prefix)
{
	size_t len = strlen(prefix);

	return s.len >= len && (!len || !strncasecmp(s.at, prefix, len));
}

bool span_is(struct span s, const char *word)
{
	return s.len == strlen(word) && span_starts(s, word);
}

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

void out_of_memory(void)
{
	fail("out of memory");
	_exit(EXIT_FAILURE);
}

void *xcalloc(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		out_of_memory();
	return memory;
}

void *xrealloc(void *old, size_t count, size_t size)
{
	void *memory = reallocarray(old, count ?: 1, size);

	if (!memory)
		out_of_memory();
	return memory;
}

void *xcalloc_huge(size_t count, size_t size)
{
	char *memory = xcalloc(count, size);
	size_t skip = -(uintptr_t)memory % HUGE_PAGE;

	/* Only advice: without huge pages, there are more TLB misses. */
	if (count * size >= skip + HUGE_PAGE)
		madvise(memory + skip,
			(count * size - skip) / HUGE_PAGE * HUGE_PAGE,
			MADV_HUGEPAGE);
	return memory;
}

void *xgrow(void *array, size_t *room, size_t need, size_t size)
{
	if (array && need <= *room)
		return array;
	*room = need > *room * 2 ? need : *room * 2;
	return xrealloc(array, *room, size);
}
