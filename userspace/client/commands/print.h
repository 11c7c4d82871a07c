/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The answer of swmark mark. */
#ifndef CLIENT_PRINT_H
#define CLIENT_PRINT_H

#include "libswmark.h"
#include "question/question.h"

struct answer {
	const char *marker;
	struct swmark_result result; /* its count includes helper nodes */
	uint64_t *marks;
	uint64_t *without_stops; /* for PRINT_RETAINED */
	struct node_list path; /* for --why */
};

/* Prints the answer on standard output, and a summary on standard error. */
int print_answer(const struct options *o, const struct question *q,
		 const struct answer *a);

#endif /* CLIENT_PRINT_H */
