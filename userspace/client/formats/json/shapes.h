/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The shapes of JSON that have a jq filter of their own.
 *
 * A pattern has a word for each step from the document down to a value, and a
 * last word for that value. A step is a key, an index up to 9, '*' for any key,
 * '#' for any index, or '~' for either. A value is 'S' for a string, 'N' for a
 * number, '$' for either, '[', '{', '?' for anything, or its own text. '|'
 * separates alternatives.
 */
#ifndef CLIENT_SHAPES_H
#define CLIENT_SHAPES_H

#include "formats/json/parse.h"

#define SHAPES 15
#define NEEDS 6

struct shape {
	const char *name;
	/*
	 * Patterns that some value must match. After '!' none may, and after
	 * '=' as many values must as match the pattern before. "&" asks that
	 * some key of an inner object be a key at the top too.
	 */
	const char *needs[NEEDS];
	const char *filter;
};

extern const struct shape shapes[SHAPES];

/* Whether the steps to @v from levels[@from] on, and then @v, fit @pattern. */
bool matches(const struct value *v, uint32_t from, const char *pattern);

#endif /* CLIENT_SHAPES_H */
