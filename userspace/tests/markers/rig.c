// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Drives the engine and holds it to its contract. Every array is an allocation
 * of its own, unlike in the pool, so that an overrun lands in no neighbour.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "rig.h"

#define MAX_PRINTED 40
#define CANARY 0x2badc0deU

/* The most basic blocks that a step may run, whatever the compiler's flags. */
#define STEP_BLOCKS 600

static const struct rig *at_hand;
static u64 blocks, allowed_blocks = ~0ULL;

/*
 * Except in marker-check-fast, the markers call this in each basic block. It
 * measures their work without a clock, and ends a step that never would.
 */
__attribute__((no_sanitize("address", "undefined"))) void
__sanitizer_cov_trace_pc(void)
{
	expect(++blocks <= allowed_blocks);
}

static void allow_steps(u32 steps)
{
	allowed_blocks = (u64)steps * STEP_BLOCKS;
}

static size_t offset_bytes(const struct sample *sample)
{
	return (sample->nodes + 1) * sizeof(u32);
}

static size_t slot_bytes(const struct sample *sample)
{
	return sample->edges * sizeof(u32);
}

static size_t mark_bytes(const struct sample *sample)
{
	return (sample->nodes / 64 + 1) * sizeof(u64);
}

static size_t state_bytes(const struct rig *rig)
{
	if (rig->marker->state_bits == 32)
		return offset_bytes(rig->sample);
	return rig->marker->state_bits ? mark_bytes(rig->sample) : 0;
}

/* The words of the work area's own state that the marker may use. */
static u32 own_words(const struct rig *rig)
{
	const struct swm_work *w = rig->w;
	u32 depth = rig->tuning.depth;

	/* Lanes cannot do without one word, to hand nodes to its walks. */
	if (rig->marker == &swm_lanes)
		return swm_lanes_state(w)->stack + (depth ?: 1) - w->own;
	if (rig->marker == &swm_hybrid)
		return swm_hybrid_state(w)->stack + depth - w->own;
	if (rig->marker == &swm_rotate)
		return sizeof(struct swm_rotate_state) / sizeof(u32);
	return 0;
}

void rig_load(struct rig *rig, const struct sample *sample, u64 serial)
{
	static struct swm_work w;
	struct swmark_fault wide, fault;

	*rig = (struct rig){ .sample = sample, .serial = serial, .w = &w };
	at_hand = rig;
	answer_find(&rig->answer, sample);
	swm_block_init(&w, &w, sample->nodes, sample->edges);
	w.offsets = duplicate(sample->offsets, offset_bytes(sample));
	w.slots = duplicate(sample->slots, slot_bytes(sample));
	w.marks = allocate(mark_bytes(sample));
	expect(!swm_rows_seal(&w, &wide, &fault));
	rig->offsets = duplicate(w.offsets, offset_bytes(sample));
	rig->slots = duplicate(w.slots, slot_bytes(sample));
	rig->roots = duplicate(sample->roots, sample->nr_roots * sizeof(u32));
	rig->stops = duplicate(sample->stops, sample->nr_stops * sizeof(u32));
}

void rig_unload(struct rig *rig)
{
	at_hand = NULL;
	free(rig->w->offsets);
	free(rig->w->slots);
	free(rig->w->marks);
	free(rig->answer.marks);
	free(rig->offsets);
	free(rig->slots);
	free(rig->roots);
	free(rig->stops);
	free(rig->state);
	free(rig->fed);
}

void rig_choose(struct rig *rig, const struct swm_marker *marker,
		const struct swm_tuning *tuning)
{
	rig->marker = marker;
	rig->tuning = *tuning;
	rig->w->tuning = &rig->tuning;
	free(rig->state);
	rig->state = marker->state_bits ? allocate(state_bytes(rig)) : NULL;
	rig_soil(rig);
}

/* Fills all that a mark may not rely on with zeros, ones or other rubbish. */
void rig_soil(struct rig *rig)
{
	static const unsigned char rubbish[] = { 0x00, 0xff, 0x55, 0xaa };
	int byte = rubbish[random_below(ARRAY_SIZE(rubbish))];
	struct swm_work *w = rig->w;
	u32 words = own_words(rig);
	size_t from = offsetof(struct swm_work, marker);
	size_t to = offsetof(struct swm_work, own);

	memset((char *)w + from, byte, to - from + words * sizeof(u32));
	w->mode = random_below(4);
	if (words < SWM_OWN_WORDS)
		w->own[words] = CANARY;
	memset(w->marks, byte, mark_bytes(rig->sample));
	if (rig->state)
		memset(rig->state, byte, state_bytes(rig));
	swm_block_lend(w, rig->state);
}

void rig_start(struct rig *rig, const char *doing, u32 batch)
{
	rig->doing = doing;
	rig->steps = 0;
	rig->slices = 0;
	rig->batch = batch;
	blocks = 0;
	allow_steps(1);
	swm_start(rig->w, rig->marker, batch ? NULL : rig->roots,
		  rig->sample->nr_roots, batch ? NULL : rig->stops,
		  rig->sample->nr_stops);
}

static void feed(struct rig *rig)
{
	const struct sample *sample = rig->sample;
	u32 wanted = swm_wanted(rig->w);
	u32 count = smaller(wanted, rig->batch);
	bool roots = rig->w->phase == SWM_WALK;
	u32 length = roots ? sample->nr_roots : sample->nr_stops;

	if (!wanted)
		return;
	expect(wanted <= length);
	free(rig->fed);
	rig->fed =
		duplicate((roots ? rig->roots : rig->stops) + length - wanted,
			  count * sizeof(u32));
	swm_feed(rig->w, rig->fed, count);
}

/* The promise of linear time, which also ends a mark that runs in circles. */
static u32 step_limit(const struct rig *rig)
{
	const struct sample *sample = rig->sample;
	u32 size = sample->nodes + sample->edges;
	u32 limit = 3 * size + sample->nodes + 2 * sample->nr_roots +
		    sample->nr_stops + 8;

	/* Its laps may each be in vain, and its walks stop to prefetch. */
	if (rig->marker == &swm_lanes)
		limit += rig->tuning.laps * size + 3 * sample->nodes;
	return limit;
}

/* Batches come now as soon as they are wanted, now only when they are needed. */
void rig_slice(struct rig *rig, u32 budget)
{
	struct swm_work *w = rig->w;
	u32 limit = step_limit(rig);
	u32 steps;
	bool waits;

	blocks = 0;
	allow_steps(smaller(budget, limit) + 1);
	steps = swm_slice(w, budget);
	expect(blocks <= (u64)(steps + 1) * STEP_BLOCKS);
#ifdef __SANITIZE_ADDRESS__
	expect(blocks);
#endif
	waits = steps < budget && w->phase != SWM_DONE;
	expect(steps <= budget);
	rig->steps += steps;
	expect(rig->steps <= limit);
	expect(++rig->slices <= 2 * limit);
	if (waits)
		expect(rig->batch && swm_wanted(w));
	if (waits || (rig->batch && random_below(2)))
		feed(rig);
}

void rig_expect_intact(const struct rig *rig)
{
	const struct swm_work *w = rig->w;
	u32 words = own_words(rig);

	expect(!memcmp(w->offsets, rig->offsets, offset_bytes(rig->sample)));
	expect(!memcmp(w->slots, rig->slots, slot_bytes(rig->sample)));
	expect(words == SWM_OWN_WORDS || w->own[words] == CANARY);
}

void rig_expect_answer(const struct rig *rig)
{
	const struct sample *sample = rig->sample;
	const struct swmark_fault *due = &rig->answer.bad_entry;
	const struct swm_work *w = rig->w;
	struct swmark_fault fault = { 0 };
	int err = swm_outcome(w, sample->nr_roots, sample->nr_stops, &fault);

	rig_expect_intact(rig);
	expect(!swm_wanted(w));
	if (rig->marker->acyclic && rig->answer.cycle.kind)
		due = &rig->answer.cycle;
	expect(fault.kind == due->kind);
	expect(fault.index == due->index && fault.value == due->value);
	if (due->kind)
		return;
	expect(!err);
	expect(!memcmp(w->marks, rig->answer.marks, mark_bytes(sample)));
	expect(w->marked == rig->answer.marked);
}

static void print_list(const u32 *list, u32 count)
{
	u32 i;

	for (i = 0; i < smaller(count, MAX_PRINTED); i++) {
		if (list[i] == SWMARK_NIL)
			fputs(" nil", stderr);
		else
			fprintf(stderr, " %u", list[i]);
	}
	fputs(i < count ? " ...\n" : "\n", stderr);
}

void rig_describe(void)
{
	const struct rig *rig = at_hand;
	const struct swm_tuning *tuning;
	const struct sample *sample;
	u32 node;

	if (!rig || !rig->marker)
		return;
	sample = rig->sample;
	tuning = &rig->tuning;
	fprintf(stderr, "%s, %s, batches of %u, after %u steps\n",
		rig->marker->name, rig->doing, rig->batch, rig->steps);
	fprintf(stderr, "depth %u, walks %u, batch %u, grain %u, laps %u\n",
		tuning->depth, tuning->walks, tuning->batch, tuning->grain,
		tuning->laps);
	fprintf(stderr,
		"sample %" PRIu64 ": %u nodes, %u slots\nroots:", rig->serial,
		sample->nodes, sample->edges);
	print_list(sample->roots, sample->nr_roots);
	fputs("stops:", stderr);
	print_list(sample->stops, sample->nr_stops);
	for (node = 0; node < smaller(sample->nodes, MAX_PRINTED); node++) {
		fprintf(stderr, "%u ->", node);
		print_list(sample->slots + sample->offsets[node],
			   sample->offsets[node + 1] - sample->offsets[node]);
	}
}

void rig_fail(const char *file, int line, const char *condition)
{
	fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
	rig_describe();
	_Exit(1);
}
