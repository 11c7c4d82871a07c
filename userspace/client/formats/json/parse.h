/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* JSON as a stream of values, each with its place in the document. */
#ifndef CLIENT_PARSE_H
#define CLIENT_PARSE_H

#include "base/buffer.h"
#include "input/text.h"

/* A LITERAL is true, false or null. END closes an array or an object. */
enum json_type { STRING, NUMBER, LITERAL, ARRAY, OBJECT, END };

/* An array or an object that is open. */
struct level {
	enum json_type type;
	uint64_t count; /* of its values, with the current one */
	struct buffer key; /* of the current value; empty in an array */
};

struct value {
	enum json_type type;
	struct span text; /* empty for arrays and objects */
	uint32_t depth;
	bool half_pairs; /* the file has had half a surrogate pair by now */
	/*
	 * levels[depth] holds the value. levels[0] is the file, which counts as
	 * an array, since JSON Lines has a document on each line.
	 */
	struct level levels[MAX_NESTING + 1];
};

static inline struct span key_at(const struct value *v, uint32_t depth)
{
	return buffer_span(&v->levels[depth].key);
}

/* Returns NULL to go on, or a fault in words. */
typedef const char *json_visitor(void *context, const struct value *v);

int json_parse(struct text *t, json_visitor *visit, void *context);

/* Whether the string stands for NaN or Infinity, which are no JSON. */
bool json_is_nan(struct span text);

/* Why a key or a string cannot be a name, or NULL. */
const char *json_name_fault(struct span text);

#endif /* CLIENT_PARSE_H */
