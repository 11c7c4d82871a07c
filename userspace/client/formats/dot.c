// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DOT, through libcgraph. Several graphs in one file are read as one. */
#include <cgraph.h>
#include <inttypes.h>
#include <stdio.h>

#include "formats/readers.h"
#include "input/tokens.h"

/*
 * libcgraph takes a name that starts with '%' for one of its own, and forgets
 * it. So it is shown a byte that UTF-8 never has in place of each '%'.
 */
#define PERCENT ((char)0xff)

/*
 * Some versions of libcgraph drop what they have read beyond a graph. So the
 * channel follows the braces, and ends where a graph does.
 */
struct channel {
	struct text *text;
	struct span rest; /* taken from the text, and not yet handed on */
	uint64_t line; /* in which @rest starts */
	enum { CODE, STRING, HTML, BLOCK_COMMENT, LINE_COMMENT } in;
	char previous; /* character, if it may be the first of a pair */
	uint64_t braces, angles; /* that are open */
	bool opened, closed, failed;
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

static void follow_code(struct channel *ch, char previous, char c)
{
	if (c == '"') {
		ch->in = STRING;
	} else if (c == '<') {
		ch->in = HTML;
		ch->angles = 1;
	} else if (previous == '/' && c == '*') {
		ch->in = BLOCK_COMMENT;
	} else if (c == '#' || (previous == '/' && c == '/')) {
		ch->in = LINE_COMMENT;
	} else if (c == '{') {
		ch->braces++;
	} else if (c == '}') {
		ch->closed = !--ch->braces;
	}
}

static void follow(struct channel *ch, char c)
{
	bool escaped = ch->in == STRING && ch->previous == '\\';
	unsigned int was = ch->in;

	if (ch->in == HTML)
		ch->angles += (c == '<') - (c == '>');
	if (ch->in == CODE)
		follow_code(ch, ch->previous, c);
	else if ((ch->in == STRING && c == '"' && !escaped) ||
		 (ch->in == HTML && !ch->angles) ||
		 (ch->in == BLOCK_COMMENT && ch->previous == '*' && c == '/') ||
		 (ch->in == LINE_COMMENT && c == '\n'))
		ch->in = CODE;
	ch->previous = escaped || ch->in != was ? '\0' : c;
	ch->line += c == '\n';
}

static int supply(void *opaque, char *to, int size)
{
	struct channel *ch = opaque;
	int len;

	/* This directive sets the line number for the library's messages. */
	if (!ch->opened) {
		ch->opened = true;
		return snprintf(to, size, "\n# %" PRIu64 "\n", ch->line);
	}
	if (!ch->rest.len && !ch->failed)
		ch->failed = text_bytes(ch->text, &ch->rest, SIZE_MAX) < 0;
	for (len = 0; len < size && ch->rest.len && !ch->closed; len++) {
		to[len] = ch->rest.at[0];
		ch->rest = span_from(ch->rest, 1);
		follow(ch, to[len]);
	}
	replace(to, len, '%', PERCENT);
	return len;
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
	struct channel channel = { .text = t, .line = t->lines + 1 };
	Agiodisc_t io = { .afread = supply };
	Agdisc_t discipline = AgDefaultDisc;
	const char *passed = NULL;
	Agraph_t *dot;

	discipline.io = &io;
	complaint[0] = '\0';
	agseterrf(collect);
	agreseterrors();
	while (!passed && (dot = agread(&channel, &discipline))) {
		passed = add_graph(g, dot);
		agclose(dot);
		channel.opened = false;
		channel.closed = false;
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
