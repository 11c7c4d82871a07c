/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The lists beside "nodes" and "links", which may hold nodes or links too. */
#ifndef CLIENT_UNREAD_H
#define CLIENT_UNREAD_H

#include "formats/json/node_link.h"

struct unread_list {
	struct buffer key;
	struct buffer names; /* of its first entries */
	uint64_t count, kept;
	bool is_array, has_numbers, has_links;
	bool has_lists; /* under keys such as "nodes" */
};

/* All zero is empty. */
struct unread {
	struct unread_list lists[64];
	size_t count;
	struct unread_list inner; /* nodes within other items */
};

void unread_free(struct unread *u);

/* Starts a list for the array or object @v. Returns NULL if there are many. */
struct unread_list *unread_open(struct unread *u, const struct value *v);

/* Takes each value within the top's lists, after @item has. @list may be NULL. */
void unread_visit(struct unread *u, struct unread_list *list,
		  const struct value *v, const struct item *item);

/* Warns of a list that seems to hold part of the graph. */
void unread_check(const struct unread *u, const struct node_link *n,
		  const struct text *t);

#endif /* CLIENT_UNREAD_H */
