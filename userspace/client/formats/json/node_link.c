// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Matching the ends of links with nodes. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "formats/json/node_link.h"

/* How the nodes are named, and how the links refer to them. */
struct naming {
	struct dictionary names; /* numbered by the nodes' places */
	bool by_place;
};

void node_link_free(struct node_link *n)
{
	free(n->names.at);
	free(n->keys.at);
	free(n->labels.at);
	free(n->ends.at);
	free(n->directions.at);
}

const char *node_link_add_node(struct node_link *n, const struct item *node)
{
	const struct field *f = node->fields;
	enum member name = f[ID].present ? ID : NAME;
	enum member label = f[LABEL].present ? LABEL : NAME;

	buffer_push(&n->names, item_text(node, name));
	buffer_push(&n->labels, item_text(node, label));
	if (!f[ID].present) {
		buffer_push(&n->keys, item_text(node, KEY));
		n->with_key += f[KEY].present && !f[KEY].fault;
		n->name_fault = n->name_fault ?: f[NAME].fault ?: f[KEY].fault;
	}
	n->label_fault = n->label_fault ?: f[label].fault;
	n->count++;
	n->with_id += f[ID].present;
	n->with_name += f[NAME].present;
	n->number_ids |= f[ID].is_number;
	return f[ID].fault;
}

/* Arrays are surely tuples if both ends are alike, and hold more than names. */
static bool may_be_list(const struct field *a, const struct field *b)
{
	return (a->is_tuple || b->is_tuple) &&
	       (a->length != b->length || a->length < 2 || a->all_strings ||
		b->all_strings);
}

const char *node_link_add_link(struct node_link *n, const struct item *link)
{
	const struct field *from = &link->fields[SOURCE];
	const struct field *to = &link->fields[TARGET];
	char direction = link->direction;

	buffer_push(&n->ends, item_text(link, SOURCE));
	buffer_push(&n->ends, item_text(link, TARGET));
	buffer_append(&n->directions, (struct span){ &direction, 1 });
	n->links++;
	if (!n->listing && may_be_list(from, to))
		n->listing = n->links;
	n->text_ends |= !from->is_number || !to->is_number;
	n->one_way |= direction == ONE_WAY;
	return from->fault ?: to->fault;
}

/* Fills @names with the @strings, or with the places from 0 if that is NULL. */
static void list_nodes(const struct node_link *n, const struct buffer *strings,
		       struct dictionary *names)
{
	struct span rest = strings ? buffer_span(strings) : span_of(""), name;
	char digits[24];
	uint64_t i;

	dictionary_free(names);
	dictionary_init(names, 0);
	for (i = 0; i < n->count; i++) {
		if (strings)
			name = buffer_next(&rest);
		else
			name = (struct span){ digits,
					      snprintf(digits, sizeof(digits),
						       "%" PRIu64, i) };
		dictionary_add(names, name, NULL);
	}
	dictionary_flush(names);
}

/* Counts the ends that are not among the @names, and gives the @first. */
static uint64_t count_strays(const struct node_link *n,
			     const struct dictionary *names, struct span *first)
{
	struct span rest = buffer_span(&n->ends), end;
	uint64_t count = 0;

	while (rest.len) {
		end = buffer_next(&rest);
		if (!dictionary_has(names, end) && !count++ && first)
			*first = end;
	}
	return count;
}

static bool ends_may_be_places(const struct node_link *n)
{
	struct span rest = buffer_span(&n->ends);
	uint64_t place;

	while (!n->text_ends && rest.len)
		if (!span_number(buffer_next(&rest), &place) ||
		    place >= n->count)
			return false;
	return !n->text_ends;
}

/* Whether each of the @names is the number of its own place. */
static bool are_places(const struct dictionary *names)
{
	uint64_t place;
	uint32_t i;

	for (i = 0; i < names->count; i++)
		if (!span_number(dictionary_get(names, i), &place) ||
		    place != i)
			return false;
	return true;
}

/* Ids come first, but the ends may be places even where the ids are numbers. */
static int name_by_ids(const struct node_link *n, struct naming *naming,
		       struct text *t)
{
	uint64_t strays;

	if (n->with_id < n->count)
		return text_fail(
			t,
			"some of the JSON's nodes have an \"id\", and some have none");
	if (naming->names.count < n->count)
		return text_fail(
			t, "two of the JSON's nodes have the same \"id\"");
	if (!ends_may_be_places(n) || are_places(&naming->names))
		return 0;
	strays = count_strays(n, &naming->names, NULL);
	naming->by_place = strays && (!n->number_ids || n->old_networkx ||
				      strays == 2 * n->links);
	if (naming->by_place && n->number_ids)
		text_warn(
			t,
			"the links end at numbers that are not the nodes' ids, so they are read as places in \"nodes\", counted from 0");
	else if (n->number_ids && n->links && (strays || n->old_networkx))
		text_warn(
			t,
			"the ends of the links are read as ids, but they may be places in \"nodes\", counted from 0, as NetworkX 1 and d3 write them");
	return 0;
}

/* Whether the links refer to the nodes' keys, and to nothing that is better. */
static bool keys_fit(const struct node_link *n, const struct dictionary *names)
{
	struct dictionary keys = { 0 };
	bool fit;

	if (n->with_key < n->count)
		return false;
	list_nodes(n, &n->keys, &keys);
	if (keys.count < n->count)
		fit = false;
	else if (count_strays(n, &keys, NULL))
		fit = !names && !ends_may_be_places(n);
	else
		fit = !names || (count_strays(n, names, NULL) &&
				 (n->text_ends || !are_places(&keys)));
	dictionary_free(&keys);
	return fit;
}

static int name_without_ids(const struct node_link *n, struct naming *naming,
			    struct text *t)
{
	bool named = n->with_name == n->count &&
		     naming->names.count == n->count && !n->name_fault;

	if (keys_fit(n, named ? &naming->names : NULL)) {
		list_nodes(n, &n->keys, &naming->names);
		return 0;
	}
	if (text_check(t, n->name_fault))
		return -1;
	if (!named && n->with_name)
		text_warn(
			t,
			"the nodes have no \"id\", and no \"name\" of their own, so they are numbered from 0; see --labels");
	if (!named)
		list_nodes(n, NULL, &naming->names);
	naming->by_place = ends_may_be_places(n);
	return 0;
}

/* A name may be long, so a link by place takes its node's key from @keys. */
static const char *add_link(struct graph *g, const uint32_t *keys,
			    struct span from, struct span to, bool both)
{
	uint64_t a, b;

	if (!keys)
		return both ? graph_add_both(g, from, to) :
			      graph_add_edge(g, from, to);
	span_number(from, &a);
	span_number(to, &b);
	return both ? graph_add_numbered_both(g, keys[a], keys[b]) :
		      graph_add_numbered(g, keys[a], keys[b]);
}

static const char *add_all(const struct node_link *n,
			   const struct naming *naming, bool as_written,
			   struct graph *g)
{
	uint32_t *keys = naming->by_place ? xcalloc(n->count, sizeof(*keys)) :
					    NULL;
	struct span rest = buffer_span(&n->labels), name;
	const char *passed = NULL;
	enum direction direction;
	uint64_t i;

	for (i = 0; i < n->count && !passed; i++) {
		name = dictionary_get(&naming->names, i);
		graph_add_label(g, name, buffer_next(&rest));
		passed = keys ? graph_add_key(g, name, &keys[i]) :
				graph_add_node(g, name);
	}
	g->undirected |= !as_written && n->direction == BOTH_WAYS &&
			 !n->one_way;
	rest = buffer_span(&n->ends);
	for (i = 0; i < n->links && !passed; i++) {
		direction = (enum direction)n->directions.at[i] ?: n->direction;
		name = buffer_next(&rest);
		passed = add_link(g, keys, name, buffer_next(&rest),
				  !as_written && direction == BOTH_WAYS);
	}
	free(keys);
	return passed;
}

static int build(const struct node_link *n, struct naming *naming,
		 struct text *t, const struct source *source, struct graph *g)
{
	struct span end;

	list_nodes(n, &n->names, &naming->names);
	if (n->with_id ? name_by_ids(n, naming, t) :
			 n->count && name_without_ids(n, naming, t))
		return -1;
	if (text_check(t, add_all(n, naming, source->directed, g)))
		return -1;
	if (source->labels && n->label_fault)
		text_warn(t, "a label is left out, since %s", n->label_fault);
	if (n->count && graph_count_nodes(g) > n->count &&
	    count_strays(n, &naming->names, &end))
		text_warn(
			t,
			"a link ends at '%s', which is not among the \"nodes\"; it is read as one more%s",
			SHORT(end),
			n->listing ? ", even if it is a list of several" : "");
	if (!n->count && n->listing)
		text_warn(
			t,
			"an end of link %" PRIu64
			" is an array, which is read as the name of one node, a tuple; if it is a list of nodes, write a link for each",
			n->listing);
	return 0;
}

int node_link_build(const struct node_link *n, struct text *t,
		    const struct source *source, struct graph *g)
{
	struct naming naming = { 0 };
	int err = build(n, &naming, t, source, g);

	dictionary_free(&naming.names);
	return err;
}
