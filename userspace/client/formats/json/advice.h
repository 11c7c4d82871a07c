/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* Recognising JSON that swmark does not read, and a jq command to convert it. */
#ifndef CLIENT_ADVICE_H
#define CLIENT_ADVICE_H

#include "formats/json/parse.h"

struct survey;

struct survey *survey_new(void);
void survey_free(struct survey *s);

/* Takes each value of the file. */
void survey_visit(struct survey *s, const struct value *v);

/*
 * If the file has a known shape, returns what to call it, and fills @filter.
 * *@slurp says whether that needs jq's -s. Otherwise returns NULL, since a
 * filter that guesses may give a wrong graph.
 */
const char *survey_advice(struct survey *s, struct buffer *filter, bool *slurp);

#endif /* CLIENT_ADVICE_H */
