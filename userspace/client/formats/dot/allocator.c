// SPDX-License-Identifier: GPL-2.0 OR MIT
/* libcgraph's memory discipline. */
#include <malloc.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "formats/dot/allocator.h"

#define HEADROOM (8U << 20)

static void check_limit(const struct channel *ch, uint64_t bytes)
{
	if (bytes <= cost_allowance(&ch->cost))
		return;
	fail_at(ch->text->stream.name, 0,
		"the graph needs more memory than DOT's limit of 64 MiB and 1 KiB a word: it has too many kinds of attribute, subgraphs, or strings joined by '+'");
	_exit(EXIT_FAILURE);
}

#ifdef HAVE_AGMEMDISC

/*
 * The library also calls malloc() itself, for smaller amounts. So after every
 * PROBE_PERIOD bytes, this makes sure that HEADROOM bytes are still to be had.
 */
#define PROBE_PERIOD (1U << 20)

static const struct channel *channel;
static uint64_t spent, next_probe;

static void spend(size_t bytes)
{
	spent += bytes;
	if (spent < next_probe)
		return;
	next_probe = spent + PROBE_PERIOD;
	free(xrealloc(NULL, HEADROOM, 1));
	check_limit(channel, spent);
}

static void *open_heap(Agdisc_t *discipline)
{
	return NULL;
}

static void *allocate(void *heap, size_t size)
{
	spend(size);
	return xcalloc(size, 1);
}

/* Growing an array by one entry may copy it, which counts for a little. */
static void *resize(void *heap, void *old, size_t old_size, size_t size)
{
	size_t added = size > old_size ? size - old_size : 0;
	char *memory;

	spend(added + old_size / 16);
	memory = xrealloc(old, size, 1);
	memset(memory + size - added, 0, added);
	return memory;
}

static void release(void *heap, void *memory)
{
	free(memory);
}

void allocator_attach(Agdisc_t *discipline, const struct channel *ch)
{
	static Agmemdisc_t memory = { open_heap, allocate, resize, release,
				      NULL };

	channel = ch;
	spent = 0;
	next_probe = 0;
	discipline->mem = &memory;
}

#else

/*
 * From version 9 on, Graphviz has no such discipline, and some of its own
 * allocations are still unchecked. So before the library gets a piece of text,
 * this asks the C library how far the heap has grown, and makes sure that what the
 * piece is likely to need is to be had.
 */
#define SUBGRAPH_BYTES (16U << 10)
#define EDGE_BYTES 256

/*
 * These bytes do not count against the limit: the heap as it was at the start, and
 * the subgraphs, which are far larger in these versions. At most one subgraph for
 * each word is excused, so a file of empty ones is still refused.
 */
static uint64_t excused, subgraphs;

static uint64_t heap_size(void)
{
	struct mallinfo2 heap = mallinfo2();

	return heap.uordblks + heap.hblkhd;
}

static int read_and_probe(void *channel, char *to, int size)
{
	const struct channel *ch = channel;
	uint64_t edges = ch->cost.edges, bytes = HEADROOM, heap = heap_size();
	int len = channel_read(channel, to, size), i;

	for (i = 0; i < len; i++) {
		if (to[i] != '{')
			continue;
		bytes += SUBGRAPH_BYTES;
		if (subgraphs < ch->cost.words) {
			subgraphs++;
			excused += SUBGRAPH_BYTES;
		}
	}
	if (heap > excused)
		check_limit(ch, heap - excused);
	/* The edges that passed the limit were not handed on. */
	if (!ch->failed)
		bytes += (ch->cost.edges - edges) * EDGE_BYTES;
	free(xrealloc(NULL, bytes, 1));
	return len;
}

void allocator_attach(Agdisc_t *discipline, const struct channel *ch)
{
	excused = heap_size();
	subgraphs = 0;
	discipline->io->afread = read_and_probe;
}

#endif
