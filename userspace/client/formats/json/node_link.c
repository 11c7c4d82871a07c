// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Matching the ends of links with nodes. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/json/node_link.h"

void node_link_free(struct node_link *n)
{
	free(n->nodes.at);
	free(n->ends.at);
}

static struct span either(const struct item *item, enum member first,
			  enum member second)
{
	return buffer_span(&item->values[item->has[first] ? first : second]);
}

void node_link_add_node(struct node_link *n, const struct item *node)
{
	buffer_push(&n->nodes, either(node, ID, NAME));
	buffer_push(&n->nodes, either(node, LABEL, NAME));
	n->count++;
	n->with_id += node->has[ID];
	n->with_name += node->has[NAME];
	n->number_ids |= node->is_number[ID];
}

bool node_link_add_link(struct node_link *n, const struct item *link)
{
	buffer_push(&n->ends, buffer_span(&link->values[SOURCE]));
	buffer_push(&n->ends, buffer_span(&link->values[TARGET]));
	n->text_ends |= !link->is_number[SOURCE] || !link->is_number[TARGET];
	return link->has[SOURCE] && link->has[TARGET];
}

/* Lists the nodes by their ids or names, or else by their places from 0. */
static void list_nodes(const struct node_link *n, bool by_place,
		       struct dictionary *names)
{
	struct span rest = buffer_span(&n->nodes), name;
	char digits[24];
	uint64_t i;

	dictionary_init(names, 0);
	for (i = 0; i < n->count; i++) {
		name = buffer_next(&rest);
		buffer_next(&rest);
		if (by_place)
			name = (struct span){ digits,
					      snprintf(digits, sizeof(digits),
						       "%" PRIu64, i) };
		dictionary_add(names, name, NULL);
	}
	dictionary_flush(names);
}

/* Finds an end that is not among the @names, or with @by_place is no place. */
static bool find_stray(const struct node_link *n,
		       const struct dictionary *names, bool by_place,
		       struct span *end)
{
	struct span rest = buffer_span(&n->ends);
	uint32_t number;
	uint64_t place;

	while (rest.len) {
		*end = buffer_next(&rest);
		if (by_place ? !span_number(*end, &place) || place >= n->count :
			       !dictionary_find(names, *end, &number))
			return true;
	}
	return false;
}

static const char *add_all(const struct node_link *n,
			   const struct dictionary *names, bool by_place,
			   struct graph *g)
{
	struct span rest = buffer_span(&n->nodes), ends[2];
	const char *passed = NULL;
	uint64_t place, i;

	for (i = 0; i < n->count && !passed; i++) {
		buffer_next(&rest);
		graph_add_label(g, dictionary_get(names, i),
				buffer_next(&rest));
		passed = graph_add_node(g, dictionary_get(names, i));
	}
	for (rest = buffer_span(&n->ends); rest.len && !passed;) {
		for (i = 0; i < 2; i++) {
			ends[i] = buffer_next(&rest);
			if (by_place && span_number(ends[i], &place))
				ends[i] = dictionary_get(names, place);
		}
		passed = graph_add_edge(g, ends[0], ends[1]);
	}
	return passed;
}

static int build(const struct node_link *n, struct dictionary *names,
		 struct text *t, struct graph *g)
{
	struct span end;
	bool by_place;

	if (n->with_id && n->with_id < n->count)
		return text_fail(
			t,
			"some of the JSON's nodes have an \"id\", and some have none");
	if (names->count < n->count && n->with_id)
		return text_fail(
			t, "two of the JSON's nodes have the same \"id\"");
	if (!n->with_id &&
	    (n->with_name < n->count || names->count < n->count)) {
		if (n->with_name)
			text_warn(
				t,
				"the nodes have no \"id\", and no \"name\" of their own, so they are numbered from 0; see --labels");
		dictionary_free(names);
		list_nodes(n, true, names);
	}
	by_place = !n->text_ends && !n->number_ids &&
		   !find_stray(n, names, true, &end) &&
		   (!n->with_id || find_stray(n, names, false, &end));
	if (text_check(t, add_all(n, names, by_place, g)))
		return -1;
	if (n->count && graph_count_nodes(g) > n->count &&
	    find_stray(n, names, false, &end))
		text_warn(
			t,
			"a link ends at '%s', which is not among the \"nodes\"; it is read as one more",
			SHORT(end));
	return 0;
}

int node_link_build(const struct node_link *n, struct text *t, struct graph *g)
{
	struct dictionary names;
	int err;

	list_nodes(n, false, &names);
	err = build(n, &names, t, g);
	dictionary_free(&names);
	return err;
}
