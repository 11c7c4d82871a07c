// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Recognising foreign formats by their openings. */
#include "formats/foreign.h"
#include "input/tokens.h"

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
	if (is_gml(s))
		return "GML";
	line = span_line(&s);
	word = span_word(&line);
	if (span_among(word, "<?xml <gexf <gexf>"))
		return "GEXF, or other XML than GraphML";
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
