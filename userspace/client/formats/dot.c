// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DOT, through libcgraph. Several graphs in one file are read as one. */
#include <cgraph.h>
#include <stdio.h>

#include "formats/readers.h"
#include "input/tokens.h"

/*
 * libcgraph takes a name that starts with '%' for one of its own, and forgets
 * it. So it is shown a byte that UTF-8 never has in place of each '%'.
 */
#define PERCENT ((char)0xff)

struct channel {
	struct text *text;
	bool failed;
};

/* The library's callback has no argument to keep this in. */
static char complaint[512];

static void replace(char *text, size_t len, char old, char new)
{
	size_t i;

	for (i = 0; i < len; i++)
		if (text[i] == old)
			text[i] = new;
}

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
	const char *colon;

	while (len && complaint[len - 1] == '\n')
		complaint[--len] = '\0';
	replace(complaint, len, '\n', ' ');
	replace(complaint, len, PERCENT, '%');
	colon = strstr(complaint, ": ");
	return colon ? colon + 2 : complaint;
}

static int supply(void *opaque, char *to, int size)
{
	struct channel *channel = opaque;
	struct span bytes;

	if (channel->failed || text_bytes(channel->text, &bytes, size) < 0) {
		channel->failed = true;
		return 0;
	}
	memcpy(to, bytes.at, bytes.len);
	replace(to, bytes.len, '%', PERCENT);
	return bytes.len;
}

/* A name too long for a buffer is left as it is, for the graph to refuse. */
static struct span name_of(Agnode_t *node, int end)
{
	static char buffers[2][MAX_NAME_BYTES];
	struct span name = span_of(agnameof(node));

	if (name.len > MAX_NAME_BYTES)
		return name;
	memcpy(buffers[end], name.at, name.len);
	replace(buffers[end], name.len, PERCENT, '%');
	return (struct span){ buffers[end], name.len };
}

static const char *add_edges(struct graph *g, Agraph_t *dot, Agnode_t *node)
{
	bool both = !agisdirected(dot) && !g->undirected;
	struct span from = name_of(node, 0), to;
	const char *passed = NULL;
	Agedge_t *edge;

	for (edge = agfstout(dot, node); edge && !passed;
	     edge = agnxtout(dot, edge)) {
		to = name_of(aghead(edge), 1);
		passed = graph_add_edge(g, from, to);
		if (!passed && both && aghead(edge) != node)
			passed = graph_add_edge(g, to, from);
	}
	return passed;
}

static const char *add_graph(struct graph *g, Agraph_t *dot)
{
	const char *passed = NULL;
	Agnode_t *node;

	for (node = agfstnode(dot); node && !passed;
	     node = agnxtnode(dot, node))
		passed = graph_add_node(g, name_of(node, 0));
	for (node = agfstnode(dot); node && !passed;
	     node = agnxtnode(dot, node))
		passed = add_edges(g, dot, node);
	return passed;
}

bool is_dot(struct span s)
{
	struct span word = token(&s);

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
	struct channel channel = { .text = t };
	Agiodisc_t io = { .afread = supply };
	Agdisc_t discipline = AgDefaultDisc;
	const char *passed = NULL;
	Agraph_t *dot;

	discipline.io = &io;
	complaint[0] = '\0';
	agseterrf(collect);
	agreseterrors();
	agreadline(t->lines + 1);
	while (!passed && (dot = agread(&channel, &discipline))) {
		passed = add_graph(g, dot);
		agclose(dot);
	}

	t->line = 0;
	if (channel.failed || text_check(t, passed))
		return -1;
	if (agerrors() >= AGERR)
		return text_fail(t, "not valid DOT: %s", complaint_text());
	if (complaint[0])
		text_warn(t, "%s", complaint_text());
	return 0;
}
