// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The file goes into the graph as an object of lists for as long as it may be
 * one. Meanwhile its nodes and links are put aside, and its shape is surveyed.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "formats/json/advice.h"
#include "formats/json/json.h"
#include "formats/json/unread.h"
#include "input/tokens.h"

/* The keys at the top that mean something. */
enum section { NODES, LINKS, VERTICES, SOURCES, TARGETS, OTHER };

static const char *const sections[] = {
	"nodes",
	"links edges",
	"vertices",
	"source sources src from",
	"target targets dst to",
};

struct reader {
	struct graph *graph;
	struct survey *survey;
	enum section section;
	uint64_t keys, lengths[OTHER + 1];
	bool is_list[OTHER + 1];

	bool not_lists;
	const char *lists_fault; /* which counts only if it is such an object */
	uint32_t long_key; /* from graph_add_key() */
	uint64_t length; /* of the first list, leaving out "nodes" */
	bool not_columns; /* lengths differ, or "target" is itself a node */

	bool not_node_link;
	uint64_t bad_link; /* the first that lacks an end, from 1 */
	int direction_rank;
	struct item item;
	struct node_link node_link;
	struct unread unread;
	struct unread_list *unread_list; /* the current one, or NULL */
};

static enum section section_of(struct span key)
{
	enum section s = 0;

	while (s < OTHER && !span_among(key, sections[s]))
		s++;
	return s;
}

static const char *add_to_lists(struct reader *r, const struct value *v)
{
	struct span key = key_at(v, LIST_DEPTH);
	bool is_key = v->depth == LIST_DEPTH;
	const char *fault = json_name_fault(is_key ? key : v->text);

	if (fault)
		return fault;
	if (key.len <= SHORT_NAME_BYTES)
		return is_key ? graph_add_node(r->graph, key) :
				graph_add_edge(r->graph, key, v->text);
	return is_key ? graph_add_key(r->graph, key, &r->long_key) :
			graph_add_successor(r->graph, r->long_key, v->text);
}

static void visit_lists(struct reader *r, const struct value *v)
{
	uint64_t length = v->levels[ITEM_DEPTH].count;

	if (v->type == END) {
		if (r->section != NODES) {
			r->length = r->length ?: length;
			r->not_columns |= !length || length != r->length;
		}
		return;
	}
	r->not_lists = v->depth == LIST_DEPTH ? v->type != ARRAY :
						v->type > NUMBER;
	if (v->text.len && (v->text.at[0] == 't' || v->text.at[0] == 'd') &&
	    !r->not_columns)
		r->not_columns = span_among(v->text, sections[TARGETS]);
	if (!r->not_lists && !r->lists_fault)
		r->lists_fault = add_to_lists(r, v);
}

/* "directed" at the top comes first, and graphology's "options" next. */
static void hear_direction(struct reader *r, const struct value *v)
{
	struct span key = key_at(v, LIST_DEPTH);
	enum direction said = direction_of(v);
	int rank;

	if (!said || (v->depth > LIST_DEPTH && !holds_attributes(key)))
		return;
	rank = span_is(key, "directed") ? 4 :
	       span_is(key, "options")	? 3 :
					  3 - (int)v->depth;
	if (rank < r->direction_rank)
		return;
	r->direction_rank = rank;
	r->node_link.direction = said;
}

static void open_list(struct reader *r, const struct value *v)
{
	struct span key = key_at(v, LIST_DEPTH);

	r->keys++;
	r->section = section_of(key);
	if (r->section == LINKS && v->type != ARRAY)
		r->section = OTHER;
	r->is_list[r->section] |= v->type == ARRAY;
	r->node_link.old_networkx |= v->type == ARRAY && span_is(key, "graph");
	r->unread_list = r->section > LINKS && v->type >= ARRAY ?
				 unread_open(&r->unread, v) :
				 NULL;
}

/* An entry of "nodes" or "links" is complete. */
static const char *add_item(struct reader *r, const struct value *v)
{
	const struct field *f = r->item.fields;

	if (r->section == NODES) {
		/* An object of nodes has their ids as its keys. */
		if (v->levels[ITEM_DEPTH].type == OBJECT && !f[ID].present)
			item_set(&r->item, ID, key_at(v, ITEM_DEPTH));
		return node_link_add_node(&r->node_link, &r->item);
	}
	if (f[SOURCE].present && f[TARGET].present)
		return node_link_add_link(&r->node_link, &r->item);
	r->bad_link = v->levels[ITEM_DEPTH].count;
	r->not_node_link = true;
	return NULL;
}

static const char *visit_node_link(struct reader *r, const struct value *v)
{
	bool in_array = v->levels[ITEM_DEPTH].type == ARRAY;

	if (v->depth == LIST_DEPTH || (v->depth == ITEM_DEPTH && !in_array))
		hear_direction(r, v);
	if (v->depth == LIST_DEPTH || (r->section > LINKS && !r->unread_list))
		return NULL;
	if (v->depth == ITEM_DEPTH && v->type != END) {
		r->not_node_link = r->section <= LINKS && in_array &&
				   v->type != OBJECT;
		item_clear(&r->item);
	} else if (v->depth > ITEM_DEPTH &&
		   v->levels[MEMBER_DEPTH].type == OBJECT) {
		item_visit(&r->item, v);
	}
	unread_visit(&r->unread, r->unread_list, v, &r->item);
	if (r->not_node_link || r->section > LINKS || v->depth > ITEM_DEPTH ||
	    v->type == ARRAY || v->type == OBJECT)
		return NULL;
	return add_item(r, v);
}

static const char *visit(void *context, const struct value *v)
{
	struct reader *r = context;

	survey_visit(r->survey, v);
	if (!v->depth) {
		if (v->type != END &&
		    (v->type != OBJECT || v->levels[0].count > 1))
			r->not_lists = r->not_node_link = true;
		return NULL;
	}
	if (v->depth == LIST_DEPTH && v->type != END)
		open_list(r, v);
	r->lengths[r->section] += v->depth == ITEM_DEPTH && v->type != END;
	if (!r->not_lists)
		visit_lists(r, v);
	return r->not_node_link ? NULL : visit_node_link(r, v);
}

/* Lists of nodes and of edges, or columns, are an object of lists in form only. */
static bool keys_are_headings(const struct reader *r)
{
	if (r->keys == 2 && r->is_list[LINKS] &&
	    (r->is_list[NODES] || r->is_list[VERTICES]))
		return true;
	return r->lengths[SOURCES] &&
	       r->lengths[SOURCES] == r->lengths[TARGETS] &&
	       (r->keys <= 3 || !r->not_columns);
}

static int refuse_shape(const struct reader *r, const struct text *t)
{
	struct buffer filter = { 0 };
	const char *shape;
	bool slurp;

	shape = survey_advice(r->survey, &filter, &slurp);
	if (shape)
		text_fail(
			t,
			"this JSON looks like %s; swmark reads it once it is piped through: jq %s'%.*s'",
			shape, slurp ? "-s " : "", (int)filter.len, filter.at);
	else if (r->bad_link)
		text_fail(
			t,
			"link %" PRIu64
			" of the JSON needs a \"source\" and a \"target\" that name its ends",
			r->bad_link);
	else
		text_fail(
			t,
			"this JSON has no shape that swmark reads; convert it to an object of lists, as in {\"a\": [\"b\"], \"c\": []}, or to \"nodes\" with an \"id\" and \"links\" with a \"source\" and a \"target\"");
	free(filter.at);
	return -1;
}

static int conclude(struct reader *r, const struct source *source,
		    struct text *t)
{
	t->line = 0;
	if (!r->not_lists && !keys_are_headings(r))
		return text_check(t, r->lists_fault);
	if (r->not_node_link || !r->is_list[LINKS] ||
	    (!r->not_lists && r->lengths[SOURCES] + r->lengths[VERTICES]))
		return refuse_shape(r, t);
	graph_clear(r->graph);
	if (node_link_build(&r->node_link, t, source, r->graph))
		return -1;
	unread_check(&r->unread, &r->node_link, t);
	return 0;
}

bool is_json(struct span s, bool named)
{
	struct span first = token(&s), second = token(&s);

	if (span_is(first, "{"))
		return named ||
		       (span_starts(second, "\"") && span_is(token(&s), ":"));
	return span_is(first, "[") && (named || span_among(second, "[ {") ||
				       span_starts(second, "\""));
}

int read_json(struct text *t, const struct source *source, struct graph *g)
{
	struct reader r = { .graph = g, .survey = survey_new() };
	int err = json_parse(t, visit, &r) ?: conclude(&r, source, t);

	survey_free(r.survey);
	item_free(&r.item);
	node_link_free(&r.node_link);
	unread_free(&r.unread);
	return err;
}
