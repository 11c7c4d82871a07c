// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "registry.h"

static const struct swm_marker *const markers[SWM_NR_MARKERS + 1] = {
	[SWMARK_MARKER_TAGGED] = &swm_tagged,
	[SWMARK_MARKER_COUNTER] = &swm_counter,
	[SWMARK_MARKER_ROTATE] = &swm_rotate,
	[SWMARK_MARKER_CLASSIC] = &swm_classic,
	[SWMARK_MARKER_ACYCLIC] = &swm_acyclic,
	[SWMARK_MARKER_HYBRID] = &swm_hybrid,
	[SWMARK_MARKER_LANES] = &swm_lanes,
};

/* The number of the marker that @id stands for. */
u32 swm_marker_id(u32 id)
{
	return id == SWMARK_MARKER_DEFAULT ? SWM_DEFAULT_MARKER : id;
}

/* The marker that @id stands for, or NULL. */
const struct swm_marker *swm_marker_find(u32 id)
{
	u32 i;

	/* A search, so that no number from userspace is ever an index. */
	for (i = 1; i <= SWM_NR_MARKERS; i++)
		if (i == swm_marker_id(id))
			return markers[i];
	return NULL;
}

void swm_marker_describe(u32 id, struct swmark_marker_info *info)
{
	const struct swm_marker *marker = swm_marker_find(id);
	u32 i;

	*info = (struct swmark_marker_info){ .id = id };
	info->state_bits = marker->state_bits;
	if (marker->binary)
		info->needs |= SWMARK_NEEDS_BINARY;
	if (marker->acyclic)
		info->needs |= SWMARK_NEEDS_ACYCLIC;
	for (i = 0; i < sizeof(info->name) - 1 && marker->name[i]; i++)
		info->name[i] = marker->name[i];
}
