// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Each name is looked up once, however many edges it has. */
#include <stdlib.h>

#include "base/memory.h"
#include "formats/make/rule.h"
#include "formats/make/word.h"

/* So few, as in "a.o a.d: ...", that the edges grow only with the file. */
#define FEW_TARGETS 4

void rule_free(struct rule *r)
{
	free(r->targets.names.at);
	free(r->prerequisites.names.at);
	free(r->keys);
}

void rule_add_name(struct name_list *list, struct span name)
{
	if (is_special(name))
		return;
	buffer_push(&list->names, name);
	list->count++;
}

const char *rule_commit(struct rule *r, struct graph *g)
{
	struct span targets = buffer_span(&r->targets.names);
	struct span rest = buffer_span(&r->prerequisites.names);
	uint64_t count = r->prerequisites.count, i;
	const char *passed = NULL;
	uint32_t target;

	if (r->targets.count > FEW_TARGETS)
		passed = graph_imply(g, r->targets.count * count,
				     r->targets.count + count);
	r->keys = xgrow(r->keys, &r->keys_room, count, sizeof(*r->keys));
	while (!passed && targets.len) {
		passed = graph_add_key(g, buffer_next(&targets), &target);
		for (i = 0; !passed && rest.len; i++)
			passed = graph_add_key(g, buffer_next(&rest),
					       &r->keys[i]);
		for (i = 0; !passed && i < count; i++)
			passed = graph_add_numbered(g, target, r->keys[i]);
	}
	r->targets.names.len = r->prerequisites.names.len = 0;
	r->targets.count = r->prerequisites.count = 0;
	return passed;
}
