// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <ctype.h>

#include "formats/detect.h"

#define PEEK_BYTES (256U << 10)
#define MAX_TITLE_LINES 4

static struct span skip_space(struct span s)
{
	while (s.len && isspace((uint8_t)s.at[0]))
		s = span_from(s, 1);
	return s;
}

static struct span skip_past(struct span s, const char *end)
{
	const char *at = memmem(s.at, s.len, end, strlen(end));

	return span_from(s, at ? at - s.at + strlen(end) : s.len);
}

static struct span skip_comments(struct span s)
{
	for (;;) {
		s = skip_space(s);
		if (span_starts(s, "/*"))
			s = skip_past(span_from(s, 2), "*/");
		else if (span_starts(s, "//") || span_starts(s, "#"))
			s = skip_past(s, "\n");
		else
			return s;
	}
}

/* Takes a word, a quoted string or a single sign off @rest. */
static struct span token(struct span *rest)
{
	struct span s = skip_comments(*rest);
	size_t len = 0;

	if (span_starts(s, "\"")) {
		for (len = 1; len < s.len && s.at[len] != '"'; len++)
			len += s.at[len] == '\\';
		len++;
	} else {
		while (len < s.len &&
		       (isalnum((uint8_t)s.at[len]) || s.at[len] & 0x80 ||
			strchr("_.-", s.at[len])))
			len++;
	}
	len = len ?: 1;
	if (len > s.len)
		len = s.len;
	*rest = span_from(s, len);
	return (struct span){ s.at, len };
}

static bool is_dot(struct span s)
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

static bool is_mtx(struct span s)
{
	s = skip_space(s);
	return span_starts(s, "%%MatrixMarket") ||
	       span_starts(s, "%MatrixMarket");
}

static bool is_dimacs(struct span s)
{
	struct span line, word;
	uint64_t number;

	while (s.len) {
		line = span_line(&s);
		word = span_word(&line);
		if (!word.len || span_starts(word, "c") ||
		    span_starts(word, "#") || span_starts(word, "%"))
			continue;
		return span_is(word, "p") &&
		       span_among(
			       span_word(&line),
			       "sp max min asn mat edge edges col tw td ds cep cnf wcnf") &&
		       span_number(span_word(&line), &number) &&
		       span_number(span_word(&line), &number);
	}
	return false;
}

static bool is_json(struct span s)
{
	struct span first = token(&s), second = token(&s);

	if (span_is(first, "{"))
		return span_starts(second, "\"") && span_is(token(&s), ":");
	return span_is(first, "[") &&
	       (span_among(second, "[ {") || span_starts(second, "\""));
}

static bool is_gml(struct span s)
{
	struct span word = token(&s);

	while (span_among(word, "creator version")) {
		token(&s);
		word = token(&s);
	}
	return span_is(word, "graph") && span_is(token(&s), "[");
}

/* Formats whose lines would pass for edges, and give nonsense. */
static const char *foreign_format(struct span s)
{
	struct span line, word;

	s = skip_space(s);
	while (span_starts(s, "%"))
		s = skip_space(skip_past(s, "\n"));
	if (is_json(s))
		return "JSON";
	if (is_gml(s))
		return "GML";
	line = span_line(&s);
	word = span_word(&line);
	if (span_among(word, "<?xml <graphml <graphml> <gexf <gexf>"))
		return "XML, such as GraphML or GEXF";
	if (span_among(word, "<!doctype <html <html>"))
		return "a web page";
	if (span_among(word, "*vertices *network"))
		return "a Pajek network";
	if (span_starts(word, "nodedef>"))
		return "GDF";
	if (span_is(word, "version") &&
	    memmem(line.at, line.len, "git-lfs", strlen("git-lfs")))
		return "a Git LFS pointer";
	return NULL;
}

/* Takes the last extension off @name. */
static struct span extension(struct span *name)
{
	const char *dot = memrchr(name->at, '.', name->len);
	struct span found = span_from(*name, dot ? dot + 1 - name->at : 0);

	name->len = dot ? dot - name->at : 0;
	return dot ? found : span_of("");
}

static enum format format_of_name(const char *path)
{
	struct span name = span_of(basename(path));
	struct span ending = extension(&name);

	if (span_among(ending, "gz xz zst"))
		ending = extension(&name);
	if (span_among(ending, "el wel edges edgelist"))
		return FORMAT_EDGES;
	if (span_among(ending, "adj adjlist"))
		return FORMAT_ADJACENCY;
	if (span_is(ending, "mtx"))
		return FORMAT_MTX;
	if (span_among(ending, "gr dimacs"))
		return FORMAT_DIMACS;
	if (span_among(ending, "dot gv"))
		return FORMAT_DOT;
	return FORMAT_UNKNOWN;
}

static enum format format_of_opening(struct span s)
{
	if (is_mtx(s))
		return FORMAT_MTX;
	if (is_dimacs(s))
		return FORMAT_DIMACS;
	return is_dot(s) ? FORMAT_DOT : FORMAT_UNKNOWN;
}

int detect_format(struct text *t, enum format *format)
{
	struct span start, rest;
	const char *foreign;
	enum format found;
	uint64_t title;

	if (text_peek(t, &start, PEEK_BYTES) < 0)
		return -1;
	for (rest = start, title = 0; title <= MAX_TITLE_LINES; title++) {
		found = format_of_opening(rest);
		if (found && (!*format || found == *format)) {
			*format = found;
			if (title)
				warn_at(t->stream.name, t->line,
					"passed over as a title");
			return text_skip(t, title);
		}
		span_line(&rest);
	}
	if (*format)
		return 0;
	foreign = foreign_format(start);
	if (foreign)
		return fail_at(
			t->stream.name, 0,
			"this looks like %s, which swmark does not read: export the graph as an edge list or DOT, or name its format with --format",
			foreign);
	*format = format_of_name(t->stream.name);
	return 0;
}
