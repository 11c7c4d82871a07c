// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Telling rules from an adjacency list, and a depfile from a makefile. */
#include "base/pattern.h"
#include "formats/make/detect.h"
#include "formats/make/syntax.h"

#define LONG_LINE (128U << 10)

#define EXTENSION "\\.[a-z][a-z0-9+]*"
#define FILE_NAME "[^ \t:,;\"]+" EXTENSION
#define FILE_NAMES FILE_NAME "([ \t]+" FILE_NAME ")"
#define PACKED "(\\.(gz|xz|zst))?$"

/* Takes a line off @rest, with those that continue it. */
static struct span joined_line(struct span *rest)
{
	struct span line = span_line(rest), more = line;

	while (rest->len && is_continued(more)) {
		more = span_line(rest);
		line.len = more.at + more.len - line.at;
	}
	return line;
}

/* Whether each word that has one of make's signs also looks like a file. */
static bool are_files(struct span words)
{
	struct span word;

	while ((word = next_word(&words, LIKE_DEPFILE)).len)
		if (is_special(word) ||
		    word_doubt(word, LIKE_DEPFILE) == DOUBT_COMPUTED ||
		    (span_until(word, ";|#$").len < word.len &&
		     !span_like(word, EXTENSION "\"?$")))
			return false;
	return true;
}

/* A compiler writes nothing but rules, and its first target is no "all". */
static enum dialect dialect_of_text(struct span start)
{
	struct statement s = { .dialect = LIKE_DEPFILE };
	bool first = true;

	while (start.len) {
		parse_statement(&s, joined_line(&start));
		if (s.kind == STATEMENT_NONE)
			continue;
		if (s.kind != STATEMENT_RULE || s.assigns ||
		    (first && !span_like(s.targets, "[./]")) ||
		    !are_files(s.targets) || !are_files(s.prerequisites))
			return MAKEFILE;
		first = false;
	}
	return LIKE_DEPFILE;
}

enum dialect dialect_of(const char *path, struct span start)
{
	struct span name = span_of(basename(path));

	if (span_like(name, "\\.(d|dep|t?pl?o)" PACKED))
		return DEPFILE;
	if (span_like(name, "^(gnu)?makefile" PACKED "|\\.ma?k" PACKED))
		return MAKEFILE;
	return dialect_of_text(start);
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
		return s->recipe_prefix ||
		       span_like(
			       line,
			       "^\t[ \t]*([@$.]|[^-: \t][^: \t]*[ \t]+[^ \t])");
	case STATEMENT_ASSIGNMENT:
		return span_like(
			line, "^[a-z_][a-z0-9_]*([ \t]+[:+?]?=|[:+?]?=[^:]*$)");
	case STATEMENT_RULE:
		break;
	default:
		return -(s->kind == STATEMENT_INVALID);
	}
	line.len = s->prerequisites.at + s->prerequisites.len - line.at;
	if (span_like(line, "\\$[({]") ||
	    is_special(next_word(&first, s->dialect)))
		return 1;
	/* An object file, with a path that a list would take too literally. */
	if (span_like(line, "\\.(l?o|obj)\"?([ \t:]|$)") &&
	    span_like(line, "(^|[ \t\"])\\./|\\$\\$|\\\\[#:\n ]"))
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

bool has_rules(struct span start, bool named)
{
	struct statement s = { .dialect = dialect_of_text(start) };
	bool rules = false, signs = false;
	struct span line;
	int voted;

	while (start.len && !(rules && named)) {
		line = joined_line(&start);
		parse_statement(&s, line);
		/* The colon of so long a line may lie beyond the opening. */
		if (named && !start.len && line.len > LONG_LINE)
			return true;
		voted = vote(&s, line);
		if (voted < 0 && (!named || s.kind != STATEMENT_RULE))
			return false;
		rules |= s.kind == STATEMENT_RULE;
		signs |= voted > 0;
	}
	return rules && (signs || named);
}
