// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Graphviz's escapes, records and tags. */
#include "formats/dot/label.h"
#include "graph/names.h"
#include "input/tokens.h"

static const char *const entities[][2] = {
	{ "&amp;", "&" },
	{ "&lt;", "<" },
	{ "&gt;", ">" },
	{ "&quot;", "\"" },
};

/* Takes a piece off @rest, and returns what is drawn for it; "\n" ends a line. */
static struct span take(struct span *rest, enum label_kind kind,
			struct span name)
{
	struct span s = *rest;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(entities); i++) {
		if (span_starts(s, entities[i][0])) {
			*rest = span_from(s, strlen(entities[i][0]));
			return span_of(entities[i][1]);
		}
	}
	if (kind != LABEL_PLAIN && s.at[0] == '<') {
		*rest = skip_past(s, ">");
		return span_of(kind == LABEL_HTML && (span_starts(s, "<br") ||
						      span_starts(s, "</td")) ?
				       "\n" :
				       "");
	}
	if (kind != LABEL_HTML && s.at[0] == '\\' && s.len > 1) {
		*rest = span_from(s, 2);
		if (strchr("nlr", s.at[1]))
			return span_of("\n");
		return s.at[1] == 'N' ? name : (struct span){ s.at + 1, 1 };
	}
	*rest = span_from(s, 1);
	if (kind == LABEL_RECORD && strchr("{|}", s.at[0]))
		return span_of("\n");
	return (struct span){ s.at, 1 };
}

struct span label_text(struct span label, enum label_kind kind,
		       struct span name, struct buffer *to)
{
	struct span piece;

	for (to->len = 0; label.len && to->len <= MAX_NAME_BYTES;) {
		piece = take(&label, kind, name);
		if (span_is(piece, "\n") && to->len)
			break;
		if (to->len || skip_space(piece).len)
			buffer_append(to, piece);
	}
	return span_trim(buffer_span(to));
}
