// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * What userspace has been promised. This file compiles, on 32 and on 64 bits,
 * only while the headers keep it. Add lines; change only the SIZE of a struct
 * that has grown at its end, and the ioctl number that carries that size. A
 * FROZEN one lies inside other structs and arrays, and cannot grow.
 */
#include "libswmark.h"

#define IS(name, value) _Static_assert((name) == (value), #name)
#define SIZE(type, bytes) IS(sizeof(struct type), bytes)
#define FROZEN(type, bytes) SIZE(type, bytes)
#define AT(type, field, offset, bytes)                                       \
	_Static_assert(offsetof(struct type, field) == (offset) &&           \
			       sizeof(((struct type *)0)->field) == (bytes), \
		       #type "." #field)
#define POINTER sizeof(void *)

IS(SWMARK_NIL, 0xffffffff);
IS(SWMARK_SMALL_UPDATE, 512);
IS(SWMARK_MARKER_DEFAULT, 0);
IS(SWMARK_MARKER_TAGGED, 1);
IS(SWMARK_MARKER_COUNTER, 2);
IS(SWMARK_MARKER_ROTATE, 3);
IS(SWMARK_MARKER_CLASSIC, 4);
IS(SWMARK_MARKER_ACYCLIC, 5);
IS(SWMARK_MARKER_HYBRID, 6);
IS(SWMARK_MARKER_LANES, 7);
IS(SWMARK_NEEDS_BINARY, 1);
IS(SWMARK_NEEDS_ACYCLIC, 2);
IS(SWMARK_IOC_TYPE, 0xd7);
IS(SWMARK_IOC_INFO, 0xc048d700);
IS(SWMARK_IOC_LOAD, 0xc030d701);
IS(SWMARK_IOC_MARK, 0xc080d702);
IS(SWMARK_IOC_READ, 0xc020d703);
IS(SWMARK_IOC_UNLOAD, 0x4008d704);
IS(SWMARK_IOC_UPDATE, 0xc020d705);
IS(SWMARK_IOC_SWEEP, 0xc018d706);
IS(SWMARK_IOC_CREATE, 0xc020d707);
IS(SWMARK_IOC_APPLY, 0xc018d708);
IS(SWMARK_IOC_EDGES, 0xc018d709);
IS(SWMARK_IOC_COLLECT, 0xc038d70a);
IS(SWMARK_IOC_PATH, 0xc020d70b);
IS(SWMARK_ADD, 1);
IS(SWMARK_PIN, 2);
IS(SWMARK_UNPIN, 3);
IS(SWMARK_FORGET, 4);
IS(SWMARK_REMOVE, 5);
IS(SWMARK_LINK, 6);
IS(SWMARK_UNLINK, 7);
IS(SWMARK_FAULT_NONE, 0);
IS(SWMARK_FAULT_OFFSET, 1);
IS(SWMARK_FAULT_TARGET, 2);
IS(SWMARK_FAULT_SLOT, 3);
IS(SWMARK_FAULT_ROOT, 4);
IS(SWMARK_FAULT_STOP, 5);
IS(SWMARK_FAULT_WIDE, 6);
IS(SWMARK_FAULT_CYCLE, 7);
IS(SWMARK_FAULT_FULL, 8);
IS(SWMARK_FAULT_FRAGMENTED, 9);
IS(SWMARK_KERNEL, 0);
IS(SWMARK_LOCAL, 1);

FROZEN(swmark_fault, 16);
AT(swmark_fault, kind, 0, 4);
AT(swmark_fault, index, 4, 4);
AT(swmark_fault, value, 8, 8);

SIZE(swmark_marker_info, 32);
AT(swmark_marker_info, name, 0, 16);
AT(swmark_marker_info, id, 16, 4);
AT(swmark_marker_info, needs, 20, 4);
AT(swmark_marker_info, state_bits, 24, 4);
AT(swmark_marker_info, reserved, 28, 4);

SIZE(swmark_ioc_info, 72);
AT(swmark_ioc_info, flags, 0, 4);
AT(swmark_ioc_info, marker_size, 4, 4);
AT(swmark_ioc_info, markers, 8, 8);
AT(swmark_ioc_info, nr_markers, 16, 4);
AT(swmark_ioc_info, default_marker, 20, 4);
AT(swmark_ioc_info, abi_version, 24, 4);
AT(swmark_ioc_info, slice_steps, 28, 4);
AT(swmark_ioc_info, max_nodes, 32, 4);
AT(swmark_ioc_info, max_edges, 36, 4);
AT(swmark_ioc_info, pool_nodes, 40, 4);
AT(swmark_ioc_info, pool_edges, 44, 4);
AT(swmark_ioc_info, pool_bytes, 48, 8);
AT(swmark_ioc_info, free_bytes, 56, 8);
AT(swmark_ioc_info, largest_free_bytes, 64, 8);

SIZE(swmark_ioc_load, 48);
AT(swmark_ioc_load, flags, 0, 4);
AT(swmark_ioc_load, reserved, 4, 4);
AT(swmark_ioc_load, nodes, 8, 4);
AT(swmark_ioc_load, edges, 12, 4);
AT(swmark_ioc_load, offsets, 16, 8);
AT(swmark_ioc_load, slots, 24, 8);
AT(swmark_ioc_load, fault, 32, 16);

FROZEN(swmark_result, 48);
AT(swmark_result, marked, 0, 4);
AT(swmark_result, marker, 4, 4);
AT(swmark_result, steps, 8, 8);
AT(swmark_result, slices, 16, 8);
AT(swmark_result, mark_ns, 24, 8);
AT(swmark_result, atomic_ns, 32, 8);
AT(swmark_result, longest_slice_ns, 40, 8);

SIZE(swmark_ioc_mark, 128);
AT(swmark_ioc_mark, flags, 0, 4);
AT(swmark_ioc_mark, marker, 4, 4);
AT(swmark_ioc_mark, nr_roots, 8, 4);
AT(swmark_ioc_mark, nr_stops, 12, 4);
AT(swmark_ioc_mark, roots, 16, 8);
AT(swmark_ioc_mark, stops, 24, 8);
AT(swmark_ioc_mark, bitmap, 32, 8);
AT(swmark_ioc_mark, slice_ns, 40, 8);
AT(swmark_ioc_mark, bitmap_words, 48, 4);
AT(swmark_ioc_mark, nr_slice_ns, 52, 4);
AT(swmark_ioc_mark, fault, 56, 16);
AT(swmark_ioc_mark, result, 72, 48);
AT(swmark_ioc_mark, serial, 120, 8);

SIZE(swmark_ioc_read, 32);
AT(swmark_ioc_read, flags, 0, 4);
AT(swmark_ioc_read, reserved, 4, 4);
AT(swmark_ioc_read, nodes, 8, 4);
AT(swmark_ioc_read, edges, 12, 4);
AT(swmark_ioc_read, offsets, 16, 8);
AT(swmark_ioc_read, slots, 24, 8);

SIZE(swmark_ioc_unload, 8);
AT(swmark_ioc_unload, flags, 0, 4);
AT(swmark_ioc_unload, reserved, 4, 4);

FROZEN(swmark_edit, 8);
AT(swmark_edit, slot, 0, 4);
AT(swmark_edit, target, 4, 4);

SIZE(swmark_ioc_update, 32);
AT(swmark_ioc_update, flags, 0, 4);
AT(swmark_ioc_update, nr_edits, 4, 4);
AT(swmark_ioc_update, edits, 8, 8);
AT(swmark_ioc_update, fault, 16, 16);

SIZE(swmark_ioc_sweep, 24);
AT(swmark_ioc_sweep, flags, 0, 4);
AT(swmark_ioc_sweep, nr_freed, 4, 4);
AT(swmark_ioc_sweep, freed, 8, 8);
AT(swmark_ioc_sweep, serial, 16, 8);

FROZEN(swmark_node, 16);
AT(swmark_node, cookie, 0, 8);
AT(swmark_node, node, 8, 4);
AT(swmark_node, edge, 12, 4);

FROZEN(swmark_usage, 8);
AT(swmark_usage, nodes, 0, 4);
AT(swmark_usage, edges, 4, 4);

SIZE(swmark_ioc_create, 32);
AT(swmark_ioc_create, flags, 0, 4);
AT(swmark_ioc_create, reserved, 4, 4);
AT(swmark_ioc_create, nodes, 8, 4);
AT(swmark_ioc_create, edges, 12, 4);
AT(swmark_ioc_create, fault, 16, 16);

FROZEN(swmark_change, 24);
AT(swmark_change, op, 0, 4);
AT(swmark_change, node, 4, 4);
AT(swmark_change, target, 8, 4);
AT(swmark_change, edge, 12, 4);
AT(swmark_change, cookie, 16, 8);

SIZE(swmark_ioc_apply, 24);
AT(swmark_ioc_apply, flags, 0, 4);
AT(swmark_ioc_apply, nr_changes, 4, 4);
AT(swmark_ioc_apply, changes, 8, 8);
AT(swmark_ioc_apply, usage, 16, 8);

SIZE(swmark_ioc_edges, 24);
AT(swmark_ioc_edges, flags, 0, 4);
AT(swmark_ioc_edges, node, 4, 4);
AT(swmark_ioc_edges, after, 8, 4);
AT(swmark_ioc_edges, nr_edges, 12, 4);
AT(swmark_ioc_edges, edges, 16, 8);

FROZEN(swmark_collected, 32);
AT(swmark_collected, nr_dead, 0, 4);
AT(swmark_collected, done, 4, 4);
AT(swmark_collected, steps, 8, 8);
AT(swmark_collected, slices, 16, 8);
AT(swmark_collected, longest_slice_ns, 24, 8);

SIZE(swmark_ioc_collect, 56);
AT(swmark_ioc_collect, flags, 0, 4);
AT(swmark_ioc_collect, room, 4, 4);
AT(swmark_ioc_collect, dead, 8, 8);
AT(swmark_ioc_collect, max_steps, 16, 8);
AT(swmark_ioc_collect, result, 24, 32);

SIZE(swmark_ioc_path, 32);
AT(swmark_ioc_path, flags, 0, 4);
AT(swmark_ioc_path, from, 4, 4);
AT(swmark_ioc_path, to, 8, 4);
AT(swmark_ioc_path, length, 12, 4);
AT(swmark_ioc_path, path, 16, 8);
AT(swmark_ioc_path, max_steps, 24, 8);

SIZE(swmark_query, 4 * POINTER + 24);
AT(swmark_query, roots, 0 * POINTER, POINTER);
AT(swmark_query, stops, 1 * POINTER, POINTER);
AT(swmark_query, bitmap, 2 * POINTER, POINTER);
AT(swmark_query, slice_ns, 3 * POINTER, POINTER);
AT(swmark_query, nr_roots, 4 * POINTER + 0, 4);
AT(swmark_query, nr_stops, 4 * POINTER + 4, 4);
AT(swmark_query, bitmap_words, 4 * POINTER + 8, 4);
AT(swmark_query, nr_slice_ns, 4 * POINTER + 12, 4);
AT(swmark_query, marker, 4 * POINTER + 16, 4);
AT(swmark_query, flags, 4 * POINTER + 20, 4);

#define FUNCTION(name, type) \
	_Static_assert(__builtin_types_compatible_p(typeof(name), type), #name)

FUNCTION(swmark_version, const char *(void));
FUNCTION(swmark_open, int(struct swmark **, enum swmark_backend));
FUNCTION(swmark_open_error, const char *(int));
FUNCTION(swmark_close, void(struct swmark *));
FUNCTION(swmark_error, const char *(const struct swmark *));
FUNCTION(swmark_last_fault, const struct swmark_fault *(const struct swmark *));
FUNCTION(swmark_info, int(struct swmark *, struct swmark_ioc_info *, size_t));
FUNCTION(swmark_get_marker,
	 int(struct swmark *, uint32_t, struct swmark_marker_info *, size_t));
FUNCTION(swmark_find_marker, int(struct swmark *, const char *,
				 struct swmark_marker_info *, size_t));
FUNCTION(swmark_expect_marker, void(struct swmark *, uint32_t));
FUNCTION(swmark_load, int(struct swmark *, uint32_t, uint32_t, const uint32_t *,
			  const uint32_t *));
FUNCTION(swmark_mark, int(struct swmark *, const struct swmark_query *, size_t,
			  struct swmark_result *, size_t));
FUNCTION(swmark_read,
	 int(struct swmark *, uint32_t *, uint32_t *, uint32_t *, uint32_t *));
FUNCTION(swmark_update,
	 int(struct swmark *, const struct swmark_edit *, uint32_t));
FUNCTION(swmark_sweep, int(struct swmark *, uint32_t *, uint32_t *));
FUNCTION(swmark_unload, int(struct swmark *));
FUNCTION(swmark_split, int(uint32_t *, uint32_t *, const uint32_t *,
			   const uint32_t *, uint32_t **, uint32_t **));
FUNCTION(swmark_dup, int(struct swmark **, const struct swmark *));
FUNCTION(swmark_last_serial, uint64_t(const struct swmark *));
FUNCTION(swmark_sweep_serial,
	 int(struct swmark *, uint64_t, uint32_t *, uint32_t *));
FUNCTION(swmark_create, int(struct swmark *, uint32_t, uint32_t));
FUNCTION(swmark_apply, int(struct swmark *, struct swmark_change *, uint32_t *,
			   struct swmark_usage *));
FUNCTION(swmark_edges, int(struct swmark *, uint32_t, uint32_t,
			   struct swmark_node *, uint32_t *));
FUNCTION(swmark_collect, int(struct swmark *, uint64_t, struct swmark_node *,
			     uint32_t, struct swmark_collected *));
FUNCTION(swmark_path, int(struct swmark *, uint32_t, uint32_t, uint64_t,
			  struct swmark_node *, uint32_t *));
