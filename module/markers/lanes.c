// SPDX-License-Identifier: GPL-2.0 OR MIT
#include "marker.h"

#define NARROW 4
#define MAX_STEPS 4096

enum { ENTER, SCAN, REWIND, CLIMB, RESTORE };

struct scan {
	u64 *marks;
	const u32 *slots;
	u32 *top;
	u32 *full;
	u32 lo;
	u32 hi;
	u32 marked;
	s32 fuel;
};

static __always_inline u32 capacity(const struct swm_work *w)
{
	return w->tuning.depth ?: 1;
}

static __always_inline bool ahead(u32 node, u32 lo, u32 hi)
{
	return node - lo < hi - lo;
}

static __always_inline struct scan scan_begin(struct swm_work *w, s32 fuel)
{
	return (struct scan){
		.marks = w->marks,
		.slots = w->slots,
		.top = w->stack + w->top,
		.full = w->stack + capacity(w),
		.lo = w->lo,
		.hi = w->hi,
		.marked = w->marked,
		.fuel = fuel,
	};
}

static __always_inline s32 scan_end(struct swm_work *w, const struct scan *s)
{
	w->top = s->top - w->stack;
	w->marked = s->marked;
	return s->fuel;
}

static __always_inline bool scan(struct scan *s, u32 *at)
{
	u32 word, child;

	do {
		if (unlikely(s->fuel <= 0))
			return false;
		word = s->slots[*at];
		child = word & SWM_INDEX;
		if (!swm_test_bit(s->marks, child)) {
			if (!ahead(child, s->lo, s->hi)) {
				if (unlikely(s->top == s->full))
					return false;
				*s->top++ = child;
			}
			swm_set_bit(s->marks, child);
			s->marked++;
		}
		s->fuel--;
		++*at;
	} while (!(word & SWM_LAST));
	return true;
}

static __always_inline void put_off(struct swm_work *w, u32 at)
{
	w->ring[0] = at;
	w->head = 0;
	w->tail = 1;
}

static __always_inline s32 sweep(struct swm_work *w, s32 fuel, bool down)
{
	struct scan s = scan_begin(w, fuel);
	const u32 *enough = w->stack + w->tuning.ring;
	const u32 *offsets = w->offsets;
	u32 node, at, gap;
	u64 rest;

	do {
		node = down ? s.hi - 1 : s.lo;
		if (unlikely(!swm_test_bit(s.marks, node))) {
			rest = s.marks[node / 64];
			if (down) {
				rest <<= 63 - node % 64;
				gap = rest ? 64 - fls64(rest) : node % 64 + 1;
				s.hi -= gap;
			} else {
				rest >>= node % 64;
				gap = rest ? __ffs64(rest) : 64 - node % 64;
				s.lo += gap;
			}
			s.fuel--;
			continue;
		}
		if (down)
			s.hi--;
		else
			s.lo++;
		at = offsets[node];
		if (at & (SWM_LEAF | SWM_STOP)) {
			s.fuel--;
		} else if (unlikely(!scan(&s, &at))) {
			put_off(w, at);
			break;
		}
	} while (s.fuel > 0 && s.lo < s.hi && s.top < enough);
	w->lo = s.lo;
	w->hi = s.hi;
	w->op = SWM_OP_SWEEP;
	return scan_end(w, &s);
}

static noinline_for_stack s32 sweep_up(struct swm_work *w, s32 fuel)
{
	return sweep(w, fuel, false);
}

static noinline_for_stack s32 sweep_down(struct swm_work *w, s32 fuel)
{
	return sweep(w, fuel, true);
}

static noinline_for_stack s32 gather(struct swm_work *w, s32 fuel)
{
	u32 count = (capacity(w) - w->top) / 8 + 1;
	u32 top = w->top, tail = 0, at;
	const u32 *offsets = w->offsets, *slots = w->slots;
	u32 cost = w->tuning.grain;

	if (count > w->tuning.ring)
		count = w->tuning.ring;
	do {
		at = offsets[w->stack[--top]];
		__builtin_prefetch(&slots[at & SWM_INDEX]);
		w->ring[tail] = at;
		tail += !(at & SWM_LEAF);
		fuel -= cost;
	} while (top && --count && fuel > 0);
	w->top = top;
	w->head = 0;
	w->tail = tail;
	w->op = SWM_OP_RESUME;
	return fuel;
}

static noinline_for_stack s32 drain(struct swm_work *w, s32 fuel)
{
	struct scan s = scan_begin(w, fuel);
	u32 head, at;

	for (head = w->head; head < w->tail; head++) {
		at = w->ring[head];
		if (!scan(&s, &at)) {
			w->ring[head] = at;
			break;
		}
	}
	w->head = head;
	w->op = SWM_OP_NEXT;
	return scan_end(w, &s);
}

static noinline_for_stack s32 follow(struct swm_work *w, s32 fuel)
{
	struct scan s = scan_begin(w, fuel);
	const u32 *offsets = w->offsets;
	u32 cost = w->tuning.grain, width = w->spare[0];
	u32 node, at;

	s.lo = 0;
	s.hi = 0;
	do {
		node = *--s.top;
		__builtin_prefetch(&s.slots[(u64)node * width >> 16]);
		at = offsets[node];
		if (!(at & SWM_LEAF) && !scan(&s, &at)) {
			put_off(w, at);
			break;
		}
		s.fuel -= cost;
	} while (s.fuel > 0 && s.top > w->stack && s.top < w->stack + NARROW);
	w->op = SWM_OP_RESUME;
	return scan_end(w, &s);
}

static __always_inline void enter(struct swm_work *w, struct swm_walk *k,
				  u32 prev, u32 node)
{
	k->prev = prev;
	k->cur = node;
	k->mode = ENTER;
	__builtin_prefetch(&w->offsets[node]);
}

static __always_inline void leave(struct swm_work *w, struct swm_walk *k)
{
	if (k->prev == w->nodes) {
		*k = w->walks[--w->busy];
		return;
	}
	k->mode = CLIMB;
	__builtin_prefetch(&w->offsets[k->prev]);
}

static __always_inline void walk_rewind(struct swm_work *w, struct swm_walk *k)
{
	u32 at = w->offsets[k->cur];
	u32 left = w->tuning.grain;

	k->mode = REWIND;
	w->op = SWM_OP_REWIND;
	while (at && !(w->slots[at - 1] & SWM_LAST)) {
		w->offsets[k->cur] = --at;
		if (!--left)
			return;
	}
	leave(w, k);
}

static __always_inline void walk_scan(struct swm_work *w, struct swm_walk *k)
{
	u32 left = w->tuning.grain;
	u32 at = k->at, word, child;

	w->op = SWM_OP_NEXT;
	do {
		word = w->slots[at];
		child = word & SWM_INDEX;
		if (!swm_test_bit(w->marks, child)) {
			swm_claim(w, child);
			if (ahead(child, w->lo, w->hi)) {
			} else if (w->top < capacity(w)) {
				w->stack[w->top++] = child;
			} else {
				w->offsets[k->cur] = at;
				swm_point(w, at, k->prev);
				enter(w, k, k->cur, child);
				w->op = SWM_OP_PUSH;
				return;
			}
		}
		if (word & SWM_LAST) {
			walk_rewind(w, k);
			return;
		}
		at++;
	} while (--left);
	k->at = at;
}

static __always_inline void walk_restore(struct swm_work *w, struct swm_walk *k)
{
	u32 child = k->cur;

	k->cur = k->prev;
	k->prev = w->slots[k->at] & SWM_INDEX;
	swm_point(w, k->at, child);
	k->mode = SCAN;
	w->op = SWM_OP_POP;
}

static __always_inline void move(struct swm_work *w, struct swm_walk *k,
				 bool unwinding)
{
	switch (k->mode) {
	case ENTER:
		k->at = w->offsets[k->cur];
		if (k->at & SWM_LEAF) {
			leave(w, k);
			return;
		}
		k->mode = SCAN;
		break;
	case CLIMB:
		k->at = w->offsets[k->prev];
		k->mode = RESTORE;
		break;
	case RESTORE:
		walk_restore(w, k);
		return;
	case SCAN:
		if (!unwinding) {
			walk_scan(w, k);
			return;
		}
		/* fall through */
	default:
		walk_rewind(w, k);
		return;
	}
	__builtin_prefetch(&w->slots[k->at]);
}

static __always_inline struct swm_walk *next_walk(struct swm_work *w)
{
	if (++w->turn >= w->busy)
		w->turn = 0;
	return &w->walks[w->turn];
}

static noinline_for_stack s32 walk(struct swm_work *w, s32 fuel)
{
	u32 half = capacity(w) / 2;

	do {
		if (w->busy < w->tuning.walks && w->top > half) {
			enter(w, &w->walks[w->busy++], w->nodes,
			      w->stack[--w->top]);
			w->op = SWM_OP_RESUME;
		} else if (w->busy) {
			move(w, next_walk(w), false);
		} else {
			break;
		}
		fuel -= w->tuning.grain;
	} while (fuel > 0);
	return fuel;
}

static __always_inline void begin_sweep(struct swm_work *w)
{
	w->lo = 0;
	w->hi = w->nodes;
	w->top = 0;
	w->head = 0;
	w->tail = 0;
	w->sweeps++;
}

static noinline_for_stack s32 take_roots(struct swm_work *w, s32 fuel)
{
	u32 root;

	do {
		root = swm_take_root(w);
		fuel -= 2;
		if (swm_test_bit(w->marks, root))
			continue;
		swm_claim(w, root);
		w->down = root > w->nodes / 2;
		if (!ahead(root, w->lo, w->hi)) {
			w->stack[w->top++] = root;
			break;
		}
	} while (fuel > 0 && swm_has_root(w));
	return fuel;
}

static u32 lanes_run(struct swm_work *w, u32 budget)
{
	u32 grain = w->tuning.grain;
	s32 fuel, left;
	u32 steps = 0;

	while (steps < budget && w->fault == SWM_OK) {
		fuel = (budget - steps < MAX_STEPS ? budget - steps : MAX_STEPS) * grain;
		if (w->busy) {
			left = walk(w, fuel);
		} else if (w->top == capacity(w)) {
			if (w->sweeps < w->tuning.sweeps &&
			    w->marked < w->nodes / 4) {
				begin_sweep(w);
				w->down = !w->down;
				continue;
			}
			left = walk(w, fuel);
		} else if (w->head < w->tail) {
			left = drain(w, fuel);
		} else if (w->roots.left) {
			left = take_roots(w, fuel);
		} else if (w->roots.later) {
			break;
		} else if (w->lo < w->hi && w->top < w->tuning.ring) {
			left = w->down ? sweep_down(w, fuel) : sweep_up(w, fuel);
		} else if (w->top >= NARROW || w->lo < w->hi) {
			left = gather(w, fuel);
		} else if (w->top) {
			left = follow(w, fuel);
		} else {
			break;
		}
		steps += (fuel - (left > 0 ? left : 0) + grain - 1) / grain;
	}
	return steps;
}

static u32 lanes_unwind(struct swm_work *w, u32 budget)
{
	u32 steps;

	for (steps = 0; steps < budget && w->busy; steps++)
		move(w, next_walk(w), true);
	return steps;
}

static void lanes_start(struct swm_work *w)
{
	w->sweeps = 0;
	begin_sweep(w);
	if (!w->tuning.sweeps)
		w->hi = 0;
	w->down = false;
	w->busy = 0;
	w->turn = 0;
	w->spare[0] = (w->edges + w->nodes / 1024) / (w->nodes ?: 1) << 16;
}

const struct swm_marker swm_lanes = {
	.name = "lanes",
	.start = lanes_start,
	.run = lanes_run,
	.unwind = lanes_unwind,
};
