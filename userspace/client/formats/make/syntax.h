/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Make's lines and words. */
#ifndef CLIENT_SYNTAX_H
#define CLIENT_SYNTAX_H

#include "base/buffer.h"

enum statement_kind {
	STATEMENT_NONE, /* an empty line, or a comment */
	STATEMENT_RULE,
	STATEMENT_RECIPE,
	STATEMENT_ASSIGNMENT, /* or another line that has no bearing on rules */
	STATEMENT_COMPUTED, /* an include, a conditional or a function */
	STATEMENT_INVALID,
};

/* All zero is the start of a file. */
struct statement {
	enum statement_kind kind;
	struct span targets, colon, prerequisites; /* of a rule */
	bool in_rule; /* a recipe may follow */
	uint64_t defines; /* that are open */
};

/* Whether the next line belongs to this one. */
bool is_continued(struct span line);

/* Moves @s on to @line, which is joined with those that continue it. */
void parse_statement(struct statement *s, struct span line);

/* Takes a word off @rest, as it is written. It is empty if none is left. */
struct span next_word(struct span *rest);

/* The name that a word stands for. It lives in @to. */
struct span word_name(struct span word, struct buffer *to);

/* Whether only make could tell: the word has a variable, a '%' or a '*'. */
bool is_computed(struct span word);

/* Whether it is an instruction to make, such as .PHONY, and no file. */
bool is_special(struct span word);

#endif /* CLIENT_SYNTAX_H */
