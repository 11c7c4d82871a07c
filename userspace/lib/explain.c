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

/* Names the insmod line for @extra bytes, and for the graph if it is @loaded. */
static void suggest_pool(struct swmark *sw, const struct swmark_ioc_info *info,
			 bool loaded, uint64_t extra)
{
	unsigned long long edges = extra / sizeof(uint32_t);
	uint64_t bytes = extra;
	uint32_t nodes = 0;

	if (loaded) {
		nodes = sw->nodes;
		edges += sw->edges;
		bytes += swm_graph_bytes(sw->nodes, sw->edges);
	}
	if (bytes <= info->pool_bytes) {
		say(sw,
		    "; other graphs hold the rest, so try again when they have gone");
		return;
	}
	say(sw,
	    "; the pool is too small, so reload the module with: insmod swmark.ko nodes=%u edges=%llu",
	    nodes, edges);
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
	    cmd == SWMARK_IOC_UPDATE ? "a batch this long" :
	    cmd == SWMARK_IOC_MARK   ? "the marker's state" :
				       "the graph",
	    need, (unsigned long long)info.free_bytes,
	    (unsigned long long)info.pool_bytes);
	if (sw->fault.kind == SWMARK_FAULT_FRAGMENTED)
		say(sw, " but is fragmented: the largest piece has %llu",
		    (unsigned long long)info.largest_free_bytes);
	suggest_pool(sw, &info, cmd != SWMARK_IOC_CREATE, extra);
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
		return "the graph has had no complete mark since it last changed, or its latest mark is not the one named";
	case EINVAL:
		return "a flag is unknown or a struct is too short";
	case E2BIG:
	case ENOTTY:
		return "this version of swmark is too old for the request";
	default:
		return strerror(-err);
	}
}

/* What an error means on a dynamic graph, or NULL if it means nothing special. */
static const char *dynamic_text(unsigned int cmd, int err)
{
	switch (-err) {
	case ENODATA:
		return "no dynamic graph has been created";
	case ENOENT:
		return cmd == SWMARK_IOC_PATH ? "there is no such node" :
						"there is no such node or edge";
	case ESTALE:
		return "the node is dead, and the collection under way will report it";
	case ETIME:
		return "the search has found no answer within its steps";
	case EINVAL:
		return cmd == SWMARK_IOC_COLLECT ?
			       "there is no room for dead nodes" :
			       NULL;
	default:
		return NULL;
	}
}

/* Records how a command has ended, and returns @err. @fault may be NULL. */
int swm_finish(struct swmark *sw, unsigned int cmd, int err,
	       const struct swmark_fault *fault)
{
	const char *text = NULL;

	sw->fault = err && fault ? *fault : (struct swmark_fault){ 0 };
	sw->error[0] = '\0';
	if (!err)
		return 0;
	if (_IOC_NR(cmd) > _IOC_NR(SWMARK_IOC_CREATE))
		text = dynamic_text(cmd, err);
	explain_fault(sw, cmd);
	if (!sw->error[0])
		say(sw, "%s", text ?: errno_text(err));
	return err;
}

static const char *change_text(const struct swmark_change *changes,
			       uint32_t index, int err)
{
	switch (-err) {
	case ENOSPC:
		return changes[index].op == SWMARK_ADD ?
			       "the graph has no room for another node; collect, or create a larger one" :
			       "the graph has no room for another edge; collect, or create a larger one";
	case ENOENT:
		return changes[index].op == SWMARK_UNLINK ?
			       "there is no such edge" :
			       "there is no such node";
	case ERANGE:
		return "the node is not pinned";
	case EOVERFLOW:
		return "the node has as many pins as it can count";
	case ENOTEMPTY:
		return "edges still leave the node";
	case EINVAL:
		return "there is no such kind of change";
	default:
		return NULL;
	}
}

/* Rewrites the message if @err is the refusal of change number @index. */
void swm_explain_change(struct swmark *sw, const struct swmark_change *changes,
			uint32_t index, int err)
{
	const char *text = change_text(changes, index, err);

	if (text)
		snprintf(sw->error, sizeof(sw->error), "%s", text);
}
