// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * YAJL reports each value in turn. The file goes into the graph as an object of
 * lists for as long as it may be one, and its nodes and links are put aside.
 */
#include <stdlib.h>
#include <yajl/yajl_parse.h>

#include "base/memory.h"
#include "base/utf8.h"
#include "formats/json/json.h"
#include "formats/json/node_link.h"
#include "input/tokens.h"

enum json_type { STRING, NUMBER, LITERAL, ARRAY, OBJECT };

/* The keys at the top that mean something. */
enum section { NODES, LINKS, SOURCES, TARGETS, OTHER };

/* How many arrays and objects are open around a value. */
enum depth { DOCUMENT, TOP, LIST, ITEM, WITHIN_MEMBER };

static const char *const sections[] = {
	"nodes",
	"links edges",
	"source src from",
	"target dst to",
};

static const char *const members[] = { "id", "name", "label", "source",
				       "target" };

struct reader {
	struct graph *graph;
	size_t stalled;
	const char *fault;
	uint32_t depth;
	enum json_type open[MAX_NESTING]; /* by depth */

	struct buffer key; /* at the top */
	enum section section;
	uint64_t keys, objects, lengths[OTHER + 1];
	bool is_list[OTHER + 1];
	bool not_lists, not_node_link, undirected;
	const char *jq; /* a filter that may suit the file */

	struct item item;
	enum member member;
	bool at_id; /* within a member that is an object */
	struct node_link node_link;
};

static bool is_text(struct span s)
{
	size_t len;

	for (; s.len; s = span_from(s, len)) {
		len = utf8_length((const uint8_t *)s.at, s.len);
		if (!len || !s.at[0])
			return false;
	}
	return true;
}

static void check_name(struct reader *r, struct span name)
{
	if (!is_text(name))
		r->fault =
			"a name in the JSON holds a NUL or half a surrogate pair";
}

static bool in_item(const struct reader *r)
{
	return r->depth >= ITEM && r->section <= LINKS &&
	       r->open[TOP] == ARRAY && r->open[LIST] == OBJECT;
}

static void top_value(struct reader *r, enum json_type type, struct span text)
{
	r->keys++;
	r->is_list[r->section] |= type == ARRAY;
	r->not_lists |= type != ARRAY;
	if (span_is(buffer_span(&r->key), "directed"))
		r->undirected = span_among(text, "false 0");
	r->objects += type == OBJECT;
	if (!r->not_lists) {
		r->fault = graph_add_node(r->graph, buffer_span(&r->key));
		check_name(r, buffer_span(&r->key));
	}
}

static void list_value(struct reader *r, enum json_type type, struct span text)
{
	enum member m;

	r->lengths[r->section]++;
	r->not_lists |= type > NUMBER;
	r->not_node_link |= r->section <= LINKS && type != OBJECT;
	if (r->section == LINKS && type != OBJECT)
		r->jq = "-r '(.links // .edges)[] | @tsv'";
	if (!r->not_lists) {
		r->fault = graph_add_edge(r->graph, buffer_span(&r->key), text);
		check_name(r, text);
	}
	for (m = 0; m < MEMBERS && type == OBJECT; m++) {
		r->item.values[m].len = 0;
		r->item.has[m] = r->item.is_number[m] = false;
	}
}

/*
 * NetworkX writes the node (0, 1) as an array, and d3 puts a whole node in
 * place of a link's end once it has run.
 */
static void member_value(struct reader *r, enum json_type type,
			 struct span text)
{
	struct buffer *value = &r->item.values[r->member];
	bool in_tuple = r->depth > ITEM && r->open[ITEM] == ARRAY;
	bool is_id = r->depth == WITHIN_MEMBER && r->at_id && type != ARRAY;

	if (!in_tuple &&
	    (type == LITERAL || type == OBJECT || (r->depth > ITEM && !is_id)))
		return;
	if (!in_tuple) {
		value->len = 0;
		r->item.has[r->member] = true;
		r->item.is_number[r->member] = type == NUMBER;
	} else if (value->at[value->len - 1] != '(') {
		buffer_append(value, span_of(", "));
	}
	check_name(r, text);
	buffer_append(value, span_of(in_tuple && type == STRING ? "'" : ""));
	buffer_append(value, text);
	buffer_append(value, span_of(in_tuple && type == STRING ? "'" : ""));
}

/* Like all of YAJL's callbacks, this returns whether to go on. */
static int on_value(struct reader *r, enum json_type type, struct span text)
{
	r->stalled = 0;
	if (r->depth == DOCUMENT) {
		/* A second value, as in JSON Lines, is one too many. */
		if (r->keys || type < ARRAY)
			return false;
	} else if (r->open[DOCUMENT] == ARRAY) {
		if (type != OBJECT)
			r->jq = type == ARRAY ? "-r '.[] | @tsv'" : "-r '@tsv'";
		return false;
	} else if (r->depth == TOP) {
		top_value(r, type, text);
	} else if (r->depth == LIST && r->open[TOP] == ARRAY) {
		list_value(r, type, text);
	} else if (in_item(r) && r->member < MEMBERS) {
		member_value(r, type, text);
	}
	if (type >= ARRAY && r->depth == MAX_NESTING)
		r->fault = TOO_DEEP;
	else if (type >= ARRAY)
		r->open[r->depth++] = type;
	return !r->fault;
}

static int on_end(void *opaque)
{
	struct reader *r = opaque;

	if (in_item(r) && r->depth > ITEM) {
		if (r->member < MEMBERS && r->open[ITEM] == ARRAY)
			buffer_append(&r->item.values[r->member], span_of(")"));
	} else if (in_item(r) && r->section == NODES) {
		node_link_add_node(&r->node_link, &r->item);
	} else if (in_item(r) && !node_link_add_link(&r->node_link, &r->item)) {
		return false;
	}
	r->depth--;
	return true;
}

static int on_key(void *opaque, const unsigned char *at, size_t len)
{
	struct span key = { (const char *)at, len };
	struct reader *r = opaque;

	if (r->depth == TOP) {
		r->key.len = 0;
		buffer_append(&r->key, key);
		for (r->section = 0; r->section < OTHER; r->section++)
			if (span_among(key, sections[r->section]))
				break;
	} else if (r->depth == ITEM) {
		for (r->member = 0; r->member < MEMBERS; r->member++)
			if (span_equal(key, span_of(members[r->member])))
				break;
	}
	r->at_id = span_is(key, "id");
	return true;
}

static int on_null(void *r)
{
	return on_value(r, LITERAL, span_of("null"));
}

static int on_boolean(void *r, int value)
{
	return on_value(r, LITERAL, span_of(value ? "true" : "false"));
}

static int on_number(void *r, const char *at, size_t len)
{
	return on_value(r, NUMBER, (struct span){ at, len });
}

static int on_string(void *r, const unsigned char *at, size_t len)
{
	return on_value(r, STRING, (struct span){ (const char *)at, len });
}

static int on_array(void *r)
{
	return on_value(r, ARRAY, span_of("("));
}

static int on_object(void *r)
{
	return on_value(r, OBJECT, span_of("("));
}

static const yajl_callbacks callbacks = {
	.yajl_null = on_null,
	.yajl_boolean = on_boolean,
	.yajl_number = on_number,
	.yajl_string = on_string,
	.yajl_start_map = on_object,
	.yajl_map_key = on_key,
	.yajl_end_map = on_end,
	.yajl_start_array = on_array,
	.yajl_end_array = on_end,
};

static int refuse_shape(const struct reader *r, const struct text *t)
{
	return fail_at(
		t->stream.name, 0,
		"this JSON is neither \"nodes\" and \"links\" with \"source\" and \"target\", nor an object of lists; pipe it through a line like this, with the keys that it has: jq %s",
		r->jq);
}

static int refuse_syntax(yajl_handle parser, const struct text *t)
{
	unsigned char *message = yajl_get_error(parser, 0, NULL, 0);
	struct span rest = span_of((char *)message);

	text_fail(t, "not valid JSON: %s", SHORT(span_line(&rest)));
	yajl_free_error(parser, message);
	return -1;
}

static int parse(struct reader *r, yajl_handle parser, struct text *t)
{
	yajl_status status;
	struct span bytes;
	size_t i;
	int got;

	do {
		got = text_feed(t, &bytes, &r->stalled);
		if (got < 0)
			return -1;
		status = got ? yajl_parse(parser, (const uint8_t *)bytes.at,
					  bytes.len) :
			       yajl_complete_parse(parser);
	} while (got && status == yajl_status_ok);

	for (i = 0; i < bytes.len && i < yajl_get_bytes_consumed(parser); i++)
		t->line += bytes.at[i] == '\n';
	if (status == yajl_status_client_canceled)
		return text_check(t, r->fault) ?: refuse_shape(r, t);
	return status == yajl_status_ok ? 0 : refuse_syntax(parser, t);
}

static int conclude(struct reader *r, const struct source *source,
		    struct text *t)
{
	t->line = 0;
	/* These two are objects of lists in form only. */
	if (r->keys == 2 && r->is_list[NODES] && r->is_list[LINKS])
		r->not_lists = true;
	if (!r->not_lists && r->lengths[SOURCES] &&
	    r->lengths[SOURCES] == r->lengths[TARGETS] && r->keys <= 3) {
		r->jq = "-r '[.source // .from, .target // .to] | transpose[] | @tsv'";
		r->not_lists = true;
	}
	if (r->objects == r->keys && r->keys > 1)
		r->jq = "'map_values(keys)'";
	if (!r->not_lists)
		return 0;
	if (r->not_node_link || !r->is_list[LINKS])
		return refuse_shape(r, t);
	graph_clear(r->graph);
	r->graph->undirected |= r->undirected && !source->directed;
	return node_link_build(&r->node_link, t, r->graph);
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
	struct reader r = {
		.graph = g,
		.jq = "-r '.. | objects | [.source // .from, .target // .to] | select(all) | @tsv'"
	};
	yajl_handle parser = yajl_alloc(&callbacks, NULL, &r);
	enum member m;
	int err;

	if (!parser)
		out_of_memory();
	/* So that JSON Lines are refused for their shape, with advice. */
	yajl_config(parser, yajl_allow_multiple_values, 1);
	err = parse(&r, parser, t) ?: conclude(&r, source, t);

	yajl_free(parser);
	node_link_free(&r.node_link);
	for (m = 0; m < MEMBERS; m++)
		free(r.item.values[m].at);
	free(r.key.at);
	return err;
}
