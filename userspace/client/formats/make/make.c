// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Each target of a rule leads to each of its prerequisites. */
#include <stdlib.h>

#include "base/pattern.h"
#include "formats/make/make.h"
#include "formats/make/syntax.h"

#define FILE_NAME "[^ \t:,;\"]+\\.[a-z][a-z0-9+]*"
#define FILE_NAMES FILE_NAME "([ \t]+" FILE_NAME ")"

struct reader {
	struct text *text;
	struct graph *graph;
	struct statement statement;
	struct buffer target, prerequisite;
	bool database; /* from "make -p", which has computed all there is */
	bool not_a_target; /* it says so of the next rule */
	bool warned;
};

static void warn_of_computing(struct reader *r, struct span text)
{
	if (!r->warned && !r->database)
		text_warn(
			r->text,
			"'%s' is not evaluated, so edges may be missing or wrong; for the rules as make sees them, pipe in 'LC_ALL=C make -qp'",
			SHORT(span_trim(text)));
	r->warned = true;
}

/* Takes the next name off @rest. Returns false if there is none. */
static bool next_name(struct reader *r, struct span *rest, struct buffer *to,
		      struct span *name)
{
	struct span word;

	do {
		word = next_word(rest);
	} while (is_special(word));
	if (is_computed(word))
		warn_of_computing(r, word);
	*name = word_name(word, to);
	return word.len;
}

static const char *add_rule(struct reader *r)
{
	struct span targets = r->statement.targets, rest, from, to;
	const char *passed = NULL;

	while (!passed && next_name(r, &targets, &r->target, &from)) {
		/* A pattern rule names no file. */
		if (span_has(from, '%') &&
		    (r->database || span_has(r->statement.prerequisites, '%')))
			continue;
		passed = graph_add_node(r->graph, from);
		rest = r->statement.prerequisites;
		while (!passed && next_name(r, &rest, &r->prerequisite, &to))
			passed = graph_add_edge(r->graph, from, to);
	}
	return passed;
}

static int read_statement(struct reader *r, struct span line)
{
	bool not_a_target = r->not_a_target;

	parse_statement(&r->statement, line);
	r->database |= span_starts(line, "# Make data base, printed on");
	r->not_a_target = r->database && span_is(line, "# Not a target:");
	switch (r->statement.kind) {
	case STATEMENT_RULE:
		return not_a_target ? 0 : text_check(r->text, add_rule(r));
	case STATEMENT_COMPUTED:
		warn_of_computing(r, line);
		return 0;
	case STATEMENT_INVALID:
		return text_fail(
			r->text,
			"'%s' is no rule of make's: it has no colon, and no tab makes it a recipe",
			SHORT(line));
	default:
		return 0;
	}
}

int read_make(struct text *t, const struct source *source, struct graph *g)
{
	struct reader r = { .text = t, .graph = g };
	struct span line;
	int got;

	while ((got = text_line(t, &line)) > 0) {
		while (got > 0 && is_continued(line))
			got = text_extend(t, &line);
		got = got < 0 ? got : read_statement(&r, line);
		if (got)
			break;
	}
	if (!got && !g->pairs && !source->format)
		warn_at(t->stream.name, 0,
			"read as a makefile, in which lines that start with a tab are recipes, it has no edges at all");
	free(r.target.at);
	free(r.prerequisite.at);
	return got;
}

/*
 * Plain "node: successors" is an adjacency list, whose names may hold what make
 * would take apart. So a line votes 1 only for what no such list has, and -1
 * for what only such a list or an edge list has.
 */
static int vote(const struct statement *s, struct span line)
{
	struct span first = s->targets;

	switch (s->kind) {
	case STATEMENT_RECIPE:
		return span_like(
			line, "^\t[ \t]*([@$.]|[^-: \t][^: \t]*[ \t]+[^ \t])");
	case STATEMENT_ASSIGNMENT:
		return span_like(
			line, "^[a-z_][a-z0-9_]*([ \t]+[:+?]?=|[:+?]?=[^:]*$)");
	case STATEMENT_RULE:
		break;
	default:
		return -(s->kind == STATEMENT_INVALID);
	}
	line.len = s->prerequisites.at + s->prerequisites.len - line.at;
	if (span_like(line, "\\$[({]") || is_special(next_word(&first)))
		return 1;
	if (span_like(line, ",[ \t]|\\{|^[^:]*\\||(^|[ \t])[\"'[]"))
		return -1;
	if (s->prerequisites.len && !strchr(" \t\\", s->prerequisites.at[0]))
		return span_like(line,
				 "^[^ \t:]+:" FILE_NAMES "*[ \t]*(\\\\|$)") &&
		       !span_find(line, "://");
	return span_like(line,
			 "\\\\[\n ]| \\| |^[^:]*(::|&:)[ \t][^:]*$|^" FILE_NAMES
			 "+ *:");
}

bool is_make(struct span start, bool named)
{
	struct statement s = { 0 };
	bool rules = false, signs = false;
	struct span line, more;
	int voted;

	while (start.len && !(rules && named)) {
		line = more = span_line(&start);
		while (start.len && is_continued(more)) {
			more = span_line(&start);
			line.len = more.at + more.len - line.at;
		}
		parse_statement(&s, line);
		voted = vote(&s, line);
		if (voted < 0 && (!named || s.kind != STATEMENT_RULE))
			return false;
		rules |= s.kind == STATEMENT_RULE;
		signs |= voted > 0;
	}
	return rules && (signs || named);
}
