// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "explain.h"
#include "core/block.h"

const char *swmark_open_error(int err)
{
	switch (-err) {
	case ENOENT:
	case ENODEV:
	case ENXIO:
		return "the swmark module is not loaded: as root, run 'modprobe swmark' or 'insmod swmark.ko' (see Loading in docs/install.md)";
	case EACCES:
	case EPERM:
		return "permission denied for /dev/swmark: run as root or join the swmark group (see Permissions in docs/install.md)";
	default:
		return strerror(-err);
	}
}

static void __attribute__((format(printf, 2, 3)))
say(struct swmark *sw, const char *format, ...)
{
	size_t used = strlen(sw->error);
	va_list args;

	va_start(args, format);
	vsnprintf(sw->error + used, sizeof(sw->error) - used, format, args);
	va_end(args);
}

/* Names the insmod line for this graph and @extra bytes beside it. */
static void suggest_pool(struct swmark *sw, const struct swmark_ioc_info *info,
			 uint64_t extra)
{
	unsigned long long edges = sw->edges + extra / sizeof(uint32_t);

	if (swm_graph_bytes(sw->nodes, sw->edges) + extra <= info->pool_bytes) {
		say(sw,
		    "; other graphs hold the rest, so try again when they have gone");
		return;
	}
	say(sw,
	    "; the pool is too small, so reload the module with: insmod swmark.ko nodes=%u edges=%llu",
	    sw->nodes, edges);
}

static void explain_pool(struct swmark *sw, unsigned int cmd)
{
	unsigned long long need = sw->fault.value, extra = need;
	struct swmark_marker_info *markers;
	struct swmark_ioc_info info;
	uint32_t i;

	if (swm_list_markers(sw, &info, &markers)) {
		say(sw, "no room in the pool");
		free(markers);
		return;
	}
	if (cmd == SWMARK_IOC_LOAD) {
		extra = 0;
		for (i = 0; i < info.nr_markers; i++)
			if (markers[i].id == sw->marker)
				extra = swm_state_bytes(sw->nodes,
							markers[i].state_bits);
	}
	free(markers);

	say(sw, "%s needs %llu bytes of the pool, which has %llu of %llu free",
	    cmd == SWMARK_IOC_LOAD ? "the graph" :
	    cmd == SWMARK_IOC_MARK ? "the marker's state" :
				     "a batch this long",
	    need, (unsigned long long)info.free_bytes,
	    (unsigned long long)info.pool_bytes);
	if (sw->fault.kind == SWMARK_FAULT_FRAGMENTED)
		say(sw, " but is fragmented: the largest piece has %llu",
		    (unsigned long long)info.largest_free_bytes);
	suggest_pool(sw, &info, extra);
	say(sw, " (see Pool size in docs/install.md)");
}

static void explain_fault(struct swmark *sw, unsigned int cmd)
{
	uint32_t index = sw->fault.index, value = sw->fault.value;

	switch (sw->fault.kind) {
	case SWMARK_FAULT_OFFSET:
		say(sw, "offset %u is %u, but offsets must rise from 0 to %u",
		    index, value, sw->edges);
		break;
	case SWMARK_FAULT_TARGET:
		say(sw, "%s %u points to %u, but there are only %u nodes",
		    cmd == SWMARK_IOC_LOAD ? "slot" : "edit", index, value,
		    sw->nodes);
		break;
	case SWMARK_FAULT_SLOT:
		say(sw, "edit %u names slot %u, but there are only %u slots",
		    index, value, sw->edges);
		break;
	case SWMARK_FAULT_ROOT:
	case SWMARK_FAULT_STOP:
		say(sw, "%s %u is %u, but there are only %u nodes",
		    sw->fault.kind == SWMARK_FAULT_ROOT ? "root" : "stop node",
		    index, value, sw->nodes);
		break;
	case SWMARK_FAULT_WIDE:
		say(sw, "node %u has %u slots, and this marker takes only two",
		    index, value);
		break;
	case SWMARK_FAULT_CYCLE:
		say(sw, "node %u lies on a cycle, and this marker takes none",
		    index);
		break;
	case SWMARK_FAULT_FULL:
	case SWMARK_FAULT_FRAGMENTED:
		explain_pool(sw, cmd);
		break;
	}
}

static const char *errno_text(int err)
{
	switch (-err) {
	case ENODATA:
		return "no graph is loaded";
	case EEXIST:
		return "a graph is loaded already; unload it first";
	case EFBIG:
		return "the graph has more nodes or edges than swmark takes";
	case ENOENT:
	case EOPNOTSUPP:
		return "there is no such marker";
	case EOVERFLOW:
		return "a buffer is too short for the answer";
	case ESTALE:
		return "the graph has had no complete mark since it last changed";
	case EINVAL:
		return "a flag is unknown or a struct is too short";
	case E2BIG:
	case ENOTTY:
		return "this version of swmark is too old for the request";
	default:
		return strerror(-err);
	}
}

/* Writes the message for a failed command, and returns @err. */
int swm_explain(struct swmark *sw, unsigned int cmd, int err)
{
	explain_fault(sw, cmd);
	if (!sw->error[0])
		say(sw, "%s", errno_text(err));
	return err;
}
