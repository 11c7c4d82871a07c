// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Telling make's statements apart, and undoing its escapes. */
#include "base/pattern.h"
#include "formats/make/syntax.h"

#define ESCAPED " \t#:"

static size_t backslashes(struct span s, size_t from)
{
	size_t i = from;

	while (i < s.len && s.at[i] == '\\')
		i++;
	return i - from;
}

/* The length of the "\" and line feed that @s opens with, or 0. */
static size_t line_break(struct span s)
{
	size_t i = 1;

	if (s.at[0] != '\\')
		return 0;
	while (i < s.len && is_blank(s.at[i]))
		i++;
	if (i == s.len)
		return i;
	return s.at[i] == '\n' ? i + 1 : 0;
}

bool is_continued(struct span line)
{
	size_t count = 0;

	while (line.len && is_blank(line.at[line.len - 1]))
		line.len--;
	while (count < line.len && line.at[line.len - 1 - count] == '\\')
		count++;
	return count % 2;
}

/*
 * The place of the first of the @signs that is neither escaped nor inside
 * $(...), or s.len. A line break counts as a blank.
 */
static size_t find(struct span s, const char *signs)
{
	size_t depth = 0, i;
	char c;

	for (i = 0; i < s.len; i++) {
		c = line_break(span_from(s, i)) ? ' ' : s.at[i];
		if (!depth && strchr(signs, c))
			break;
		if (depth)
			depth += !!strchr("({", c) - !!strchr(")}", c);
		else if (c == '\\' && i + 1 < s.len)
			i += !!strchr("\\" ESCAPED, s.at[i + 1]);
		else if (c == '$' && i + 1 < s.len &&
			 strchr("$({", s.at[i + 1]))
			depth = s.at[++i] != '$';
	}
	return i;
}

struct span next_word(struct span *rest)
{
	struct span word;

	while (rest->len && (strchr(" \t|", rest->at[0]) || line_break(*rest)))
		*rest = span_from(*rest, line_break(*rest) ?: 1);
	word = (struct span){ rest->at, find(*rest, " \t|") };
	*rest = span_from(*rest, word.len);
	return word;
}

struct span word_name(struct span word, struct buffer *to)
{
	size_t i, run;

	if (!span_has(word, '\\') && !span_has(word, '$'))
		return word;
	for (to->len = 0, i = 0; i < word.len; i++) {
		/* Backslashes are themselves, unless they lead up to an escape. */
		run = backslashes(word, i);
		i += run;
		if (i < word.len && strchr(ESCAPED, word.at[i]))
			run /= 2;
		buffer_append(to, (struct span){ word.at + i - run, run });
		buffer_append(to, (struct span){ word.at + i, i < word.len });
		i += span_starts(span_from(word, i), "$$");
	}
	return buffer_span(to);
}

bool is_computed(struct span word)
{
	size_t i;

	for (i = 0; i < word.len; i++) {
		if (word.at[i] == '$' && span_starts(span_from(word, i), "$$"))
			i++;
		else if (word.at[i] == '$' || word.at[i] == '%' ||
			 word.at[i] == '*')
			return true;
	}
	return false;
}

bool is_special(struct span word)
{
	return word.len > 1 && word.at[0] == '.' && word.at[1] >= 'A' &&
	       word.at[1] <= 'Z' &&
	       span_among(
		       span_from(word, 1),
		       "PHONY SUFFIXES DEFAULT PRECIOUS INTERMEDIATE NOTINTERMEDIATE SECONDARY SECONDEXPANSION DELETE_ON_ERROR IGNORE LOW_RESOLUTION_TIME SILENT EXPORT_ALL_VARIABLES NOTPARALLEL ONESHELL POSIX WAIT NOEXPORT MAKE");
}

/* As in "X = 1", "X := 1" and "override X += 1", but not "a.c x=1.h". */
static bool is_assignment(struct span line)
{
	return span_has(line, '=') &&
	       span_like(
		       line,
		       "^[ \t]*((export|override|private)[ \t]+)*([^ \t:=]|\\$\\([^)]*\\))+[ \t]*(:*|[+?!])=");
}

/* Compilers leave a colon in a path bare, so one before a blank comes first. */
static size_t find_colon(struct span line)
{
	size_t first = find(line, ":"), at = first;

	while (at + 1 < line.len && !is_blank(line.at[at + 1]) &&
	       !line_break(span_from(line, at + 1)))
		at += 1 + find(span_from(line, at + 1), ":");
	return at < line.len ? at : first;
}

static enum statement_kind parse_rule(struct statement *s, struct span line)
{
	size_t start, end;

	line.len = find(line, ";");
	start = find_colon(line);
	if (start == line.len)
		return span_has(line, '$') ? STATEMENT_COMPUTED :
					     STATEMENT_INVALID;
	end = start + 1 + span_starts(span_from(line, start), "::");
	/* "::" and "&:" differ from ":" only in how recipes run. */
	start -= start && strchr(":&", line.at[start - 1]);
	s->targets = (struct span){ line.at, start };
	s->colon = (struct span){ line.at + start, end - start };
	s->prerequisites = span_from(line, end);
	if (is_assignment(s->prerequisites))
		s->prerequisites.len = 0;
	return STATEMENT_RULE;
}

static enum statement_kind parse_line(struct statement *s, struct span line)
{
	struct span rest, word;

	if (s->in_rule && span_starts(line, "\t"))
		return span_trim(line).len ? STATEMENT_RECIPE : STATEMENT_NONE;
	line.len = find(line, "#");
	rest = line;
	word = next_word(&rest);
	if (!word.len && !s->defines)
		return STATEMENT_NONE;
	if (span_among(word, "export override") &&
	    span_starts(span_trim(rest), "define "))
		word = next_word(&rest);
	if (s->defines || (span_is(word, "define") && !is_assignment(line))) {
		s->defines += span_is(word, "define") - span_is(word, "endef");
		return STATEMENT_ASSIGNMENT;
	}
	if (is_assignment(line))
		return STATEMENT_ASSIGNMENT;
	if (span_starts(span_trim(rest), ":"))
		return parse_rule(s, line);
	if (span_among(word, "export unexport undefine"))
		return STATEMENT_ASSIGNMENT;
	if (span_among(
		    word,
		    "include -include sinclude vpath ifeq ifneq ifdef ifndef else endif"))
		return STATEMENT_COMPUTED;
	return parse_rule(s, line);
}

void parse_statement(struct statement *s, struct span line)
{
	s->kind = parse_line(s, line);
	if (s->kind == STATEMENT_RULE || s->kind == STATEMENT_ASSIGNMENT)
		s->in_rule = s->kind == STATEMENT_RULE;
}
