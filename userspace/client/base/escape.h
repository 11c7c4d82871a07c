/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Writing a name so that it stays a name. */
#ifndef CLIENT_ESCAPE_H
#define CLIENT_ESCAPE_H

#include <stdio.h>

#include "base/span.h"

/* For a terminal: control characters and stray bytes become \xNN. */
void put_visible(FILE *out, struct span name);

/* For a pipe: as it is, but for a line break, which becomes \x0a. */
void put_one_line(FILE *out, struct span name);

/* These add the quotes. Different names give different DOT identifiers. */
void put_json(FILE *out, struct span name);
void put_dot_id(FILE *out, struct span name);

/* Undoes put_dot_id() in place, once DOT's quoting is off. Returns the length. */
size_t unescape_dot_id(char *id, size_t len);

/* A quoted DOT label that is drawn as put_visible() would print @name. */
void put_dot_label(FILE *out, struct span name);

/* Whether Graphviz would draw put_dot_id() otherwise than that. */
bool needs_dot_label(struct span name);

#endif /* CLIENT_ESCAPE_H */
