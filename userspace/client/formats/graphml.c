// SPDX-License-Identifier: GPL-2.0 OR MIT
/* GraphML, through Expat. Nested graphs, and several in a file, are read as one. */
#include <expat.h>
#include <stdlib.h>

#include "base/memory.h"
#include "formats/readers.h"
#include "input/tokens.h"

/* Where a label comes from. The first of the highest rank counts. */
enum rank { NO_LABEL, NAME_KEY, LABEL_KEY };

/* An open element. */
struct level {
	char *node; /* its id, if it is a node */
	enum rank labelled;
	bool undirected; /* edges inside it are, unless they say otherwise */
};

struct reader {
	struct text *text;
	const struct source *source;
	struct graph *graph;
	XML_Parser parser;
	uint64_t lines; /* above the document */
	size_t stalled;
	bool failed, warned;
	struct level levels[MAX_NESTING + 1];
	uint32_t depth;
	uint32_t data; /* the depth of the open <data> or <key>, or 0 */
	char *keys[LABEL_KEY + 1]; /* the ids of those that give labels */
	struct buffer label;
	uint32_t label_depth; /* of the element that holds it, or 0 */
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

static const char *attribute(const char **attributes, const char *name)
{
	for (; *attributes; attributes += 2)
		if (!strcmp(attributes[0], name))
			return attributes[1];
	return NULL;
}

static bool says(const char **attributes, const char *name, const char *words)
{
	return span_among(span_of(attribute(attributes, name) ?: ""), words);
}

static void start_key(struct reader *r, const char **attributes)
{
	enum rank rank = says(attributes, "attr.name", "label") ? LABEL_KEY :
								  NAME_KEY;
	const char *id = attribute(attributes, "id");

	if (id && !r->keys[rank] &&
	    says(attributes, "attr.name", "label name") &&
	    (says(attributes, "for", "node all") ||
	     !attribute(attributes, "for")))
		r->keys[rank] = xstrndup(span_of(id));
}

static void start_label(struct reader *r, enum rank rank)
{
	struct level *owner = &r->levels[r->data - 1];

	if (!owner->node || rank <= owner->labelled || r->label_depth)
		return;
	r->levels[r->depth].labelled = rank;
	r->label_depth = r->depth;
	r->label.len = 0;
}

static void end_label(struct reader *r)
{
	struct level *owner = &r->levels[r->data - 1];
	struct span label = buffer_span(&r->label);

	while (label.len && strchr(" \t\n", label.at[label.len - 1]))
		label.len--;
	if (label.len)
		owner->labelled = r->levels[r->depth].labelled;
	graph_add_label(r->graph, span_of(owner->node), label);
	r->label_depth = 0;
}

static void start_data(struct reader *r, const char *key)
{
	/* Gephi has written this key without declaring it. */
	if (!strcmp(key, r->keys[LABEL_KEY] ?: "label"))
		start_label(r, LABEL_KEY);
	else if (r->keys[NAME_KEY] && !strcmp(key, r->keys[NAME_KEY]))
		start_label(r, NAME_KEY);
}

static void start_graph(struct reader *r, const char **attributes)
{
	if (says(attributes, "edgedefault", "directed undirected")) {
		r->levels[r->depth].undirected =
			says(attributes, "edgedefault", "undirected");
	} else if (r->depth == 2 && !r->warned && !r->source->directed &&
		   !r->source->undirected) {
		text_warn(
			here(r),
			"the graph has no edgedefault, so its edges are read as directed: say --directed or --undirected");
		r->warned = true;
	}
}

static const char *start_node(struct reader *r, const char *id)
{
	if (!id)
		return "a GraphML node has no id";
	r->levels[r->depth].node = xstrndup(span_of(id));
	return graph_add_node(r->graph, span_of(id));
}

static const char *start_edge(struct reader *r, const char **attributes)
{
	const char *from = attribute(attributes, "source");
	const char *to = attribute(attributes, "target");
	bool both = r->levels[r->depth].undirected;

	if (!from || !to)
		return "a GraphML edge needs a source and a target";
	if (says(attributes, "directed", "true 1 false 0"))
		both = says(attributes, "directed", "false 0");
	if (both && !r->source->directed)
		return graph_add_both(r->graph, span_of(from), span_of(to));
	return graph_add_edge(r->graph, span_of(from), span_of(to));
}

/* @name is without its prefix. */
static const char *start_element(struct reader *r, const char *name,
				 const char **attributes)
{
	if (r->depth == 1 && strcmp(name, "graphml"))
		return "this is XML, but not GraphML";
	if (r->data) {
		/* yEd keeps the label among the node's graphics. */
		if (!strcmp(name, "NodeLabel"))
			start_label(r, LABEL_KEY);
	} else if (!strcmp(name, "edge")) {
		return start_edge(r, attributes);
	} else if (!strcmp(name, "node")) {
		return start_node(r, attribute(attributes, "id"));
	} else if (!strcmp(name, "data")) {
		r->data = r->depth;
		start_data(r, attribute(attributes, "key") ?: "");
	} else if (!strcmp(name, "key")) {
		r->data = r->depth;
		start_key(r, attributes);
	} else if (!strcmp(name, "graph")) {
		start_graph(r, attributes);
	} else if (!strcmp(name, "hyperedge")) {
		return "swmark reads no hyperedges: write each as a node with edges";
	} else if (!strcmp(name, "locator")) {
		return "a locator points to another document, and swmark fetches none";
	}
	return NULL;
}

static void on_start(void *opaque, const char *name, const char **attributes)
{
	const char *colon = strchr(name, ':');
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
	check(r, start_element(r, colon ? colon + 1 : name, attributes));
}

static void on_end(void *opaque, const char *name)
{
	struct reader *r = opaque;

	r->stalled = 0;
	if (r->failed)
		return;
	if (r->depth == r->label_depth)
		end_label(r);
	if (r->depth == r->data)
		r->data = 0;
	free(r->levels[r->depth--].node);
}

static void on_text(void *opaque, const char *at, int len)
{
	struct span text = { at, len };
	struct reader *r = opaque;

	r->stalled = 0;
	if (r->depth == r->label_depth && r->depth &&
	    r->label.len <= MAX_NAME_BYTES)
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
	return named || span_is(word, "graphml");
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
			return r->failed ?
				       -1 :
				       text_fail(
					       here(r), "not valid GraphML: %s",
					       XML_ErrorString(XML_GetErrorCode(
						       r->parser)));
	} while (got);
	return 0;
}

int read_graphml(struct text *t, const struct source *source, struct graph *g)
{
	struct reader r = {
		.text = t, .source = source, .graph = g, .lines = t->lines
	};
	int err;

	/* The text is decoded already, whatever it declares. */
	r.parser = XML_ParserCreate("UTF-8");
	if (!r.parser)
		out_of_memory();
	XML_SetUserData(r.parser, &r);
	XML_SetElementHandler(r.parser, on_start, on_end);
	XML_SetCharacterDataHandler(r.parser, on_text);
	XML_SetStartDoctypeDeclHandler(r.parser, on_doctype);
	err = parse(&r);

	XML_ParserFree(r.parser);
	while (r.depth)
		free(r.levels[r.depth--].node);
	free(r.keys[NAME_KEY]);
	free(r.keys[LABEL_KEY]);
	free(r.label.at);
	return err;
}
