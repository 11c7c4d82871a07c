// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * lanes: any out-degree, with the mark bit alone, and many cache misses in
 * flight at once.
 *
 * A node is marked when it is found, and waits to be scanned in the cheapest
 * place that will have it:
 *
 * - Ahead of the finger, which sweeps over the marks in address order. There a
 *   node needs no memory but its mark, and is scanned without a cache miss.
 * - On a fixed stack. Nodes leave it in batches, so that their misses overlap.
 * - If that is full, at the tip of a walk that reverses slots as tagged does.
 *   A walk prefetches what it needs next and yields to the next walk.
 *
 * Invariant. A marked node is a stop node, or leads only to marked nodes, or is
 * in exactly one of these places: ahead of the finger, on the stack, in the
 * batch as a slot from which to go on, or on the path of one walk. Each path
 * keeps the invariant of tagged, with the tip's place in at. All other offsets
 * and slots are intact. A walk enters only nodes that it has marked or taken
 * from the stack, so paths meet neither each other nor the finger.
 *
 * Work is paid in fuel. A step buys tuning.grain units: that many neighbouring
 * words, or one visit to a distant node. Each activity below takes fuel, burns
 * at least one unit and returns the rest, which may be a little overdrawn.
 */
#include "all.h"
#include "lanes.h"

/* With fewer nodes than this on the stack, a batch is not worth making. */
#define FEW 4
/* The most steps that are turned into fuel at once, so that it fits an s32. */
#define MAX_STEPS 4096

/* What a walk does at its next turn. */
enum { ENTER, SCAN, REWIND, CLIMB, RESTORE };

/* What a scan keeps in registers, where no store to the graph can alias it. */
struct scanner {
	u64 *marks;
	const u32 *slots;
	u32 marked;
	s32 fuel;
};

static __always_inline u32 capacity(const struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	return l->tuning.depth ?: 1;
}

/* Makes scans stop when the stack is this high, or full. */
static __always_inline void stop_at(struct swm_work *w, u32 height)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->limit = height < capacity(w) ? height : capacity(w);
}

static __always_inline bool behind(u32 node, u32 finger, bool down)
{
	return down ? node >= finger : node < finger;
}

static __always_inline u32 sweep_end(const struct swm_work *w, bool down)
{
	return down ? 0 : w->nodes;
}

static __always_inline struct scanner scan_begin(struct swm_work *w, s32 fuel)
{
	return (struct scanner){ w->marks, w->slots, w->marked, fuel };
}

static __always_inline s32 scan_end(struct swm_work *w, const struct scanner *s)
{
	w->marked = s->marked;
	return s->fuel;
}

/*
 * Marks the targets of a node from slot @at on, and stacks those that are
 * behind @finger. Returns false if the fuel has run out or the stack has
 * reached its limit; what is left of the node is then in the batch.
 */
static __always_inline bool scan(struct swm_work *w, struct scanner *s,
				 size_t at, u32 finger, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 word, child;

	do {
		word = s->slots[at++];
		child = word & SWM_INDEX;
		s->fuel--;
		if (!swm_test_bit(s->marks, child)) {
			swm_set_bit(s->marks, child);
			s->marked++;
			if (behind(child, finger, down)) {
				l->stack[l->top++] = child;
				__builtin_prefetch(&w->offsets[child]);
				if (unlikely(l->top == l->limit))
					goto stop;
			}
		}
		if (unlikely(s->fuel <= 0))
			goto stop;
	} while (!(word & SWM_LAST));
	return true;

stop:
	if (!(word & SWM_LAST))
		l->batch[l->queued++] = at;
	return false;
}

/* The distance from an unmarked node to a marked one, or out of its word. */
static __always_inline u32 gap(const u64 *marks, u32 node, bool down)
{
	u64 rest;

	if (down) {
		rest = marks[node / 64] << (63 - node % 64);
		return rest ? 64 - fls64(rest) : node % 64 + 1;
	}
	/* The mark of nil ends the last gap. */
	rest = marks[node / 64] >> node % 64;
	return rest ? __ffs64(rest) : 64 - node % 64;
}

/* Scans the marked nodes that the finger meets, until a batch has piled up. */
static __always_inline s32 sweep(struct swm_work *w, s32 fuel, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct scanner s = scan_begin(w, fuel);
	const u32 *offsets = w->offsets;
	const long way = down ? -1 : 1;
	const long end = (long)sweep_end(w, down) - down;
	long node = (long)l->finger - down;
	u32 at;

	stop_at(w, l->tuning.batch);
	do {
		if (unlikely(!swm_test_bit(s.marks, node))) {
			node += way * gap(s.marks, node, down);
			s.fuel--;
			continue;
		}
		at = offsets[node];
		node += way;
		if (at & (SWM_LEAF | SWM_STOP)) {
			while (--s.fuel > 0 && node != end &&
			       offsets[node] & SWM_LEAF)
				node += way;
			continue;
		}
		if (!scan(w, &s, at, node + down, down))
			break;
	} while (likely(s.fuel > 0) && likely(node != end));
	l->finger = node + down;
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

/*
 * Takes a batch off the stack. No branch depends on an offset, so
 * all of their misses overlap, and then those of the slots. Batches shrink as
 * the stack fills, since a narrow search stacks less.
 */
static noinline_for_stack s32 gather(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	const u32 *offsets = w->offsets, *slots = w->slots;
	u32 count = (capacity(w) - l->top) / 8 + 1;
	u32 top = l->top, queued = 0, cost = l->tuning.grain;
	u32 at;

	if (count > l->tuning.batch)
		count = l->tuning.batch;
	do {
		at = offsets[l->stack[--top]];
		__builtin_prefetch(&slots[at & SWM_INDEX]);
		l->batch[queued] = at;
		queued += !(at & SWM_LEAF);
		fuel -= cost;
	} while (top && --count && fuel > 0);
	l->top = top;
	l->queued = queued;
	w->op = SWM_OP_RESUME;
	return fuel;
}

static noinline_for_stack s32 drain(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct scanner s = scan_begin(w, fuel);
	u32 finger = l->finger;
	bool down = l->down;

	l->limit = capacity(w);
	while (scan(w, &s, l->batch[--l->queued], finger, down) && l->queued)
		;
	w->op = SWM_OP_NEXT;
	return scan_end(w, &s);
}

/*
 * A plain search, for where the graph is a chain and no sweep is left. Nothing
 * else can overlap there, so it guesses where a node's slots are while the
 * offset is on its way. That is right if nodes have much the same size.
 */
static noinline_for_stack s32 follow(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct scanner s = scan_begin(w, fuel);
	const u32 *offsets = w->offsets;
	u32 node, at;

	stop_at(w, FEW);
	do {
		node = l->stack[--l->top];
		__builtin_prefetch(&s.slots[node * w->stride >> 32]);
		at = offsets[node];
		/* The offset, the slot and the mark may each be a miss. */
		s.fuel -= 3 * l->tuning.grain;
		if (!(at & SWM_LEAF) && !scan(w, &s, at, 0, true))
			break;
	} while (s.fuel > 0 && l->top);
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

/* The tip is done. A walk that ends gives its place to the last one. */
static __always_inline void leave(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	if (k->prev == w->nodes) {
		*k = l->walks[--l->busy];
		return;
	}
	k->mode = CLIMB;
	__builtin_prefetch(&w->offsets[k->prev]);
}

/*
 *	prev    cur --> child	  =>	  .. <-- prev    cur
 */
static __always_inline void push(struct swm_work *w, struct swm_walk *k, u32 at,
				 u32 child)
{
	w->offsets[k->cur] = at;
	swm_point(w, at, k->prev);
	enter(w, k, k->cur, child);
	w->op = SWM_OP_PUSH;
}

/*
 *	.. <-- prev    cur	  =>	  prev    cur --> child
 */
static __always_inline void pop(struct swm_work *w, struct swm_walk *k)
{
	u32 child = k->cur;

	k->cur = k->prev;
	k->prev = swm_target(w, k->at);
	swm_point(w, k->at, child);
	k->mode = SCAN;
	w->op = SWM_OP_POP;
}

/* Brings the tip's offset home from the slot that was reversed last. */
static __always_inline void retreat(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 at = w->offsets[k->cur];
	u32 left = l->tuning.grain;

	k->mode = REWIND;
	w->op = SWM_OP_REWIND;
	while (at && !swm_is_last(w, at - 1)) {
		w->offsets[k->cur] = --at;
		if (!--left)
			return;
	}
	leave(w, k);
}

/* Marks a node and leaves it to the finger or the stack, if either has room. */
static __always_inline bool hand_over(struct swm_work *w, u32 node)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	swm_claim(w, node);
	if (!behind(node, l->finger, l->down))
		return true;
	if (l->top == capacity(w))
		return false;
	l->stack[l->top++] = node;
	return true;
}

static __always_inline void advance(struct swm_work *w, struct swm_walk *k)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 left = l->tuning.grain;
	u32 at = k->at, word, child;

	w->op = SWM_OP_NEXT;
	do {
		word = w->slots[at];
		child = word & SWM_INDEX;
		if (!swm_test_bit(w->marks, child) && !hand_over(w, child)) {
			push(w, k, at, child);
			return;
		}
		if (word & SWM_LAST) {
			retreat(w, k);
			return;
		}
		at++;
	} while (--left);
	k->at = at;
}

/* Gives the next walk its turn, which ends where it would wait for memory. */
static __always_inline void take_turn(struct swm_work *w, bool unwinding)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	struct swm_walk *k;

	if (++l->turn >= l->busy)
		l->turn = 0;
	k = &l->walks[l->turn];

	if (k->mode == ENTER) {
		k->at = w->offsets[k->cur];
		k->mode = SCAN;
		if (k->at & SWM_LEAF)
			leave(w, k);
		else
			__builtin_prefetch(&w->slots[k->at]);
	} else if (k->mode == CLIMB) {
		k->at = w->offsets[k->prev];
		k->mode = RESTORE;
		__builtin_prefetch(&w->slots[k->at]);
	} else if (k->mode == RESTORE) {
		pop(w, k);
	} else if (k->mode == SCAN && !unwinding) {
		advance(w, k);
	} else {
		retreat(w, k);
	}
}

/* Walks off the upper half of a stack that has filled. */
static noinline_for_stack s32 walk(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 half = capacity(w) / 2;

	do {
		if (l->busy < l->tuning.walks && l->top > half) {
			enter(w, &l->walks[l->busy++], w->nodes,
			      l->stack[--l->top]);
			w->op = SWM_OP_RESUME;
		} else if (l->busy) {
			take_turn(w, false);
		} else {
			break;
		}
		fuel -= l->tuning.grain;
	} while (fuel > 0);
	return fuel;
}

/* Puts every node ahead of the finger, so that the marks alone say enough. */
static __always_inline void aim(struct swm_work *w, bool down)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->down = down;
	l->finger = sweep_end(w, !down);
	l->top = 0;
	l->queued = 0;
}

/*
 * A stack that fills early means that the sweep ran against the edges, or was
 * over before the graph grew wide. Another one scans the marked nodes again,
 * which is cheap while they are few, and linear as the sweeps are counted.
 */
static __always_inline bool worth_another_sweep(const struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	return l->sweeps < l->tuning.sweeps && w->marked < w->nodes / 4;
}

/* The first sweep waits for all roots, and starts at the end nearer the last. */
static noinline_for_stack s32 take_roots(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 root;

	do {
		root = swm_take_root(w);
		fuel--;
		if (swm_test_bit(w->marks, root))
			continue;
		if (l->sweeps)
			aim(w, root > w->nodes / 2);
		hand_over(w, root);
	} while (fuel > 0 && swm_has_root(w) && !l->top);
	return fuel;
}

/* Burns fuel on the most urgent activity, or none if nothing can be done. */
static __always_inline s32 work(struct swm_work *w, s32 fuel)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	if (l->busy)
		return walk(w, fuel);
	if (l->top == capacity(w)) {
		if (!worth_another_sweep(w))
			return walk(w, fuel);
		aim(w, !l->down);
		l->sweeps++;
	}
	if (l->queued)
		return drain(w, fuel);
	if (w->roots.left)
		return take_roots(w, fuel);
	if (w->roots.later)
		return fuel;
	if (l->finger == sweep_end(w, l->down)) {
		if (l->top < FEW)
			return l->top ? follow(w, fuel) : fuel;
	} else if (l->top < l->tuning.batch) {
		return l->down ? sweep_down(w, fuel) : sweep_up(w, fuel);
	}
	return gather(w, fuel);
}

static u32 lanes_run(struct swm_work *w, u32 budget)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 left = budget, steps;
	s32 fuel, rest;

	while (left && w->fault == SWM_OK) {
		steps = left < MAX_STEPS ? left : MAX_STEPS;
		fuel = steps * l->tuning.grain;
		rest = work(w, fuel);
		if (rest == fuel)
			break;
		left -= rest > 0 ? steps - (u32)rest / l->tuning.grain : steps;
	}
	return budget - left;
}

/* Only the walks have changed the graph. */
static u32 lanes_unwind(struct swm_work *w, u32 budget)
{
	struct swm_lanes_state *l = swm_lanes_state(w);
	u32 steps;

	for (steps = 0; steps < budget && l->busy; steps++)
		take_turn(w, true);
	return steps;
}

static void lanes_start(struct swm_work *w)
{
	struct swm_lanes_state *l = swm_lanes_state(w);

	l->tuning = swm_tuning_of(w);
	/* Until a root aims the finger, it stands at the end of its way. */
	aim(w, false);
	l->down = true;
	l->sweeps = l->tuning.sweeps > 0;
	l->busy = 0;
	l->turn = 0;
}

const struct swm_marker swm_lanes = {
	.name = "lanes",
	.start = lanes_start,
	.run = lanes_run,
	.unwind = lanes_unwind,
};
