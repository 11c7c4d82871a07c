// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The library's functions on dynamic graphs. */
#include <errno.h>

#include "explain.h"

int swmark_create(struct swmark *sw, uint32_t nodes, uint32_t edges)
{
	struct swmark_ioc_create arg = { .nodes = nodes, .edges = edges };
	int err;

	err = swm_call(sw, SWMARK_IOC_CREATE, &arg);
	return swm_finish(sw, SWMARK_IOC_CREATE, err, &arg.fault);
}

int swmark_apply(struct swmark *sw, struct swmark_change *changes,
		 uint32_t *nr_changes, struct swmark_usage *usage)
{
	struct swmark_ioc_apply arg = {
		.nr_changes = *nr_changes,
		.changes = (uintptr_t)changes,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_APPLY, &arg);
	/* A failed call has made fewer than all, unless it never read the count. */
	if (err && arg.nr_changes == *nr_changes)
		arg.nr_changes = 0;
	*nr_changes = arg.nr_changes;
	if (usage)
		*usage = arg.usage;
	swm_finish(sw, SWMARK_IOC_APPLY, err, NULL);
	swm_explain_change(sw, changes, arg.nr_changes, err);
	return err;
}

int swmark_edges(struct swmark *sw, uint32_t node, uint32_t after,
		 struct swmark_node *edges, uint32_t *nr_edges)
{
	struct swmark_ioc_edges arg = {
		.node = node,
		.after = after,
		.nr_edges = *nr_edges,
		.edges = (uintptr_t)edges,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_EDGES, &arg);
	*nr_edges = err ? 0 : arg.nr_edges;
	return swm_finish(sw, SWMARK_IOC_EDGES, err, NULL);
}

int swmark_collect(struct swmark *sw, uint64_t max_steps,
		   struct swmark_node *dead, uint32_t room,
		   struct swmark_collected *result)
{
	struct swmark_ioc_collect arg = {
		.room = room,
		.dead = (uintptr_t)dead,
		.max_steps = max_steps,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_COLLECT, &arg);
	*result = arg.result;
	return swm_finish(sw, SWMARK_IOC_COLLECT, err, NULL);
}

int swmark_path(struct swmark *sw, uint32_t from, uint32_t to,
		uint64_t max_steps, struct swmark_node *path, uint32_t *length)
{
	struct swmark_ioc_path arg = {
		.from = from,
		.to = to,
		.length = path ? *length : 0,
		.path = (uintptr_t)path,
		.max_steps = max_steps,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_PATH, &arg);
	*length = err ? 0 : arg.length;
	return swm_finish(sw, SWMARK_IOC_PATH, err, NULL);
}
