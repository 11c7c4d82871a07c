// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Paths are compared as text. With a symbolic link, "src/.." need not be ".",
 * so two spellings draw a warning and are not merged.
 */
#include <stdlib.h>
#include <unistd.h>

#include "formats/spelling.h"

/* Appends each part of @path as "/part", and lets ".." take one off again. */
static void follow(struct buffer *to, struct span path)
{
	struct span part;
	const char *last;

	for (; path.len; path = span_from(path, part.len ?: 1)) {
		part = span_until(path, "/\\");
		if (!part.len || span_is(part, "."))
			continue;
		if (span_is(part, "..") && to->len) {
			last = memrchr(to->at, '/', to->len);
			if (!span_is(span_from(buffer_span(to), last - to->at),
				     "/..")) {
				to->len = last - to->at;
				continue;
			}
		}
		buffer_append(to, span_of("/"));
		buffer_append(to, part);
	}
}

/* The shortest spelling, which is relative for a file within @base. */
static struct span plain_path(struct span name, struct span base,
			      struct buffer *to)
{
	to->len = 0;
	if (!span_starts(name, "/"))
		buffer_append(to, base);
	follow(to, name);
	if (to->len > base.len && to->at[base.len] == '/' &&
	    !memcmp(to->at, base.at, base.len))
		return span_from(buffer_span(to), base.len + 1);
	return buffer_span(to);
}

/* Finds a name other than the one with this @number that comes to @plain. */
static struct span twin_of(const struct dictionary *names, uint32_t number,
			   struct span plain, struct span base,
			   struct buffer *to)
{
	uint32_t i = 0;

	while (i == number ||
	       !span_equal(plain_path(dictionary_get(names, i), base, to),
			   plain))
		i++;
	return dictionary_get(names, i);
}

void check_spellings(const struct text *t, struct graph *g)
{
	const struct dictionary *names = &g->names.others;
	struct buffer base = { 0 }, path = { 0 }, other = { 0 };
	char *folder = getcwd(NULL, 0);
	struct span name, plain;
	struct dictionary seen;
	uint32_t i;

	if (folder)
		follow(&base, span_of(folder));
	dictionary_flush(&g->names.others);
	dictionary_init(&seen, 0);
	for (i = 0; i < names->count; i++) {
		name = dictionary_get(names, i);
		/* Most lists hold no paths. */
		if (!span_has(name, '/') && !span_has(name, '\\'))
			continue;
		plain = plain_path(name, buffer_span(&base), &path);
		if (span_equal(name, plain) ||
		    (dictionary_insert(&seen, plain) &&
		     !dictionary_has(names, plain)))
			continue;
		warn_at(t->stream.name, 0,
			"'%s' and '%s' seem to be two spellings of one path, but they are read as two nodes; spell each file in one way",
			SHORT(name),
			SHORT(twin_of(names, i, plain, buffer_span(&base),
				      &other)));
		break;
	}
	dictionary_free(&seen);
	free(folder);
	free(base.at);
	free(path.at);
	free(other.at);
}
