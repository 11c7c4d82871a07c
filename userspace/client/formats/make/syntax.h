/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The lines of makefiles and depfiles. */
#ifndef CLIENT_SYNTAX_H
#define CLIENT_SYNTAX_H

#include "formats/make/word.h"

enum statement_kind {
	STATEMENT_NONE, /* an empty line, or a comment */
	STATEMENT_RULE,
	STATEMENT_RECIPE,
	STATEMENT_ASSIGNMENT, /* or another line that has no bearing on rules */
	STATEMENT_COMPUTED, /* an include, a conditional or a function */
	STATEMENT_INVALID,
};

/* All zero is the start of a makefile. */
struct statement {
	enum dialect dialect;
	enum statement_kind kind;
	struct span targets, prerequisites; /* of a rule */
	bool assigns; /* the rule sets a variable for its targets */
	enum doubt doubt;
	struct span doubted; /* the part of the line that @doubt is about */

	bool in_rule; /* a recipe may follow */
	char recipe_prefix; /* 0 for a tab */
	uint64_t defines; /* that are open */
};

/* Whether the next line belongs to this one. */
bool is_continued(struct span line);

/* Moves @s on to @line, which is joined with those that continue it. */
void parse_statement(struct statement *s, struct span line);

#endif /* CLIENT_SYNTAX_H */
