// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The library's functions, but for those on dynamic graphs. Each builds an ioctl
 * and hands it to a backend.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "explain.h"
#include "version.h"

/* The size that struct swmark_query had in the first release. */
#define QUERY_SIZE_V1 (offsetof(struct swmark_query, flags) + sizeof(uint32_t))

const char *swmark_version(void)
{
	return SWM_VERSION;
}

/* Fills a caller's struct, which may be older or newer than ours. */
static void copy_out(void *to, size_t to_size, const void *from, size_t size)
{
	memset(to, 0, to_size);
	memcpy(to, from, to_size < size ? to_size : size);
}

int swmark_info(struct swmark *sw, struct swmark_ioc_info *info, size_t size)
{
	struct swmark_ioc_info arg = { 0 };
	int err;

	err = swm_call(sw, SWMARK_IOC_INFO, &arg);
	if (!err)
		copy_out(info, size, &arg, sizeof(arg));
	return swm_finish(sw, SWMARK_IOC_INFO, err, NULL);
}

int swmark_get_marker(struct swmark *sw, uint32_t index,
		      struct swmark_marker_info *marker, size_t size)
{
	struct swmark_marker_info *markers;
	struct swmark_ioc_info info;
	int err;

	err = swm_list_markers(sw, &info, &markers);
	if (!err && index >= info.nr_markers)
		err = -ENOENT;
	if (!err)
		copy_out(marker, size, &markers[index], sizeof(*markers));
	free(markers);
	return swm_finish(sw, SWMARK_IOC_INFO, err, NULL);
}

int swmark_find_marker(struct swmark *sw, const char *name,
		       struct swmark_marker_info *marker, size_t size)
{
	struct swmark_marker_info *markers;
	struct swmark_ioc_info info;
	uint32_t i;
	int err;

	err = swm_list_markers(sw, &info, &markers);
	for (i = 0; !err && i < info.nr_markers; i++)
		if (name ? !strcmp(markers[i].name, name) :
			   markers[i].id == info.default_marker)
			break;
	if (!err && i == info.nr_markers)
		err = -ENOENT;
	if (!err)
		copy_out(marker, size, &markers[i], sizeof(*markers));
	free(markers);
	return swm_finish(sw, SWMARK_IOC_INFO, err, NULL);
}

void swmark_expect_marker(struct swmark *sw, uint32_t marker)
{
	sw->marker = marker;
}

int swmark_load(struct swmark *sw, uint32_t nodes, uint32_t edges,
		const uint32_t *offsets, const uint32_t *slots)
{
	struct swmark_ioc_load arg = {
		.nodes = nodes,
		.edges = edges,
		.offsets = (uintptr_t)offsets,
		.slots = (uintptr_t)slots,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_LOAD, &arg);
	if (err != -EEXIST) {
		sw->nodes = nodes;
		sw->edges = edges;
	}
	return swm_finish(sw, SWMARK_IOC_LOAD, err, &arg.fault);
}

static int check_query(const struct swmark_query *query, size_t size)
{
	const char *bytes = (const char *)query;
	size_t i;

	if (size < QUERY_SIZE_V1)
		return -EINVAL;
	for (i = sizeof(*query); i < size; i++)
		if (bytes[i])
			return -E2BIG;
	return 0;
}

int swmark_mark(struct swmark *sw, const struct swmark_query *query,
		size_t query_size, struct swmark_result *result,
		size_t result_size)
{
	struct swmark_ioc_mark arg;
	struct swmark_query q;
	int err;

	sw->serial = 0;
	err = check_query(query, query_size);
	if (err)
		return swm_finish(sw, SWMARK_IOC_MARK, err, NULL);
	copy_out(&q, sizeof(q), query, query_size);
	arg = (struct swmark_ioc_mark){
		.flags = q.flags,
		.marker = q.marker,
		.nr_roots = q.nr_roots,
		.nr_stops = q.nr_stops,
		.roots = (uintptr_t)q.roots,
		.stops = (uintptr_t)q.stops,
		.bitmap = (uintptr_t)q.bitmap,
		.slice_ns = (uintptr_t)q.slice_ns,
		.bitmap_words = q.bitmap_words,
		.nr_slice_ns = q.nr_slice_ns,
	};
	sw->marker = q.marker;
	err = swm_call(sw, SWMARK_IOC_MARK, &arg);
	if (!err)
		sw->serial = arg.serial;
	if (!err && result)
		copy_out(result, result_size, &arg.result, sizeof(arg.result));
	return swm_finish(sw, SWMARK_IOC_MARK, err, &arg.fault);
}

uint64_t swmark_last_serial(const struct swmark *sw)
{
	return sw->serial;
}

int swmark_read(struct swmark *sw, uint32_t *nodes, uint32_t *edges,
		uint32_t *offsets, uint32_t *slots)
{
	struct swmark_ioc_read arg = {
		.nodes = offsets ? *nodes : 0,
		.edges = slots ? *edges : 0,
		.offsets = (uintptr_t)offsets,
		.slots = (uintptr_t)slots,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_READ, &arg);
	if (!err || err == -EOVERFLOW) {
		*nodes = arg.nodes;
		*edges = arg.edges;
	}
	return swm_finish(sw, SWMARK_IOC_READ, err, NULL);
}

int swmark_update(struct swmark *sw, const struct swmark_edit *edits,
		  uint32_t nr_edits)
{
	struct swmark_ioc_update arg = {
		.nr_edits = nr_edits,
		.edits = (uintptr_t)edits,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_UPDATE, &arg);
	return swm_finish(sw, SWMARK_IOC_UPDATE, err, &arg.fault);
}

static int sweep(struct swmark *sw, uint64_t serial, uint32_t *freed,
		 uint32_t *nr_freed)
{
	struct swmark_ioc_sweep arg = {
		.serial = serial,
		.nr_freed = freed ? *nr_freed : 0,
		.freed = (uintptr_t)freed,
	};
	int err;

	err = swm_call(sw, SWMARK_IOC_SWEEP, &arg);
	if (!err || err == -EOVERFLOW)
		*nr_freed = arg.nr_freed;
	return swm_finish(sw, SWMARK_IOC_SWEEP, err, NULL);
}

int swmark_sweep(struct swmark *sw, uint32_t *freed, uint32_t *nr_freed)
{
	return sweep(sw, 0, freed, nr_freed);
}

int swmark_sweep_serial(struct swmark *sw, uint64_t serial, uint32_t *freed,
			uint32_t *nr_freed)
{
	/* To the backend, 0 would mean any mark. */
	if (!serial)
		return swm_finish(sw, SWMARK_IOC_SWEEP, -ESTALE, NULL);
	return sweep(sw, serial, freed, nr_freed);
}

int swmark_unload(struct swmark *sw)
{
	struct swmark_ioc_unload arg = { 0 };
	int err;

	err = swm_call(sw, SWMARK_IOC_UNLOAD, &arg);
	return swm_finish(sw, SWMARK_IOC_UNLOAD, err, NULL);
}
