// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Recognising foreign formats by their openings. */
#include "base/pattern.h"
#include "formats/foreign.h"
#include "input/tokens.h"

#define SPACE "[[:space:]]"

static const char *const openings[][2] = {
	{ "^((creator|version)" SPACE "+(\"[^\"]*\"|[^[:space:]]+)" SPACE
	  "+)*graph" SPACE "*\\[",
	  "GML" },
	{ "^<(\\?xml|gexf)[[:space:]>]", "GEXF, or other XML than GraphML" },
	{ "^<(!doctype|html|table|tr)[[:space:]>]", "a web page" },
	{ "^\\*(vertices|network)" SPACE, "a Pajek network" },
	{ "^LEDA\\.GRAPH", "a LEDA graph" },
	{ "^nodedef>", "GDF" },
	{ "^version [^\n]*git-lfs", "a Git LFS pointer" },
};

const char *foreign_format(struct span s)
{
	size_t i;

	for (s = skip_space(s); span_starts(s, "%") || span_starts(s, "#");)
		s = skip_space(skip_past(s, "\n"));
	for (i = 0; i < ARRAY_SIZE(openings); i++)
		if (span_like(s, openings[i][0]))
			return openings[i][1];
	return NULL;
}
