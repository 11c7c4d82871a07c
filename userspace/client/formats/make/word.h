/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The words of a rule, and the names that they stand for. */
#ifndef CLIENT_WORD_H
#define CLIENT_WORD_H

#include "base/buffer.h"

/*
 * A compiler escapes little more than blanks. So in the depfile that it writes,
 * a sign within a word is part of a name, whatever it would mean to make.
 */
enum dialect {
	MAKEFILE,
	LIKE_DEPFILE, /* to judge by its opening */
	DEPFILE, /* by its file name */
};

/* Why make might read something otherwise than swmark does. */
enum doubt {
	DOUBT_NONE,
	DOUBT_COMPUTED,
	DOUBT_SUFFIX_RULE,
	DOUBT_ARCHIVE,
	DOUBT_QUOTE,
	DOUBT_ESCAPE,
	DOUBT_COLON,
	DOUBT_TAKEN_AS_NAME,
	DOUBT_TAKEN_AS_ASSIGNMENT,
};

/* Whether @s opens with a blank or a continued line's break, or is empty. */
bool at_gap(struct span s);

/* The place of the first of the @signs that has its meaning, or s.len. */
size_t find_sign(struct span s, const char *signs, enum dialect dialect);

/* Takes a word off @rest, as it is written. It is empty if none is left. */
struct span next_word(struct span *rest, enum dialect dialect);

/* The name that a word stands for. It may live in @to. */
struct span word_name(struct span word, enum dialect dialect,
		      struct buffer *to);

enum doubt word_doubt(struct span word, enum dialect dialect);

/* Whether it is an instruction to make, such as .PHONY, and no file. */
bool is_special(struct span word);

#endif /* CLIENT_WORD_H */
