// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Telling a list of nodes from a list of tags, by its key and its names. */
#include <stdlib.h>

#include "base/pattern.h"
#include "formats/json/unread.h"

#define KEPT_BYTES (1U << 20)

static void free_list(struct unread_list *list)
{
	free(list->key.at);
	free(list->names.at);
}

void unread_free(struct unread *u)
{
	while (u->count)
		free_list(&u->lists[--u->count]);
	free_list(&u->inner);
}

struct unread_list *unread_open(struct unread *u, const struct value *v)
{
	struct unread_list *list = u->lists + u->count;

	if (u->count == ARRAY_SIZE(u->lists))
		return NULL;
	u->count++;
	buffer_append(&list->key, key_at(v, LIST_DEPTH));
	list->is_array = v->type == ARRAY;
	return list;
}

static void add_name(struct unread_list *list, struct span name)
{
	list->count++;
	if (list->names.len > KEPT_BYTES || json_name_fault(name))
		return;
	buffer_push(&list->names, name);
	list->kept++;
}

static void add_item(struct unread_list *list, const struct item *item)
{
	const struct field *f = item->fields;

	add_name(list, item_text(item, f[ID].present   ? ID :
				       f[KEY].present  ? KEY :
				       f[NAME].present ? NAME :
							 LABEL));
}

void unread_visit(struct unread *u, struct unread_list *list,
		  const struct value *v, const struct item *item)
{
	struct span key = key_at(v, v->depth);

	if (v->depth > MEMBER_DEPTH + 1 && v->type <= NUMBER &&
	    span_is(key, "id") &&
	    span_among(key_at(v, v->depth - 2), "nodes children")) {
		if (!u->inner.count)
			buffer_append(&u->inner.key, key_at(v, v->depth - 2));
		add_name(&u->inner, v->text);
	}
	if (!list || v->depth != ITEM_DEPTH)
		return;
	list->has_links |= v->type == END && item->fields[SOURCE].present &&
			   item->fields[TARGET].present;
	if (!list->is_array && v->type != END) {
		add_name(list, key);
		list->has_lists |=
			v->type >= ARRAY &&
			span_among(key, "nodes vertices edges links");
	} else if (list->is_array && v->type <= NUMBER) {
		add_name(list, v->text);
		list->has_numbers |= v->type == NUMBER;
	} else if (list->is_array && v->type == END) {
		add_item(list, item);
	}
}

/* The names of the graph, and one more than the greatest that is an end. */
struct known {
	struct dictionary names;
	uint64_t places;
};

static void learn(struct known *k, const struct node_link *n)
{
	struct span rest, name;
	uint64_t place;

	dictionary_init(&k->names, 0);
	for (rest = buffer_span(n->count ? &n->names : &n->ends); rest.len;) {
		name = buffer_next(&rest);
		dictionary_add(&k->names, name, NULL);
		if (n->text_ends || !span_number(name, &place) ||
		    place == UINT64_MAX)
			k->places = UINT64_MAX;
		else if (place >= k->places)
			k->places = place + 1;
	}
	for (rest = buffer_span(&n->keys); rest.len;)
		dictionary_add(&k->names, buffer_next(&rest), NULL);
	dictionary_flush(&k->names);
}

/* @named means that the list's key says what it holds. */
static bool holds_more(const struct unread_list *list, bool named,
		       const struct node_link *n, struct known *k)
{
	struct span rest = buffer_span(&list->names);
	uint64_t found = 0;

	if (list->has_links || (list->has_lists && (!n->count || !n->links)))
		return true;
	if (!list->count || (n->count && !named))
		return false;
	if (!k->names.table)
		learn(k, n);
	while (rest.len)
		found += dictionary_has(&k->names, buffer_next(&rest));
	if (found == list->kept && list->count <= k->names.count)
		return false;
	if (named)
		return true;
	/* Weights may match a few ends by chance. */
	if (list->has_numbers)
		return found >= k->names.count && list->count != n->links;
	return found || (list->is_array && list->count >= k->places &&
			 list->count != n->links);
}

void unread_check(const struct unread *u, const struct node_link *n,
		  const struct text *t)
{
	const struct unread_list *list;
	struct known known = { 0 };
	struct span key;
	size_t i;

	for (i = 0; i <= u->count; i++) {
		list = i < u->count ? &u->lists[i] : &u->inner;
		key = buffer_span(&list->key);
		if (!holds_more(
			    list,
			    list == &u->inner ||
				    span_like(
					    key,
					    "nodes$|^node_?list$|vert(exes|ices)$|^hyperedges$"),
			    n, &known))
			continue;
		text_warn(
			t,
			"\"%s\"%s seems to hold nodes or links, but it is not read: only \"nodes\" and \"links\" or \"edges\" at the top are, so move its entries there",
			SHORT(key), list == &u->inner ? " within an item" : "");
		break;
	}
	dictionary_free(&known.names);
}
