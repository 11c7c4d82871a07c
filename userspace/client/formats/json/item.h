/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What matters of one node or link. */
#ifndef CLIENT_ITEM_H
#define CLIENT_ITEM_H

#include "formats/json/parse.h"

/* The depths in {"nodes": [{"id": 1}]} of the list, the item and its id. */
enum { LIST_DEPTH = 1, ITEM_DEPTH, MEMBER_DEPTH };

/* KEY is graphology's "key", or another member that may stand for an id. */
enum member { ID, NAME, LABEL, SOURCE, TARGET, KEY, MEMBERS };

enum direction { UNSAID, ONE_WAY, BOTH_WAYS };

struct field {
	struct buffer text;
	const char *fault; /* why it is no name; @text is then empty */
	bool present, is_number;
	bool is_tuple, all_strings; /* it is an array, and what that holds */
	uint64_t length; /* of the array */
};

struct item {
	struct field fields[MEMBERS];
	enum direction direction;
	enum member member; /* that is being read */
};

static inline struct span item_text(const struct item *item, enum member m)
{
	return buffer_span(&item->fields[m].text);
}

void item_free(struct item *item);
void item_clear(struct item *item);

/* Gives a member its value. */
void item_set(struct item *item, enum member m, struct span text);

/* Takes each value within the item, at MEMBER_DEPTH or below. */
void item_visit(struct item *item, const struct value *v);

/* What a member, such as "directed": false, says of its graph or link. */
enum direction direction_of(const struct value *v);

/* Whether an object under this key holds more members of its parent's. */
bool holds_attributes(struct span key);

#endif /* CLIENT_ITEM_H */
