/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * What a file will cost libcgraph, estimated from its tokens before the library
 * sees them. A few bytes of DOT can ask for any amount of work: "{ a b } -> { c
 * d }" makes an edge for each pair, and each attribute is set on each of them.
 */
#ifndef CLIENT_COST_H
#define CLIENT_COST_H

#include "graph/dictionary.h"

#define MAX_BRACES 256

/* The body of a graph or a subgraph, and its current statement. */
struct scope {
	uint64_t nodes; /* that the body names, with repeats */
	uint32_t name; /* its number in cost.names, plus 1; or 0 */
	uint64_t tails, heads; /* the sizes of the last two operands */
	uint64_t objects; /* the nodes or edges of the statement */
	char joint; /* before the next operand: ',', '-' for an edge, or 0 */
};

struct cost {
	uint64_t words, edges, work; /* so far */
	struct scope scopes[MAX_BRACES + 1];
	uint32_t depth;
	char sign; /* the last token, if it was a sign */
	bool in_list; /* of attributes */
	bool in_default; /* the statement opened with "node" or "edge" */
	uint64_t default_work; /* of copying the longest default to an object */
	bool naming; /* the last token was "subgraph" */
	uint32_t next_name; /* for the next scope */
	struct dictionary names; /* of subgraphs, which may be opened again */
	uint64_t *sizes; /* their nodes so far, by number */
	size_t sizes_room;
};

void cost_init(struct cost *c);
void cost_free(struct cost *c);

/* These take the next token. They return NULL, or the limit that it passes. */
const char *cost_word(struct cost *c, struct span word, bool quoted);
const char *cost_sign(struct cost *c, char sign);

/* The bytes that libcgraph may allocate for the tokens so far. */
uint64_t cost_allowance(const struct cost *c);

#endif /* CLIENT_COST_H */
