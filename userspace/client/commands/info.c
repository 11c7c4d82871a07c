// SPDX-License-Identifier: GPL-2.0 OR MIT
/* swmark info */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/escape.h"
#include "base/memory.h"
#include "base/report.h"
#include "commands/backend.h"
#include "commands/commands.h"

static const char *json_bool(bool value)
{
	return value ? "true" : "false";
}

static void print_json(const struct swmark_ioc_info *info,
		       const struct swmark_marker_info *markers, bool local)
{
	const struct swmark_marker_info *m;

	printf("{\"version\": \"%s\", \"backend\": \"%s\", \"abi_version\": %u",
	       swmark_version(), backend_name(local), info->abi_version);
	printf(", \"max_nodes\": %u, \"max_edges\": %u, \"slice_steps\": %u",
	       info->max_nodes, info->max_edges, info->slice_steps);
	printf(", \"pool_nodes\": %u, \"pool_edges\": %u", info->pool_nodes,
	       info->pool_edges);
	printf(", \"pool_bytes\": %" PRIu64 ", \"free_bytes\": %" PRIu64
	       ", \"largest_free_bytes\": %" PRIu64 ", \"markers\": [",
	       (uint64_t)info->pool_bytes, (uint64_t)info->free_bytes,
	       (uint64_t)info->largest_free_bytes);
	for (m = markers; m < markers + info->nr_markers; m++) {
		printf("%s{\"name\": ", m == markers ? "" : ", ");
		put_json(stdout, span_of(m->name));
		printf(", \"default\": %s, \"binary\": %s, \"acyclic\": %s, \"state_bits\": %u}",
		       json_bool(m->id == info->default_marker),
		       json_bool(m->needs & SWMARK_NEEDS_BINARY),
		       json_bool(m->needs & SWMARK_NEEDS_ACYCLIC),
		       m->state_bits);
	}
	puts("]}");
}

static void print_text(const struct swmark_ioc_info *info,
		       const struct swmark_marker_info *markers, bool local)
{
	const struct swmark_marker_info *m;

	printf("backend  %s, ABI %u\n", backend_name(local), info->abi_version);
	printf("limits   %u nodes and %u edges a graph, %u steps a slice\n",
	       info->max_nodes, info->max_edges, info->slice_steps);
	if (!local) {
		printf("pool     %" PRIu64 " bytes, from nodes=%u edges=%u\n",
		       (uint64_t)info->pool_bytes, info->pool_nodes,
		       info->pool_edges);
		printf("free     %" PRIu64 " bytes, %" PRIu64 " in one piece\n",
		       (uint64_t)info->free_bytes,
		       (uint64_t)info->largest_free_bytes);
	}
	puts("\nmarker   bits a node  graphs");
	for (m = markers; m < markers + info->nr_markers; m++)
		printf("%-8s %11u  %s%s%s\n", m->name, 1 + m->state_bits,
		       m->needs & SWMARK_NEEDS_BINARY ? "binary" : "any",
		       m->needs & SWMARK_NEEDS_ACYCLIC ? ", no cycle" : "",
		       m->id == info->default_marker ? " (default)" : "");
}

int info_command(const struct options *o)
{
	struct swmark *sw = backend_open(o->local);
	struct swmark_marker_info *markers = NULL;
	struct swmark_ioc_info info;
	uint32_t i;
	int err;

	if (!sw)
		return EXIT_FAILURE;
	err = swmark_info(sw, &info, sizeof(info));
	if (!err)
		markers = xcalloc(info.nr_markers, sizeof(*markers));
	for (i = 0; !err && i < info.nr_markers; i++)
		err = swmark_get_marker(sw, i, &markers[i], sizeof(*markers));

	if (err)
		fail("%s", swmark_error(sw));
	else if (o->json)
		print_json(&info, markers, o->local);
	else
		print_text(&info, markers, o->local);
	free(markers);
	swmark_close(sw);
	return err ? EXIT_FAILURE : EXIT_SUCCESS;
}
