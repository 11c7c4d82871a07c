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

/* These pieces are told from text by their addresses. */
static const char line_end[] = "\n", field_end[] = "|";

static struct span take_tag(struct span *rest, enum label_kind kind)
{
	struct span s = *rest;

	*rest = skip_past(s, ">");
	if (kind != LABEL_HTML)
		return span_of("");
	/* A line in a style of its own is a title, as in "<b>app</b><br/>". */
	if (span_starts(s, "</td") ||
	    (span_starts(s, "</") && span_starts(*rest, "<br")))
		return span_of(field_end);
	return span_of(span_starts(s, "<br") ? line_end : "");
}

/* Takes a piece off @rest, and returns what is drawn for it. */
static struct span take(struct span *rest, enum label_kind kind,
			struct span name)
{
	struct span s = *rest;
	size_t i;

	for (i = 0; s.at[0] == '&' && i < ARRAY_SIZE(entities); i++) {
		if (span_starts(s, entities[i][0])) {
			*rest = span_from(s, strlen(entities[i][0]));
			return span_of(entities[i][1]);
		}
	}
	if (kind != LABEL_PLAIN && s.at[0] == '<')
		return take_tag(rest, kind);
	if (kind != LABEL_HTML && s.at[0] == '\\' && s.len > 1) {
		*rest = span_from(s, 2);
		/* CMake puts a target's aliases below it, in parentheses. */
		if (s.at[1] == 'n' && span_starts(*rest, "("))
			return span_of(field_end);
		if (strchr("nlr", s.at[1]))
			return span_of(line_end);
		if (s.at[1] == 'N')
			return name;
		s = span_from(s, 1);
	} else {
		*rest = span_from(s, 1);
		if (kind == LABEL_RECORD && strchr("{|}", s.at[0]))
			return span_of(field_end);
	}
	return s.at[0] == '\n' ? span_of(line_end) : (struct span){ s.at, 1 };
}

/* Whether more is drawn before the field ends. */
static bool goes_on(struct span rest, enum label_kind kind, struct span name)
{
	struct span piece;

	while (rest.len) {
		piece = take(&rest, kind, name);
		if (piece.at == field_end)
			break;
		if (piece.at == name.at || skip_space(piece).len)
			return true;
	}
	return false;
}

struct span label_text(struct span label, enum label_kind kind,
		       struct span name, struct buffer *to, bool *cut)
{
	struct span piece = span_of(""), text;

	for (to->len = 0; label.len && to->len <= MAX_NAME_BYTES;) {
		piece = take(&label, kind, name);
		if (piece.at == line_end || piece.at == field_end) {
			if (to->len)
				break;
		} else if (to->len || skip_space(piece).len) {
			buffer_append(to, piece);
		}
	}
	text = span_trim(buffer_span(to));
	*cut = piece.at == line_end && !span_equal(text, name) &&
	       goes_on(label, kind, name);
	return text;
}
