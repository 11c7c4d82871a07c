// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Choosing one spelling of each path. */
#include "base/memory.h"
#include "graph/paths.h"

void paths_free(struct paths *p)
{
	dictionary_free(&p->short_names);
	dictionary_free(&p->long_names);
}

struct span short_path(struct span path)
{
	struct span rest = path;

	while (span_starts(rest, "./")) {
		rest = span_from(rest, 1);
		while (span_starts(rest, "/"))
			rest = span_from(rest, 1);
		if (rest.len)
			path = rest;
	}
	return path;
}

/* Notes the names that keep their "./". Returns whether any name has one. */
static bool choose_spellings(struct paths *p, const struct names *names)
{
	struct span name, shortened;
	bool dotted = false;
	uint32_t i, key;

	for (i = 0; i < names->others.count; i++) {
		name = dictionary_get(&names->others, i);
		shortened = short_path(name);
		if (shortened.len == name.len)
			continue;
		dotted = true;
		if (!names_key(names, shortened, &key) &&
		    dictionary_insert(&p->short_names, shortened))
			dictionary_insert(&p->long_names, name);
	}
	return dotted;
}

uint32_t *paths_merge(struct paths *p, struct names *names)
{
	struct dictionary old;
	uint32_t *keys, i;

	p->merged = true;
	dictionary_init(&p->short_names, 0);
	dictionary_init(&p->long_names, 0);
	dictionary_flush(&names->others);
	if (!choose_spellings(p, names))
		return NULL;

	old = names->others;
	keys = xcalloc(old.count, sizeof(*keys));
	dictionary_init(&names->others, KEY_OTHER);
	for (i = 0; i < old.count; i++)
		names_add(names, paths_name(p, dictionary_get(&old, i)),
			  &keys[i]);
	dictionary_flush(&names->others);
	dictionary_free(&old);
	return keys;
}

struct span paths_name(const struct paths *p, struct span spelling)
{
	uint32_t number;

	if (!p->merged)
		return spelling;
	spelling = short_path(spelling);
	if (dictionary_find(&p->short_names, spelling, &number))
		return dictionary_get(&p->long_names, number);
	return spelling;
}
