// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DOT, through libcgraph. Several graphs in one file are read as one. */
#include <cgraph.h>
#include <stdio.h>
#include <stdlib.h>

#include "formats/dot/channel.h"
#include "formats/dot/dot.h"
#include "formats/dot/label.h"
#include "input/tokens.h"

/* The library's callback has no argument to keep this in. */
static char complaint[512];

static int collect(char *words)
{
	size_t used = strlen(complaint);

	snprintf(complaint + used, sizeof(complaint) - used, "%s", words);
	return 0;
}

/* The complaint on one line, without its opening word. */
static const char *complaint_text(void)
{
	size_t len = strlen(complaint);
	char *at;

	while (len && complaint[len - 1] == '\n')
		complaint[--len] = '\0';
	while ((at = strchr(complaint, '\n')))
		*at = ' ';
	channel_restore(complaint, len);
	at = strstr(complaint, ": ");
	return at ? at + 2 : complaint;
}

struct reader {
	struct text *text;
	struct graph *graph;
	struct buffer from, to, raw_label, label;
	bool heed_dir; /* the user has named no direction, and not been warned */
};

static struct span restored(struct buffer *to, const char *text)
{
	to->len = 0;
	buffer_append(to, span_of(text));
	channel_restore(to->at, to->len);
	return buffer_span(to);
}

static const char *attribute(void *object, char *name)
{
	return agget(object, name) ?: "";
}

static const char *add_node(struct reader *r, Agnode_t *node)
{
	struct span name = restored(&r->from, agnameof(node));
	char *label = agget(node, "label");
	enum label_kind kind = LABEL_PLAIN;

	if (label && *label && strcmp(label, "\\N")) {
		if (aghtmlstr(label))
			kind = LABEL_HTML;
		else if (span_among(span_of(attribute(node, "shape")),
				    "record Mrecord"))
			kind = LABEL_RECORD;
		graph_add_label(r->graph, name,
				label_text(restored(&r->raw_label, label), kind,
					   name, &r->label));
	}
	return graph_add_node(r->graph, name);
}

static const char *add_edge(struct reader *r, Agedge_t *edge, bool directed)
{
	struct span from = restored(&r->from, agnameof(agtail(edge)));
	struct span to = restored(&r->to, agnameof(aghead(edge)));
	struct span dir = span_of(r->heed_dir ? attribute(edge, "dir") : "");

	if (span_among(dir, directed ? "back both none" : "back forward")) {
		warn_at(r->text->stream.name, 0,
			"the edge of '%s' and '%s' is drawn with dir=%s, but attributes are ignored: it is followed %s",
			SHORT(from), SHORT(to), SHORT(dir),
			directed ?
				"as '->' points; say --directed if that is meant, or see --reverse and --undirected" :
				"both ways");
		r->heed_dir = false;
	}
	return directed ? graph_add_edge(r->graph, from, to) :
			  graph_add_both(r->graph, from, to);
}

static const char *add_graph(struct reader *r, Agraph_t *dot)
{
	const char *passed = NULL;
	Agnode_t *node;
	Agedge_t *edge;

	for (node = agfstnode(dot); node && !passed;
	     node = agnxtnode(dot, node))
		passed = add_node(r, node);
	for (node = agfstnode(dot); node; node = agnxtnode(dot, node))
		for (edge = agfstout(dot, node); edge && !passed;
		     edge = agnxtout(dot, edge))
			passed = add_edge(r, edge, agisdirected(dot));
	return passed;
}

bool is_dot(struct span s, bool named)
{
	struct span word = token(&s);

	if (named)
		return true;
	if (span_is(word, "strict"))
		word = token(&s);
	if (!span_among(word, "graph digraph"))
		return false;
	if (!span_is(token(&s), "{") && !span_is(token(&s), "{"))
		return false;
	/* This is NetworkX's edge from a node called "graph". */
	return !span_starts(s, "'") && !(span_starts(s, "}") && s.len > 2);
}

int read_dot(struct text *t, const struct source *source, struct graph *g)
{
	struct channel channel = { .text = t, .line = t->lines + 1 };
	struct reader r = { .text = t,
			    .graph = g,
			    .heed_dir = !source->directed &&
					!source->undirected };
	Agiodisc_t io = { .afread = channel_read };
	Agdisc_t discipline = AgDefaultDisc;
	const char *passed = NULL;
	Agraph_t *dot;

	discipline.io = &io;
	complaint[0] = '\0';
	agseterrf(collect);
	agreseterrors();
	while (!passed && (dot = agread(&channel, &discipline))) {
		passed = add_graph(&r, dot);
		agclose(dot);
		channel.opened = false;
		channel.closed = false;
	}
	free(r.from.at);
	free(r.to.at);
	free(r.raw_label.at);
	free(r.label.at);

	t->line = 0;
	if (channel.failed || text_check(t, passed))
		return -1;
	if (agerrors() >= AGERR)
		return text_fail(t, "not valid DOT: %s", complaint_text());
	if (complaint[0])
		text_warn(t, "%s", complaint_text());
	return 0;
}
