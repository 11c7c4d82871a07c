/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* A graph with its roots and stop nodes, as the command line names them. */
#ifndef CLIENT_QUESTION_H
#define CLIENT_QUESTION_H

#include "formats/formats.h"
#include "question/request.h"

struct node_list {
	uint32_t *at;
	size_t count, room;
};

void node_list_add(struct node_list *list, uint32_t node);

struct question {
	struct graph graph;
	const struct format *format;
	struct node_list roots, stops;
	struct node_list goals; /* of --why; several if they share a label */
};

/* Free the question after a failure too. */
int question_read(struct question *q, const struct options *o);
void question_free(struct question *q);

#endif /* CLIENT_QUESTION_H */
