// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Recognising foreign formats by their openings. */
#include "formats/foreign.h"
#include "input/tokens.h"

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

const char *foreign_format(struct span s)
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
