// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Tries dynamic graphs against a model, and prints how much it has tried. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

/* The most basic blocks in a step or a change, and in a call besides its steps. */
#define STEP_BLOCKS 250

static const char usage[] =
	"usage: dynamic-check every|searches NODES EDGES SPREAD\n"
	"       dynamic-check random NODES EDGES CALLS SEED\n"
	"       dynamic-check shapes NODES";

static u64 blocks_left = UINT64_MAX;

/*
 * Each basic block of module/dynamic calls this. That measures its work without
 * a clock, and ends a step that never would.
 */
__attribute__((no_sanitize("address", "undefined"))) void
__sanitizer_cov_trace_pc(void)
{
	expect(blocks_left--);
}

void allow_steps(u32 steps)
{
	blocks_left = (steps + 1ULL) * STEP_BLOCKS;
}

void fail(const char *condition, const char *file, int line)
{
	errx(1, "%s:%d: expected %s", file, line, condition);
}

int main(int argc, char **argv)
{
	const char *run = argc > 1 ? argv[1] : "";
	u32 n[4] = {};
	u64 tried;

	for (int i = 2; i < argc && i < 6; i++)
		n[i - 2] = strtoul(argv[i], NULL, 10);
	random_seed(n[3]);
	if (argc == 5 && (!strcmp(run, "every") || !strcmp(run, "searches")))
		tried = try_every_state(n[0], n[1], n[2], *run == 's');
	else if (argc == 6 && !strcmp(run, "random"))
		tried = try_at_random(n[0], n[1], n[2]);
	else if (argc == 3 && !strcmp(run, "shapes"))
		tried = try_shapes(n[0]);
	else
		errx(2, "%s", usage);
	printf("%llu\n", (unsigned long long)tried);
	return 0;
}
