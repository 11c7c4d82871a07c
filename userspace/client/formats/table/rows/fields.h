/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Cutting a row of an edge list or an adjacency list into its fields. */
#ifndef CLIENT_FIELDS_H
#define CLIENT_FIELDS_H

#include "formats/table/rows/box.h"

/* The separators that are not a single sign. */
#define BLANKS ' '
#define ARROW '>'

struct dialect {
	char separator; /* with a box, its bar */
	struct box box;
	bool colon; /* a row is "node: successors" */
	const char *comment; /* the user's prefix, or NULL for #, % and // */
	uint32_t naming; /* the glued_sign() bits that open names */
};

struct field {
	struct span text; /* without its quotes */
	bool quoted, escaped;
};

struct cursor {
	const struct dialect *dialect;
	struct span rest;
	uint32_t taken;
	bool done;
};

static inline struct cursor fields_of(const struct dialect *d, struct span row)
{
	return (struct cursor){ .dialect = d, .rest = row };
}

bool next_field(struct cursor *c, struct field *field);

/* Writes the text of an escaped field to @to, which has room for as much. */
struct span unescape(const struct dialect *d, struct span text, char *to);

/*
 * "#foo" may be a comment or a name. For text that opens like this, returns a
 * bit that stands for the sign, else 0.
 */
uint32_t glued_sign(struct span text);

/* Rules and the count of rows are comments too. */
bool is_comment(const struct dialect *d, struct span line);

/*
 * Whether a quoted field is open at the end of @line, given whether one was at
 * its start. A @separator of 0 is any of the usual ones.
 */
bool quote_is_open(struct span line, char separator, bool open);

/* The length of "node" in "node: successors", or 0. */
size_t colon_head(struct span row);

/* Whether @text is a number such as -1, 0.5, 0,5 or 1e-3, and a whole one. */
bool is_numeric(struct span text);
bool is_integer(struct span text);

#endif /* CLIENT_FIELDS_H */
