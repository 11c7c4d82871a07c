// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Finding the ends of words, and undoing their escapes. */
#include <ctype.h>

#include "formats/make/word.h"

#define ESCAPED " \t#:"

static size_t backslashes(struct span s, size_t from)
{
	size_t i = from;

	while (i < s.len && s.at[i] == '\\')
		i++;
	return i - from;
}

/* The length of the blank, or the "\" and line feed, that @s opens with. */
static size_t gap_length(struct span s)
{
	size_t i = 1;

	if (s.at[0] != '\\')
		return is_blank(s.at[0]) || s.at[0] == '\f';
	while (i < s.len && is_blank(s.at[i]))
		i++;
	if (i == s.len)
		return i;
	return s.at[i] == '\n' ? i + 1 : 0;
}

bool at_gap(struct span s)
{
	return !s.len || gap_length(s);
}

/* The length of the "..." that @s opens with, or 0. NMake quotes names so. */
static size_t quoted_length(struct span s)
{
	const char *end;

	if (!s.len || s.at[0] != '"')
		return 0;
	end = memchr(s.at + 1, '"', s.len - 1);
	return end && !memchr(s.at, '\n', end - s.at) ? end + 1 - s.at : 0;
}

/* Whether the sign that @s opens with is part of a name in a depfile. */
static bool is_literal(struct span s, bool opens_word)
{
	if (s.at[0] == ';')
		return !at_gap(span_from(s, 1));
	return !opens_word && (s.at[0] == '#' || s.at[0] == '|');
}

/* Signs lose their meaning after a backslash and inside $(...). */
size_t find_sign(struct span s, const char *signs, enum dialect dialect)
{
	size_t depth = 0, gap, i;
	bool opens_word = true;
	struct span rest;
	char c;

	for (i = 0; i < s.len; i++) {
		if (isalnum((uint8_t)s.at[i])) {
			opens_word = false;
			continue;
		}
		rest = span_from(s, i);
		gap = gap_length(rest);
		c = gap ? ' ' : s.at[i];
		if (!depth && strchr(signs, c) &&
		    (dialect == MAKEFILE || !is_literal(rest, opens_word)))
			break;
		if (gap)
			i += gap - 1;
		else if (depth)
			depth += !!strchr("({", c) - !!strchr(")}", c);
		else if (c == '"' && opens_word && dialect != MAKEFILE)
			i += (quoted_length(rest) ?: 1) - 1;
		else if (c == '\\' && rest.len > 1)
			i += !!strchr("\\" ESCAPED, rest.at[1]);
		else if (c == '$' && rest.len > 1 && strchr("$({", rest.at[1]))
			depth = s.at[++i] != '$';
		opens_word = gap;
	}
	return i;
}

struct span next_word(struct span *rest, enum dialect dialect)
{
	struct span word;

	while (rest->len && (rest->at[0] == '|' || gap_length(*rest)))
		*rest = span_from(*rest, gap_length(*rest) ?: 1);
	word = (struct span){ rest->at, find_sign(*rest, " |", dialect) };
	*rest = span_from(*rest, word.len);
	return word;
}

static bool is_quoted(struct span word, enum dialect dialect)
{
	return dialect != MAKEFILE && word.len > 2 &&
	       quoted_length(word) == word.len;
}

struct span word_name(struct span word, enum dialect dialect, struct buffer *to)
{
	size_t i, run;

	if (is_quoted(word, dialect))
		return (struct span){ word.at + 1, word.len - 2 };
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

/* In a depfile, this sees only "$(", "${", and parts such as "%.c" or "*". */
static bool is_computed(struct span word, enum dialect dialect)
{
	bool any = dialect == MAKEFILE, bracket = false;
	size_t i;
	char c, next;

	for (i = 0; i < word.len; i++) {
		c = word.at[i];
		next = i + 1 < word.len ? word.at[i + 1] : '/';
		if (c == '$' && next == '$')
			i++;
		else if (c == '$' && (any || next == '(' || next == '{'))
			return true;
		else if ((c == '%' || c == '*') &&
			 (any || ((!i || word.at[i - 1] == '/') &&
				  strchr("./", next))))
			return true;
		else if (any && (c == '?' || (c == ']' && bracket)))
			return true;
		bracket |= c == '[';
	}
	return any &&
	       (word.at[0] == '~' || (span_starts(word, "-l") && word.len > 2));
}

enum doubt word_doubt(struct span word, enum dialect dialect)
{
	char last = word.at[word.len - 1];

	if (is_quoted(word, dialect))
		return DOUBT_NONE;
	if (is_computed(word, dialect))
		return DOUBT_COMPUTED;
	if (word.at[0] == '"' || (word.at[0] == '\'' && dialect == MAKEFILE) ||
	    (last == '\'' && dialect != MAKEFILE))
		return DOUBT_QUOTE;
	if (last == ')' && !span_has(word, '('))
		return DOUBT_ARCHIVE;
	if (last == ':' && (word.len == 1 || word.at[word.len - 2] != '\\'))
		return DOUBT_COLON;
	return last == '\\' && dialect == MAKEFILE ? DOUBT_ESCAPE : DOUBT_NONE;
}

bool is_special(struct span word)
{
	return word.len > 2 && word.at[0] == '.' && word.at[2] >= 'A' &&
	       word.at[2] <= 'Z' &&
	       span_among(
		       span_from(word, 1),
		       "PHONY SUFFIXES DEFAULT PRECIOUS INTERMEDIATE NOTINTERMEDIATE SECONDARY SECONDEXPANSION DELETE_ON_ERROR IGNORE LOW_RESOLUTION_TIME SILENT EXPORT_ALL_VARIABLES NOTPARALLEL ONESHELL POSIX WAIT NOEXPORT MAKE");
}
