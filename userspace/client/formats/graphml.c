// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GraphML, through Expat. Nested graphs, and several in a file, are read as one. */
#include <expat.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/pattern.h"
#include "formats/readers.h"
#include "input/tokens.h"

/* Those of yEd's decorations of an edge's end that point somewhere. */
#define ARROWS "standard delta white_delta plain concave convex short"

/* An id that a tool has counted out, and that says nothing of its node. */
#define SERIAL_ID "^(n|v|node)?_?[0-9]+$"

/* Where a label comes from. The first of the highest rank counts. */
enum rank { NO_LABEL, NAME_KEY, LABEL_KEY };

/* An open element. Level 0 is the document, whose label is the default. */
struct level {
	char *node; /* its id, if it is a node */
	bool redeclared; /* an earlier node had that id */
	char *label;
	enum rank rank; /* of the label */
	bool edge; /* it is one */
	bool undirected; /* it is, or edges inside it are by default */
};

struct reader {
	struct text *text;
	const struct source *source;
	struct graph *graph;
	XML_Parser parser;
	uint64_t lines; /* above the document */
	size_t stalled;
	bool failed, warned_of_ids;
	bool doubt_direction; /* the user has named none, and not been warned */
	struct level levels[MAX_NESTING + 1];
	uint32_t depth;
	uint32_t data; /* the depth of the open <data> or <key>, or 0 */
	enum rank key_rank; /* of the open <key> */
	struct dictionary keys[LABEL_KEY + 1]; /* their ids, by rank */
	struct dictionary declared; /* the ids of the nodes */

	/* The label that is being read. */
	struct level *owner; /* or NULL */
	struct buffer label;
	enum rank label_rank;
	uint32_t label_depth;
};

static struct text *here(struct reader *r)
{
	r->text->line = r->lines + XML_GetCurrentLineNumber(r->parser);
	return r->text;
}

static void check(struct reader *r, const char *fault)
{
	if (!fault || r->failed)
		return;
	text_check(here(r), fault);
	r->failed = true;
	XML_StopParser(r->parser, XML_FALSE);
}

static const char *without_prefix(const char *name)
{
	const char *colon = strchr(name, ':');

	return colon ? colon + 1 : name;
}

/* An attribute without a prefix comes before one with. */
static const char *attribute(const char **attributes, const char *name)
{
	const char *prefixed = NULL;

	for (; *attributes; attributes += 2) {
		if (!strcmp(attributes[0], name))
			return attributes[1];
		if (!strcmp(without_prefix(attributes[0]), name) &&
		    strncmp(attributes[0], "xml", 3))
			prefixed = attributes[1];
	}
	return prefixed;
}

static bool says(const char **attributes, const char *name, const char *words)
{
	const char *value = attribute(attributes, name);

	return value && span_among(span_of(value), words);
}

static enum rank rank_of_name(const char *name)
{
	if (span_is(span_of(name), "label"))
		return LABEL_KEY;
	return span_is(span_of(name), "name") ? NAME_KEY : NO_LABEL;
}

static void start_key(struct reader *r, const char **attributes)
{
	const char *id = attribute(attributes, "id") ?: "";

	if (says(attributes, "for", "node all") ||
	    !attribute(attributes, "for"))
		r->key_rank =
			rank_of_name(attribute(attributes, "attr.name") ?: id);
	dictionary_intern(&r->keys[r->key_rank], span_of(id));
}

static enum rank rank_of_key(const struct reader *r, const char *key)
{
	struct span id = span_of(key);

	if (dictionary_has(&r->keys[LABEL_KEY], id) ||
	    (!r->keys[LABEL_KEY].count && !strcmp(key, "label")))
		return LABEL_KEY;
	if (dictionary_has(&r->keys[NAME_KEY], id))
		return NAME_KEY;
	/* Gephi and Neo4j have written keys without declaring them. */
	return dictionary_has(&r->keys[NO_LABEL], id) ? NO_LABEL :
							rank_of_name(key);
}

static void start_label(struct reader *r, struct level *owner, enum rank rank)
{
	if (rank <= owner->rank || r->owner)
		return;
	r->owner = owner;
	r->label_rank = rank;
	r->label_depth = r->depth;
	r->label.len = 0;
}

static void end_label(struct reader *r)
{
	struct span label = buffer_span(&r->label);

	while (label.len && strchr(" \t\n", label.at[label.len - 1]))
		label.len--;
	if (label.len) {
		free(r->owner->label);
		r->owner->label = xstrndup(label);
		r->owner->rank = r->label_rank;
	}
	r->owner = NULL;
}

static void check_arrows(struct reader *r, const char **attributes, bool both)
{
	bool back = says(attributes, "source", ARROWS);
	bool forth = says(attributes, "target", ARROWS);
	bool bare = says(attributes, "source", "none") &&
		    says(attributes, "target", "none");

	if (!r->doubt_direction || (both ? back == forth : !back && !bare))
		return;
	text_warn(
		here(r),
		"an edge is drawn with %s, but drawings are ignored: it is followed %s",
		bare	      ? "no arrow" :
		back && forth ? "arrows at both ends" :
		back	      ? "an arrow at its source" :
				"an arrow at its target",
		both ? "both ways; see --directed and --undirected" :
		       "from its source to its target; say --directed if that is meant, or see --reverse and --undirected");
	r->doubt_direction = false;
}

/* Inside <key> stands a default, and inside <data> yEd keeps its graphics. */
static void start_detail(struct reader *r, const char *name,
			 const char **attributes)
{
	struct level *owner = &r->levels[r->data - 1];

	if (!strcmp(name, "default"))
		start_label(r, &r->levels[0], r->key_rank);
	else if (owner->node &&
		 (!strcmp(name, "NodeLabel") || !strcmp(name, "Label.Text")))
		start_label(r, owner, LABEL_KEY);
	else if (owner->edge && !strcmp(name, "Arrows"))
		check_arrows(r, attributes, owner->undirected);
}

static void start_graph(struct reader *r, const char **attributes)
{
	if (says(attributes, "edgedefault", "directed undirected")) {
		r->levels[r->depth].undirected =
			says(attributes, "edgedefault", "undirected");
	} else if (r->depth == 2 && r->doubt_direction) {
		text_warn(
			here(r),
			"the graph has no edgedefault, so its edges are read as directed: say --directed or --undirected");
		r->doubt_direction = false;
	}
}

static const char *start_node(struct reader *r, const char *id)
{
	struct level *level = &r->levels[r->depth];
	const char *passed;

	if (!id)
		return "a GraphML node has no id";
	passed = graph_add_node(r->graph, span_of(id));
	if (passed)
		return passed;
	level->node = xstrndup(span_of(id));
	level->redeclared = !dictionary_insert(&r->declared, span_of(id));
	r->graph->labels.redeclared |= level->redeclared;
	return NULL;
}

static void end_node(struct reader *r, const struct level *level)
{
	struct span id = span_of(level->node), label;

	/* With labels, read_graph() can tell whether the two are one node. */
	if (level->redeclared && !level->label && !r->warned_of_ids &&
	    span_like(id, SERIAL_ID)) {
		text_warn(
			here(r),
			"the serial id '%s' is used again, but the graphs in a file are read as one, with one node for each id: give each graph a file of its own",
			SHORT(id));
		r->warned_of_ids = true;
	}
	if (level->label) {
		graph_add_label(r->graph, id, span_of(level->label));
	} else if (r->levels[0].label && r->source->labels &&
		   !level->redeclared) {
		label = span_of(r->levels[0].label);
		check(r, graph_copy_label(r->graph, label.len));
		graph_add_label(r->graph, id, label);
	}
}

static const char *start_edge(struct reader *r, const char **attributes)
{
	const char *from = attribute(attributes, "source");
	const char *to = attribute(attributes, "target");
	struct level *level = &r->levels[r->depth];

	if (!from || !to)
		return "a GraphML edge needs a source and a target";
	level->edge = true;
	if (says(attributes, "directed", "true 1 false 0"))
		level->undirected = says(attributes, "directed", "false 0");
	if (level->undirected && !r->source->directed)
		return graph_add_both(r->graph, span_of(from), span_of(to));
	return graph_add_edge(r->graph, span_of(from), span_of(to));
}

/* A file that declares no node at all is an edge list, and contradicts nothing. */
static void check_ends(struct reader *r)
{
	struct names *names = &r->graph->names;
	struct name_buffer buffer;
	uint32_t node = 0;

	if (!r->declared.count ||
	    graph_count_nodes(r->graph) == r->declared.count)
		return;
	names_seal(names);
	while (dictionary_has(&r->declared, names_get(names, node, &buffer)))
		node++;
	warn_at(r->text->stream.name, 0,
		"an edge names '%s', which is not among the declared nodes; it is read as one more",
		SHORT(names_get(names, node, &buffer)));
}

/* @name is without its prefix. */
static const char *start_element(struct reader *r, const char *name,
				 const char **attributes)
{
	struct level *parent = &r->levels[r->depth - 1];

	if (r->depth == 1 && strcmp(name, "graphml"))
		return "this is XML, but not GraphML";
	if (r->data) {
		start_detail(r, name, attributes);
	} else if (!strcmp(name, "edge")) {
		return start_edge(r, attributes);
	} else if (!strcmp(name, "node")) {
		return start_node(r, attribute(attributes, "id"));
	} else if (!strcmp(name, "data")) {
		r->data = r->depth;
		if (parent->node)
			start_label(r, parent,
				    rank_of_key(r,
						attribute(attributes, "key") ?:
							""));
	} else if (!strcmp(name, "key")) {
		r->data = r->depth;
		start_key(r, attributes);
	} else if (!strcmp(name, "graph")) {
		start_graph(r, attributes);
	} else if (!strcmp(name, "hyperedge")) {
		return "swmark reads no hyperedges: write each as a node with edges";
	} else if (!strcmp(name, "endpoint")) {
		return "an edge has an endpoint beside its source and its target: write an edge for each pair";
	} else if (!strcmp(name, "locator")) {
		return "a locator points to another document, and swmark fetches none";
	}
	return NULL;
}

static void leave_level(struct reader *r)
{
	free(r->levels[r->depth].node);
	free(r->levels[r->depth--].label);
}

static void on_start(void *opaque, const char *name, const char **attributes)
{
	struct reader *r = opaque;

	r->stalled = 0;
	if (r->depth == MAX_NESTING)
		check(r, TOO_DEEP);
	if (r->failed)
		return;
	r->depth++;
	r->levels[r->depth] =
		(struct level){ .undirected =
					r->levels[r->depth - 1].undirected };
	check(r, start_element(r, without_prefix(name), attributes));
}

static void on_end(void *opaque, const char *name)
{
	struct reader *r = opaque;

	r->stalled = 0;
	if (r->failed)
		return;
	if (r->owner && r->depth == r->label_depth)
		end_label(r);
	if (r->depth == r->data) {
		r->data = 0;
		r->key_rank = NO_LABEL;
	}
	if (r->levels[r->depth].node)
		end_node(r, &r->levels[r->depth]);
	leave_level(r);
}

static void on_text(void *opaque, const char *at, int len)
{
	struct span text = { at, len };
	struct reader *r = opaque;

	r->stalled = 0;
	if (r->owner && r->label.len <= MAX_NAME_BYTES)
		buffer_append(&r->label,
			      r->label.len ? text : skip_space(text));
}

/* Entities can be declared only here. Expat itself opens no file. */
static void on_doctype(void *opaque, const char *name, const char *system,
		       const char *public, int has_declarations)
{
	if (has_declarations)
		check(opaque,
		      "the DOCTYPE has declarations, and swmark expands no entity: remove it");
	else if (system)
		text_warn(
			here(opaque),
			"the DTD is not fetched, so any entity that it declares is read as empty");
}

bool is_graphml(struct span s, bool named)
{
	struct span word;

	for (s = skip_space(s); span_starts(s, "<?") || span_starts(s, "<!--");)
		s = skip_space(skip_past(s, s.at[1] == '?' ? "?>" : "-->"));
	if (!span_is(token(&s), "<"))
		return false;
	word = token(&s);
	if (span_is(word, "!") && span_is(token(&s), "doctype"))
		word = token(&s);
	if (span_starts(s, ":") && span_is(token(&s), ":"))
		word = token(&s);
	return named || span_is(word, "graphml");
}

static int refuse_xml(struct reader *r)
{
	enum XML_Error error = XML_GetErrorCode(r->parser);

	if (error == XML_ERROR_NO_MEMORY)
		out_of_memory();
	return text_fail(here(r), "not valid GraphML: %s",
			 XML_ErrorString(error));
}

static int parse(struct reader *r)
{
	struct span bytes;
	bool begun = false;
	int got;

	do {
		got = text_feed(r->text, &bytes, &r->stalled);
		if (got < 0)
			return -1;
		/* XML allows no empty line above its declaration. */
		for (; !begun && bytes.len && strchr(" \t\n", bytes.at[0]);
		     bytes = span_from(bytes, 1))
			r->lines += bytes.at[0] == '\n';
		begun = true;
		if (XML_Parse(r->parser, bytes.at, bytes.len, !got) !=
		    XML_STATUS_OK)
			return r->failed ? -1 : refuse_xml(r);
	} while (got);
	return 0;
}

int read_graphml(struct text *t, const struct source *source, struct graph *g)
{
	struct reader r = { .text = t,
			    .source = source,
			    .graph = g,
			    .lines = t->lines,
			    .doubt_direction = !source->directed &&
					       !source->undirected };
	struct dictionary *sets[] = { &r.keys[NO_LABEL], &r.keys[NAME_KEY],
				      &r.keys[LABEL_KEY], &r.declared };
	size_t i;
	int err;

	/* The text is decoded already, whatever it declares. */
	r.parser = XML_ParserCreate("UTF-8");
	if (!r.parser)
		out_of_memory();
	XML_SetUserData(r.parser, &r);
	XML_SetElementHandler(r.parser, on_start, on_end);
	XML_SetCharacterDataHandler(r.parser, on_text);
	XML_SetStartDoctypeDeclHandler(r.parser, on_doctype);
	for (i = 0; i < ARRAY_SIZE(sets); i++)
		dictionary_init(sets[i], 0);
	err = parse(&r);
	if (!err)
		check_ends(&r);

	XML_ParserFree(r.parser);
	while (r.depth)
		leave_level(&r);
	for (i = 0; i < ARRAY_SIZE(sets); i++)
		dictionary_free(sets[i]);
	free(r.levels[0].label);
	free(r.label.at);
	return err;
}
