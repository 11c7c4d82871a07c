// SPDX-License-Identifier: GPL-2.0 OR MIT
/* DOT, through libcgraph. Several graphs in one file are read as one. */
#include <cgraph.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>

#include "base/escape.h"
#include "base/memory.h"
#include "formats/dot/allocator.h"
#include "formats/dot/dot.h"
#include "formats/dot/label.h"
#include "input/tokens.h"

/* The library's callback has no argument to keep this in. */
static char complaint[512];

static int collect(char *words)
{
	size_t used = strlen(complaint);

	/* The first error takes the place of any warnings. */
	if (!strcmp(words, "Error") && strncmp(complaint, "Error", 5))
		used = 0;
	snprintf(complaint + used, sizeof(complaint) - used, "%s", words);
	return 0;
}

/*
 * Graphviz 2.42 reads past its arguments when a message outgrows its buffer, as
 * one that quotes a long token does. A message without arguments makes room.
 */
static void start_collecting(void)
{
	size_t len = MAX_TOKEN_BYTES + sizeof(complaint);
	char *blanks = memset(xcalloc(len + 1, 1), ' ', len);

	agseterrf(collect);
	agerr(AGWARN, blanks, 0);
	free(blanks);
	complaint[0] = '\0';
	agreseterrors();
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
	struct channel channel;
	struct buffer from, to, raw_label, label;
	uint32_t *keys; /* of the nodes, by libcgraph's sequence number */
	size_t keys_room;
	uint64_t label_bytes; /* decoded so far */
	bool ours; /* --print dot wrote the graph */

	/* Each warning is given once. */
	bool heed_dir; /* and only if the user has named no direction */
	bool heed_cuts, heed_merges;
};

static struct span restored(struct buffer *to, const char *text)
{
	to->len = 0;
	buffer_append(to, span_of(text));
	channel_restore(to->at, to->len);
	return buffer_span(to);
}

static struct span name_of(struct reader *r, Agnode_t *node, struct buffer *to)
{
	restored(to, agnameof(node));
	if (r->ours)
		to->len = unescape_dot_id(to->at, to->len);
	return buffer_span(to);
}

static const char *attribute(void *object, char *name)
{
	return agget(object, name) ?: "";
}

static enum label_kind kind_of(Agnode_t *node, char *label)
{
	if (aghtmlstr(label))
		return LABEL_HTML;
	if (span_among(span_of(attribute(node, "shape")), "record Mrecord"))
		return LABEL_RECORD;
	return LABEL_PLAIN;
}

static const char *add_label(struct reader *r, Agnode_t *node, struct span name)
{
	/* Labels that add up to more than the file must be copies. */
	bool copy = r->label_bytes > r->channel.bytes, cut;
	char *raw = agget(node, "label");
	struct span text;
	size_t bytes;

	if (!raw || !*raw || !strcmp(raw, "\\N"))
		return NULL;
	if (copy && !r->channel.labels &&
	    (strlen(raw) > SHORT_LABEL_BYTES || strstr(raw, "\\N")))
		return NULL;
	text = label_text(restored(&r->raw_label, raw), kind_of(node, raw),
			  name, &r->label, &cut);
	if (cut && r->heed_cuts) {
		warn_at(r->text->stream.name, 0,
			"the label of '%s' is cut to its first line, '%s', and so are others that have several lines",
			SHORT(name), SHORT(text));
		r->heed_cuts = false;
	}
	graph_add_label(r->graph, name, text);
	bytes = MAX(r->raw_label.len, text.len - MIN(text.len, name.len));
	r->label_bytes += bytes;
	return copy ? graph_copy_label(r->graph, bytes) : NULL;
}

/* Bazel joins the targets that have the same edges, and cuts a long list short. */
static void check_merged(struct reader *r, struct span name)
{
	if (!r->heed_merges ||
	    !(span_find(name, "\\n//") || span_find(name, "\\n@") ||
	      span_find(name, "\\n...and ")))
		return;
	warn_at(r->text->stream.name, 0,
		"'%s' is read as one node, but seems to be several targets that Bazel has factored into one: query with --nograph:factored",
		SHORT(name));
	r->heed_merges = false;
}

static const char *add_node(struct reader *r, Agnode_t *node)
{
	struct span name = name_of(r, node, &r->from);

	check_merged(r, name);
	r->keys = xgrow(r->keys, &r->keys_room, (size_t)AGSEQ(node) + 1,
			sizeof(*r->keys));
	return graph_add_key(r->graph, name, &r->keys[AGSEQ(node)]) ?:
		       add_label(r, node, name);
}

static void check_dir(struct reader *r, Agedge_t *edge, bool directed)
{
	struct span dir = span_of(attribute(edge, "dir"));

	if (!span_among(dir, directed ? "back both none" : "back forward"))
		return;
	warn_at(r->text->stream.name, 0,
		"the edge of '%s' and '%s' is drawn with dir=%s, but attributes are ignored: it is followed %s",
		SHORT(name_of(r, agtail(edge), &r->from)),
		SHORT(name_of(r, aghead(edge), &r->to)), SHORT(dir),
		directed ?
			"as '->' points; say --directed if that is meant, or see --reverse and --undirected" :
			"both ways");
	r->heed_dir = false;
}

static const char *add_edge(struct reader *r, Agedge_t *edge, bool directed)
{
	uint32_t from = r->keys[AGSEQ(agtail(edge))];
	uint32_t to = r->keys[AGSEQ(aghead(edge))];

	if (r->heed_dir)
		check_dir(r, edge, directed);
	return directed ? graph_add_numbered(r->graph, from, to) :
			  graph_add_numbered_both(r->graph, from, to);
}

static const char *add_graph(struct reader *r, Agraph_t *dot)
{
	const char *passed = NULL;
	Agnode_t *node;
	Agedge_t *edge;

	r->ours = !strcmp(agnameof(dot), "swmark");
	r->graph->labels.redeclared = r->graph->labels.pairs.len;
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

/* What libcgraph has found wrong, or has missed after the last graph. */
static int check_syntax(struct text *t, const struct channel *ch)
{
	/* This is how its parser says that its stack is full. */
	if (strstr(complaint, ": memory exhausted"))
		return text_fail(
			t,
			"one statement chains more edges than libcgraph's limit of about 2500: break it into several");
	if (agerrors() >= AGERR)
		return text_fail(t, "not valid DOT: %s", complaint_text());
	if (ch->in != CODE && ch->in != LINE_COMMENT)
		return text_fail(t, "not valid DOT: the file ends inside a %s",
				 ch->in == BLOCK_COMMENT ? "comment" :
							   "string");
	if (complaint[0])
		text_warn(t, "%s", complaint_text());
	return 0;
}

int read_dot(struct text *t, const struct source *source, struct graph *g)
{
	struct reader r = { .text = t,
			    .graph = g,
			    .heed_dir = !source->directed &&
					!source->undirected,
			    .heed_cuts = source->labels,
			    .heed_merges = true };
	Agiodisc_t io = { .afread = channel_read };
	Agdisc_t discipline = AgDefaultDisc;
	const char *passed = NULL;
	Agraph_t *dot;

	channel_init(&r.channel, t, source->labels);
	discipline.io = &io;
	allocator_attach(&discipline, &r.channel);
	start_collecting();
	while (!passed && (dot = agread(&r.channel, &discipline))) {
		passed = add_graph(&r, dot);
		agclose(dot);
		channel_next_graph(&r.channel);
	}
	channel_free(&r.channel);
	free(r.keys);
	free(r.from.at);
	free(r.to.at);
	free(r.raw_label.at);
	free(r.label.at);

	t->line = 0;
	if (r.channel.failed || text_check(t, passed))
		return -1;
	return check_syntax(t, &r.channel);
}
