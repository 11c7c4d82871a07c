// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Reading a makefile or a depfile, and saying what is not understood. */
#include <stdlib.h>

#include "base/pattern.h"
#include "formats/make/database.h"
#include "formats/make/detect.h"
#include "formats/make/make.h"
#include "formats/make/rule.h"
#include "formats/spelling.h"
#include "formats/make/syntax.h"

#define OPENING_BYTES (256U << 10)

#define ASK_MAKE "; for the rules as make sees them, pipe in " MAKE_COMMAND

/* Those that make knows unless it is told otherwise. */
#define SUFFIX \
	"\\.(out|a|ln|o|c|cc|cpp|p|f|m|r|y|l|ym|yl|s|mod|sym|def|h|info|dvi|tex|texinfo|texi|txinfo|w|ch|web|sh|elc|el)"

static const char *const doubts[] = {
	[DOUBT_COMPUTED] =
		"is not evaluated, so edges may be missing or wrong" ASK_MAKE,
	[DOUBT_SUFFIX_RULE] =
		"is a suffix rule, which is not evaluated, so edges may be missing" ASK_MAKE,
	[DOUBT_ARCHIVE] =
		"ends a list of archive members, which is read as separate words" ASK_MAKE,
	[DOUBT_QUOTE] =
		"has a quote, which is read as part of a name, and a blank ends that name; escape blanks as '\\ '",
	[DOUBT_ESCAPE] =
		"has an escape that swmark does not read, so edges may be missing or wrong" ASK_MAKE,
	[DOUBT_COLON] =
		"gives the rule a second colon, which is read as part of a name",
	[DOUBT_TAKEN_AS_NAME] =
		"is read as a file, but make would take it for an assignment",
	[DOUBT_TAKEN_AS_ASSIGNMENT] =
		"is read as an assignment, as make would; if it is a file, edges are missing",
};

struct reader {
	struct text *text;
	struct graph *graph;
	struct statement statement;
	struct rule rule;
	struct buffer name;
	struct dictionary suffixes; /* from .SUFFIXES */
	struct buffer dotted; /* the latest target that they may make a rule */
	bool has_patterns, has_prerequisites; /* the current rule does */
	bool second_expansion;
	bool warned[ARRAY_SIZE(doubts)];
};

static void warn_once(struct reader *r, enum doubt why, struct span text)
{
	if (why && !r->warned[why])
		text_warn(r->text, "'%s' %s", SHORT(span_trim(text)),
			  doubts[why]);
	r->warned[why] = true;
}

static bool is_suffix(const struct reader *r, struct span s)
{
	return dictionary_has(&r->suffixes, s) || span_like(s, "^" SUFFIX "$");
}

/* Whether the @target is one known suffix, or two, such as ".c.o". */
static bool is_suffix_rule(const struct reader *r, struct span target)
{
	struct span first = target;

	if (!span_starts(target, "."))
		return false;
	first.len = 1 + span_until(span_from(target, 1), ".").len;
	return is_suffix(r, first) &&
	       (first.len == target.len ||
		is_suffix(r, span_from(target, first.len)));
}

/* The target of a suffix rule or a pattern rule is no file. */
static bool is_file(const struct reader *r, struct span target)
{
	if (!r->has_prerequisites)
		return !is_suffix_rule(r, target);
	return !r->has_patterns || !span_has(target, '%') ||
	       word_doubt(target, r->statement.dialect) != DOUBT_COMPUTED;
}

/* Takes the next name off @rest. It is empty if there is none. */
static struct span next_name(struct reader *r, struct span *rest)
{
	enum dialect dialect = r->statement.dialect;
	struct span word = next_word(rest, dialect);

	if (word.len)
		warn_once(r, word_doubt(word, dialect), word);
	if (r->second_expansion && span_has(word, '$'))
		warn_once(r, DOUBT_COMPUTED, word);
	return word_name(word, dialect, &r->name);
}

static const char *add_rule(struct reader *r)
{
	const struct statement *s = &r->statement;
	struct span rest = s->targets, name;
	bool suffixes = false;

	r->has_patterns = span_has(s->prerequisites, '%');
	r->has_prerequisites = span_trim(s->prerequisites).len;
	while ((name = next_name(r, &rest)).len) {
		r->second_expansion |= span_is(name, ".SECONDEXPANSION");
		suffixes |= span_is(name, ".SUFFIXES");
		if (name.at[0] == '.' &&
		    span_like(name, "^\\.[^./]+\\.[^./]+$")) {
			r->dotted.len = 0;
			buffer_append(&r->dotted, name);
		}
		if (is_suffix_rule(r, name))
			warn_once(r, DOUBT_SUFFIX_RULE, name);
		if (is_file(r, name))
			rule_add_name(&r->rule.targets, name);
	}
	rest = s->prerequisites;
	while (suffixes && (name = next_word(&rest, s->dialect)).len)
		dictionary_intern(&r->suffixes, name);
	while (r->rule.targets.count && (name = next_name(r, &rest)).len)
		rule_add_name(&r->rule.prerequisites, name);
	return rule_commit(&r->rule, r->graph);
}

static int read_statement(struct reader *r, struct span line)
{
	struct statement *s = &r->statement;

	parse_statement(s, line);
	warn_once(r, s->doubt, s->doubted);
	if (s->kind == STATEMENT_INVALID)
		return text_fail(
			r->text,
			"'%s' is no rule of make's: it has no colon, and no tab makes it a recipe",
			SHORT(line));
	if (s->kind == STATEMENT_NONE && has_database(line))
		return text_fail(
			r->text,
			"make's database begins here, after much other text; print it with " MAKE_COMMAND
			", or pass over that text with --skip");
	return s->kind == STATEMENT_RULE ? text_check(r->text, add_rule(r)) : 0;
}

static int read_rules(struct text *t, struct span start, struct graph *g)
{
	struct reader r = { .text = t, .graph = g };
	struct span line;
	int got;

	r.statement.dialect = dialect_of(t->stream.name, start);
	dictionary_init(&r.suffixes, 0);
	while ((got = text_line(t, &line)) > 0) {
		while (got > 0 && is_continued(line))
			got = text_extend(t, &line);
		got = got < 0 ? got : read_statement(&r, line);
		if (got)
			break;
	}
	t->line = 0;
	if (!got && is_suffix_rule(&r, buffer_span(&r.dotted)))
		warn_once(&r, DOUBT_SUFFIX_RULE, buffer_span(&r.dotted));
	if (!got && r.statement.defines)
		text_warn(
			t,
			"a 'define' has no 'endef', so no rule after it is read");
	dictionary_free(&r.suffixes);
	rule_free(&r.rule);
	free(r.dotted.at);
	free(r.name.at);
	return got;
}

bool is_make(struct span start, bool named)
{
	return has_database(start) || has_rules(start, named);
}

int read_make(struct text *t, const struct source *source, struct graph *g)
{
	struct span start;

	if (text_opening(t, &start, OPENING_BYTES))
		return -1;
	if (has_database(start) ? read_database(t, g) : read_rules(t, start, g))
		return -1;
	if (!g->pairs && !source->format)
		warn_at(t->stream.name, 0,
			"read as a makefile, in which lines that start with a tab are recipes, it has no edges at all");
	graph_merge_paths(g);
	check_spellings(t, g);
	return 0;
}
