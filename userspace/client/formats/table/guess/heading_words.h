/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What people call the two ends of an edge. */
#ifndef CLIENT_HEADING_WORDS_H
#define CLIENT_HEADING_WORDS_H

#include "formats/table/rows/sample.h"

/* The column of row numbers that pandas and R write. */
#define INDEX_HEADING \
	"^(#?|[^a-z]*(index|unnamed[^a-z]*0|(row|edge)([^a-z]*id)?)[^a-z0-9]*)$"

/* A column that plainly holds no nodes. */
#define ATTRIBUTE_HEADING \
	"^[^a-z]*(weight|value|count|cost|distance|length|capacity|score|rating|time(.?stamp)?|date|type|kind|label)[^a-z0-9]*$"

enum role {
	SOURCE, /* "from" */
	TARGET, /* "to" */
	OWN, /* "id": the node that the row is about */
	TAIL, /* "caller": likely the source */
	HEAD, /* "callee": likely the target */
	EITHER, /* "parent": one of the two ends */
	NO_ROLE,
};

/* @weak accepts headings that are common names of nodes too, such as "node1". */
enum role heading_role(struct span heading, bool weak);

enum match {
	MATCH_NONE,
	MATCH_UNCLEAR, /* "callee, caller": two ends, and the left one is taken first */
	MATCH_LIKELY, /* "caller, callee": the left one sounds like the source */
	MATCH_CERTAIN, /* "Target, Source" */
};

/* Looks for the two among the cells of @row, and sets @columns if they are. */
enum match match_headings(const struct sample *s, const struct row *row,
			  uint32_t columns[2]);

#endif /* CLIENT_HEADING_WORDS_H */
