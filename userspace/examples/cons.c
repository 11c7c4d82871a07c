// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A heap of cons cells that swmark collects.
 *
 * Cell n is node n, with its car in slot 2n and its cdr in slot 2n + 1. The
 * program reads from its own copy of the slots, and sends its writes in batches.
 * When no cell is free it marks from its registers and sweeps, which gives a
 * new free list of cells that hold nil.
 */
#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include <libswmark.h>

#define CELLS 128
#define REGISTERS 8

enum { CAR, CDR };

struct heap {
	struct swmark *sw;
	uint32_t slots[2 * CELLS];
	uint32_t registers[REGISTERS];
	uint32_t free[CELLS];
	uint32_t nr_free;
	struct swmark_edit edits[SWMARK_SMALL_UPDATE];
	uint32_t nr_edits;
	uint32_t marker;
	uint64_t allocations;
	uint32_t collections;
	bool log;
};

static void check(const struct heap *h, int err)
{
	if (!err)
		return;
	fprintf(stderr, "cons: %s\n",
		h->sw ? swmark_error(h->sw) : swmark_open_error(err));
	exit(1);
}

static void note(const struct heap *h, const char *what, const uint32_t *values,
		 uint32_t count)
{
	if (!h->log)
		return;
	fputs(what, stdout);
	while (count--)
		printf(" %d", (int32_t)*values++);
	putchar('\n');
}

static void flush(struct heap *h)
{
	check(h, swmark_update(h->sw, h->edits, h->nr_edits));
	h->nr_edits = 0;
}

static void store(struct heap *h, uint32_t cell, uint32_t field, uint32_t value)
{
	uint32_t slot = 2 * cell + field;

	note(h, "store", (uint32_t[]){ slot, value }, 2);
	if (h->nr_edits == SWMARK_SMALL_UPDATE)
		flush(h);
	h->edits[h->nr_edits++] = (struct swmark_edit){ slot, value };
	h->slots[slot] = value;
}

static void collect(struct heap *h)
{
	uint32_t roots[REGISTERS];
	struct swmark_query query = { .roots = roots, .marker = h->marker };

	for (uint32_t r = 0; r < REGISTERS; r++)
		if (h->registers[r] != SWMARK_NIL)
			roots[query.nr_roots++] = h->registers[r];

	flush(h);
	check(h, swmark_mark(h->sw, &query, sizeof(query), NULL, 0));
	h->nr_free = CELLS;
	check(h, swmark_sweep(h->sw, h->free, &h->nr_free));
	for (uint32_t i = 0; i < h->nr_free; i++) {
		h->slots[2 * h->free[i] + CAR] = SWMARK_NIL;
		h->slots[2 * h->free[i] + CDR] = SWMARK_NIL;
	}
	h->collections++;
	note(h, "roots", roots, query.nr_roots);
	note(h, "freed", h->free, h->nr_free);
}

/* Registers keep @car and @cdr alive. Returns nil if every cell is in use. */
static uint32_t cons(struct heap *h, uint32_t car, uint32_t cdr)
{
	uint32_t cell;

	if (!h->nr_free)
		collect(h);
	if (!h->nr_free)
		return SWMARK_NIL;
	cell = h->free[--h->nr_free];
	h->allocations++;
	note(h, "new", &cell, 1);
	if (car != SWMARK_NIL)
		store(h, cell, CAR, car);
	if (cdr != SWMARK_NIL)
		store(h, cell, CDR, cdr);
	return cell;
}

/* One random instruction. Together they make lists, sharing and cycles. */
static void mutate(struct heap *h)
{
	uint32_t *a = &h->registers[random() % REGISTERS];
	uint32_t b = h->registers[random() % REGISTERS];
	uint32_t field = random() % 2;
	uint32_t dice = random() % 16;

	if (dice < 6)
		*a = cons(h, dice < 2 ? b : SWMARK_NIL, *a);
	else if (dice < 9 || *a == SWMARK_NIL)
		*a = cons(h, SWMARK_NIL, SWMARK_NIL);
	else if (dice < 11)
		*a = h->slots[2 * *a + field];
	else
		store(h, *a, field, b);
}

static void open_heap(struct heap *h, enum swmark_backend backend,
		      const char *marker)
{
	struct swmark_marker_info info;
	uint32_t offsets[CELLS + 1];

	for (uint32_t n = 0; n <= CELLS; n++)
		offsets[n] = 2 * n;
	for (uint32_t slot = 0; slot < 2 * CELLS; slot++)
		h->slots[slot] = SWMARK_NIL;
	for (uint32_t r = 0; r < REGISTERS; r++)
		h->registers[r] = SWMARK_NIL;

	check(h, swmark_open(&h->sw, backend));
	check(h, swmark_find_marker(h->sw, marker, &info, sizeof(info)));
	check(h, swmark_load(h->sw, CELLS, 2 * CELLS, offsets, h->slots));
	h->marker = info.id;
}

static int usage(void)
{
	fputs("Usage: cons [--local] [--marker NAME] [--log] [COLLECTIONS]\n",
	      stderr);
	return 2;
}

int main(int argc, char **argv)
{
	static const struct option options[] = {
		{ "local", no_argument, NULL, 'l' },
		{ "marker", required_argument, NULL, 'm' },
		{ "log", no_argument, NULL, 'v' },
		{}
	};
	enum swmark_backend backend = SWMARK_KERNEL;
	unsigned long collections = 5000;
	const char *marker = NULL;
	static struct heap h;
	char *rest = "";
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		if (option == 'l')
			backend = SWMARK_LOCAL;
		else if (option == 'm')
			marker = optarg;
		else if (option == 'v')
			h.log = true;
		else
			return usage();
	}
	if (optind < argc)
		collections = strtoul(argv[optind++], &rest, 10);
	if (optind < argc || *rest || collections > UINT32_MAX)
		return usage();

	open_heap(&h, backend, marker);
	while (h.collections < collections)
		mutate(&h);
	swmark_close(h.sw);
	printf("%llu allocations in %d cells, %u collections\n",
	       (unsigned long long)h.allocations, CELLS, h.collections);
	return fflush(stdout) ? 1 : 0;
}
