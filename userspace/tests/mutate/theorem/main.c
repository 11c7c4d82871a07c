// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: theorem-check MARKER|inplace
 *
 * Tests what the theorems of docs/proof.md state, and nothing else. So if the
 * proof accepts code that fails here, the proof is too weak. The other rigs
 * cannot show that, because they also demand what is not proved: tighter bounds,
 * a limit on the work in a step, the order of marking and other layouts.
 */
#include <err.h>
#include <string.h>

#include "core/registry.h"
#include "theorem.h"

static const struct swm_marker *marker;

static void take(const struct sample *sample)
{
	if (marker) {
		try_marker(sample, marker);
	} else {
		try_in_place(sample);
		try_in_place_small(sample);
	}
}

int main(int argc, char **argv)
{
	const char *name = argc == 2 ? argv[1] : "";

	for (u32 id = 1; id <= SWM_NR_MARKERS; id++)
		if (!strcmp(name, swm_marker_find(id)->name))
			marker = swm_marker_find(id);
	if (!marker && strcmp(name, "inplace"))
		errx(2, "give the name of a marker, or 'inplace'");

	random_seed(1);
	every_graph(&(struct scope){
		.nodes = 2, .degree = 2, .queries = true, .take = take });
	every_graph(&(struct scope){ .nodes = 3, .degree = 2, .take = take });
	for (u32 nodes = 12, count = 600; nodes < 5000; nodes *= 7, count /= 4)
		random_graphs(&(struct scope){
			.nodes = nodes, .count = count, .take = take });
	hard_shapes(&(struct scope){ .nodes = 1600, .take = take });
	return 0;
}
