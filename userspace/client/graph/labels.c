// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Keeping labels, and making them the names. */
#include <stdlib.h>

#include "base/memory.h"
#include "graph/labels.h"

void labels_free(struct labels *l)
{
	free(l->pairs.at);
	dictionary_free(&l->texts);
	free(l->first);
	free(l->next);
}

void labels_add(struct labels *l, struct span name, struct span label)
{
	buffer_push(&l->pairs, name);
	buffer_push(&l->pairs, label);
}

bool labels_owner(const struct labels *l, struct span label, struct span *name)
{
	struct span rest = buffer_span(&l->pairs);

	while (rest.len) {
		*name = buffer_next(&rest);
		if (span_equal(buffer_next(&rest), label))
			return true;
	}
	return false;
}

bool labels_conflict(const struct labels *l, struct span *name,
		     struct span both[2])
{
	struct span rest = buffer_span(&l->pairs), *firsts = NULL;
	struct dictionary names;
	uint32_t known, number;
	bool found = false;
	size_t room = 0;

	dictionary_init(&names, 0);
	while (rest.len && !found) {
		*name = buffer_next(&rest);
		both[1] = buffer_next(&rest);
		known = names.count;
		number = dictionary_intern(&names, *name);
		firsts = xgrow(firsts, &room, names.count, sizeof(*firsts));
		if (number == known)
			firsts[number] = both[1];
		both[0] = firsts[number];
		found = !span_equal(both[0], both[1]);
	}
	dictionary_free(&names);
	free(firsts);
	return found;
}

/* Returns each node's number in l->texts. A node without a label has its name. */
static uint32_t *number_texts(struct labels *l, const struct names *names)
{
	uint32_t nodes = names_count(names), node;
	uint32_t *numbers = xcalloc(nodes, sizeof(*numbers));
	const char **labels = xcalloc(nodes, sizeof(*labels));
	struct span rest = buffer_span(&l->pairs), name, label;
	struct name_buffer buffer;

	while (rest.len) {
		name = buffer_next(&rest);
		label = buffer_next(&rest);
		if (names_find(names, name, &node))
			labels[node] = label.at;
	}
	dictionary_init(&l->texts, 0);
	for (node = 0; node < nodes; node++) {
		label = labels[node] ? span_of(labels[node]) :
				       names_get(names, node, &buffer);
		dictionary_add(&l->texts, label, &numbers[node]);
	}
	dictionary_flush(&l->texts);
	free(labels);
	return numbers;
}

/* Adds "label (name)", with the name again for as long as that is taken. */
static void add_shared(const struct labels *l, struct names *to,
		       struct span label, struct span name)
{
	struct buffer text = { 0 };

	dictionary_flush(&to->others);
	buffer_append(&text, label);
	do {
		buffer_append(&text, span_of(" ("));
		buffer_append(&text, name);
		buffer_append(&text, span_of(")"));
	} while (dictionary_has(&l->texts, buffer_span(&text)) ||
		 dictionary_has(&to->others, buffer_span(&text)));
	names_add(to, buffer_span(&text), NULL);
	free(text.at);
}

uint32_t labels_apply(struct labels *l, struct names *names)
{
	uint32_t nodes = names_count(names), shared = NO_NODE, node;
	uint32_t *numbers = number_texts(l, names);
	struct names old = *names;
	struct name_buffer buffer;
	struct span label;

	l->first = xcalloc(l->texts.count, sizeof(*l->first));
	l->next = xcalloc(nodes, sizeof(*l->next));
	memset(l->first, 0xff, l->texts.count * sizeof(*l->first));
	for (node = nodes; node--;) {
		l->next[node] = l->first[numbers[node]];
		l->first[numbers[node]] = node;
		if (l->next[node] != NO_NODE)
			shared = node;
	}

	/* With no name in the bitmap, nodes are numbered as they are added. */
	names_init(names);
	names->limit = 0;
	for (node = 0; node < nodes; node++) {
		label = dictionary_get(&l->texts, numbers[node]);
		if (l->next[l->first[numbers[node]]] == NO_NODE)
			names_add(names, label, NULL);
		else
			add_shared(l, names, label,
				   names_get(&old, node, &buffer));
	}
	names_seal(names);
	names_free(&old);
	free(numbers);
	return shared;
}

uint32_t labels_first(const struct labels *l, struct span label)
{
	uint32_t number;

	if (!l->first || !dictionary_find(&l->texts, label, &number))
		return NO_NODE;
	return l->first[number];
}
