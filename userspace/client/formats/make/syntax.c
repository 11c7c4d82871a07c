// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Telling make's statements apart. */
#include <ctype.h>

#include "base/pattern.h"
#include "formats/make/syntax.h"

#define MODIFIERS "^[ \t]*((export|unexport|override|private)[ \t]+)*"

bool is_continued(struct span line)
{
	size_t count = 0;

	while (line.len && is_blank(line.at[line.len - 1]))
		line.len--;
	while (count < line.len && line.at[line.len - 1 - count] == '\\')
		count++;
	return count % 2;
}

static bool has_lower_case(struct span s)
{
	while (s.len && !islower((uint8_t)s.at[0]))
		s = span_from(s, 1);
	return s.len;
}

/* Make's keywords are in lower case, so "Include" is a name. */
static bool is_keyword(struct span word, const char *keywords)
{
	return word.len && !isupper((uint8_t)word.at[0]) &&
	       span_among(word, keywords);
}

/* Compilers leave a colon in a path bare, so one before a blank comes first. */
static size_t find_colon(struct span line, enum dialect dialect)
{
	size_t first = find_sign(line, ":", dialect), at = first;

	while (at < line.len && !at_gap(span_from(line, at + 1)))
		at += 1 + find_sign(span_from(line, at + 1), ":", dialect);
	return at < line.len ? at : first;
}

static void doubt(struct statement *s, enum doubt why, struct span text)
{
	s->doubt = why;
	s->doubted = text;
}

/*
 * Make takes "mode=fast/a.c" for an assignment, but a compiler means a file by
 * it. Where the word's looks and the dialect disagree, there is doubt.
 */
static bool is_file_after_all(struct statement *s, struct span word)
{
	bool lower = has_lower_case(span_until(word, "="));
	bool path = span_like(word, "^[^=]*(/|=.*(/|\\.[a-z]))") &&
		    !span_like(word, "=(-[-a-z]|\\$[({]|[\"'])");

	if (s->dialect == MAKEFILE ? path && lower : !path)
		doubt(s, DOUBT_TAKEN_AS_ASSIGNMENT, word);
	else if (s->dialect == LIKE_DEPFILE && !lower)
		doubt(s, DOUBT_TAKEN_AS_NAME, word);
	return path && s->dialect != MAKEFILE;
}

/* As in "X = 1", "X := 1" and "override X += 1", but not "a.c x=1.h". */
static bool is_assignment(struct statement *s, struct span text, bool in_rule)
{
	struct span rest = text, word;

	if (!span_has(text, '=') ||
	    !span_like(text, MODIFIERS
		       "([^ \t:=]|\\$\\([^)]*\\))+([ \t]|\\\\\n)*(:*|[+?!])="))
		return false;
	word = next_word(&rest, s->dialect);
	if (span_find(word, "\\=") && s->dialect == MAKEFILE)
		doubt(s, DOUBT_ESCAPE, word);
	/* A compiler puts no blank beside the sign, and writes only rules. */
	else if (span_like(word, "^[^:=]*=.") &&
		 (in_rule || span_like(text, ":([ \t]|$)")) &&
		 is_file_after_all(s, word))
		return false;
	else if (s->dialect != MAKEFILE &&
		 span_like(rest, "^[ \t]+=.*\\.[a-z]") && span_has(word, '.') &&
		 in_rule)
		return false;
	if (span_like(text, MODIFIERS
		      "([vg]path|\\.extra_prereqs)[ \t:+?]*=[ \t]*[^ \t]"))
		doubt(s, DOUBT_COMPUTED, text);
	return true;
}

static enum statement_kind parse_rule(struct statement *s, struct span line)
{
	size_t end = find_sign(line, ";", s->dialect), colon;

	if (end && end < line.len && line.at[end - 1] == '\\')
		doubt(s, DOUBT_ESCAPE, line);
	line.len = end;
	colon = find_colon(line, s->dialect);
	if (colon == line.len)
		return span_has(line, '$') ? STATEMENT_COMPUTED :
					     STATEMENT_INVALID;
	end = colon + 1 + span_starts(span_from(line, colon), "::");
	/* "::", "&:" and "&::" differ from ":" only in how recipes run. */
	colon -= colon && line.at[colon - 1] == ':' &&
		 !(colon > 1 && line.at[colon - 2] == '\\');
	colon -= colon && line.at[colon - 1] == '&';
	s->targets = (struct span){ line.at, colon };
	s->prerequisites = span_from(line, end);
	s->assigns = is_assignment(s, s->prerequisites, true);
	if (s->assigns)
		s->prerequisites.len = 0;
	return STATEMENT_RULE;
}

static void set_recipe_prefix(struct statement *s, struct span line)
{
	struct span value =
		span_trim(span_from(line, span_until(line, "=").len + 1));

	s->recipe_prefix = value.len ? value.at[0] : 0;
	if (s->recipe_prefix == '$')
		doubt(s, DOUBT_COMPUTED, line);
}

static enum statement_kind parse_line(struct statement *s, struct span line)
{
	struct span rest, first, word;
	bool assigns;

	if (line.len && line.at[0] == (s->recipe_prefix ?: '\t')) {
		if (s->defines)
			return STATEMENT_ASSIGNMENT;
		if (s->in_rule)
			return span_trim(line).len ? STATEMENT_RECIPE :
						     STATEMENT_NONE;
	}
	line.len = find_sign(line, "#", s->dialect);
	rest = line;
	first = word = next_word(&rest, s->dialect);
	if (s->defines) {
		s->defines += is_keyword(word, "define");
		s->defines -= is_keyword(word, "endef");
		return STATEMENT_ASSIGNMENT;
	}
	if (!word.len)
		return STATEMENT_NONE;
	assigns = is_assignment(s, line, false);
	if (assigns && span_starts(word, ".RECIPEPREFIX"))
		set_recipe_prefix(s, line);
	if (assigns)
		return STATEMENT_ASSIGNMENT;
	if (span_starts(span_trim(rest), ":"))
		return parse_rule(s, line);
	while (is_keyword(word, "export override private"))
		word = next_word(&rest, s->dialect);
	s->defines = is_keyword(word, "define");
	if (is_keyword(word, "define undefine") ||
	    is_keyword(first, "export unexport"))
		return STATEMENT_ASSIGNMENT;
	if (is_keyword(
		    first,
		    "include -include sinclude load -load vpath ifeq ifneq ifdef ifndef else endif"))
		return STATEMENT_COMPUTED;
	return parse_rule(s, line);
}

void parse_statement(struct statement *s, struct span line)
{
	s->doubt = DOUBT_NONE;
	s->kind = parse_line(s, line);
	if (s->kind == STATEMENT_RULE || s->kind == STATEMENT_ASSIGNMENT)
		s->in_rule = s->kind == STATEMENT_RULE;
	if (s->kind == STATEMENT_COMPUTED ||
	    (s->kind == STATEMENT_ASSIGNMENT &&
	     (span_find(line, "$(eval ") || span_find(line, "${eval "))))
		doubt(s, DOUBT_COMPUTED, line);
}
