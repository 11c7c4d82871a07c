// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * This follows just enough of the grammar to size the operands of each edge
 * statement. It may count too much, and leaves syntax errors to libcgraph.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "base/memory.h"
#include "formats/dot/cost.h"

/* A file may make this many nodes and edges, and a few more for each word. */
#define FREE_OBJECTS 1000000
#define OBJECTS_A_WORD 4

/* The unit of work is setting one attribute, or comparing 1 KiB of its value. */
#define OBJECT_WORK 16
#define BYTES_A_UNIT 1024

/* Each is a few times what libcgraph takes in a file with many attributes. */
#define FREE_BYTES (64U << 20)
#define WORD_BYTES 1024
#define EDGE_BYTES 384

void cost_init(struct cost *c)
{
	*c = (struct cost){ 0 };
	dictionary_init(&c->names, 0);
}

void cost_free(struct cost *c)
{
	dictionary_free(&c->names);
	free(c->sizes);
}

static const char *charge(struct cost *c, uint64_t objects, uint64_t each)
{
	c->work += objects * each;
	if (c->work / OBJECT_WORK <= FREE_OBJECTS + OBJECTS_A_WORD * c->words)
		return NULL;
	return "groups of nodes multiply out to more edges and attributes than DOT's limit of 1000000: put one node between two large groups, or write an edge list";
}

/* Adds a node, or the @nodes of a subgraph, to the current statement. */
static const char *add_operand(struct cost *c, uint64_t nodes)
{
	struct scope *s = &c->scopes[c->depth];
	uint64_t made;

	if (s->joint != ',') {
		s->tails = s->joint ? s->heads : 0;
		s->heads = 0;
	}
	if (!s->joint)
		s->objects = 0;
	s->joint = 0;
	s->heads += nodes;
	s->nodes += nodes;
	made = s->tails * nodes;
	c->edges += made;
	s->objects += made ?: nodes;
	/* libcgraph walks through the tails even if there are no heads. */
	return charge(c, made ?: MAX(s->tails, 1),
		      OBJECT_WORK + c->default_work);
}

static void name_next_scope(struct cost *c, struct span name)
{
	uint32_t known = c->names.count;

	c->next_name = dictionary_intern(&c->names, name) + 1;
	c->sizes = xgrow(c->sizes, &c->sizes_room, c->names.count,
			 sizeof(*c->sizes));
	if (c->names.count > known)
		c->sizes[known] = 0;
}

const char *cost_word(struct cost *c, struct span word, bool quoted)
{
	uint64_t long_work = word.len / BYTES_A_UNIT;
	bool naming = c->naming;
	char sign = c->sign;

	c->words++;
	c->sign = 0;
	c->naming = !quoted && span_is(word, "subgraph");
	if (sign == '=' && c->in_default)
		c->default_work = MAX(c->default_work, long_work);
	if (sign == '=' && c->in_list)
		return charge(c, c->scopes[c->depth].objects, 1 + long_work);
	if (naming)
		name_next_scope(c, word);
	if (naming || c->naming || c->in_list || sign == '=' || sign == ':')
		return NULL;
	c->in_default = !quoted &&
			(span_is(word, "node") || span_is(word, "edge"));
	return add_operand(c, 1);
}

static const char *open_scope(struct cost *c)
{
	if (c->depth == MAX_BRACES)
		return "subgraphs are nested deeper than the limit of 256";
	c->scopes[++c->depth] = (struct scope){ .name = c->next_name };
	c->next_name = 0;
	return NULL;
}

static const char *close_scope(struct cost *c)
{
	struct scope *s = &c->scopes[c->depth--];

	if (s->name) {
		c->sizes[s->name - 1] += s->nodes;
		/* The parent has counted the earlier ones. */
		s[-1].nodes -= c->sizes[s->name - 1] - s->nodes;
		s->nodes = c->sizes[s->name - 1];
	}
	return add_operand(c, s->nodes);
}

const char *cost_sign(struct cost *c, char sign)
{
	char last = c->sign;

	c->sign = sign;
	c->naming = false;
	if (sign == '[' || sign == ']')
		c->in_list = sign == '[';
	else if (sign == '{')
		return open_scope(c);
	else if (sign == '}' && c->depth)
		return close_scope(c);
	else if (sign == ',' && !c->in_list)
		c->scopes[c->depth].joint = ',';
	else if (last == '-' && (sign == '-' || sign == '>'))
		c->scopes[c->depth].joint = '-';
	return NULL;
}

uint64_t cost_allowance(const struct cost *c)
{
	return FREE_BYTES + WORD_BYTES * c->words + EDGE_BYTES * c->edges;
}
