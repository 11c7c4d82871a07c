// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Built with pkg-config alone. Any argument sends the mark to the module. */
#include <stdio.h>

#include <libswmark.h>

int main(int argc, char **argv)
{
	/* 0 -> 2 -> 3 -> 0, and 1 -> 0. */
	const uint32_t offsets[] = { 0, 1, 2, 3, 4 }, slots[] = { 2, 0, 3, 0 };
	const uint32_t root = 0;
	uint64_t marks;
	struct swmark_query query = {
		.roots = &root,
		.nr_roots = 1,
		.bitmap = &marks,
		.bitmap_words = 1,
	};
	struct swmark *sw;
	int err;

	err = swmark_open(&sw, argc > 1 ? SWMARK_KERNEL : SWMARK_LOCAL);
	if (err) {
		fprintf(stderr, "%s\n", swmark_open_error(err));
		return 1;
	}
	if (swmark_load(sw, 4, 4, offsets, slots) ||
	    swmark_mark(sw, &query, sizeof(query), NULL, 0)) {
		fprintf(stderr, "%s\n", swmark_error(sw));
		return 1;
	}
	for (uint32_t node = 0; node < 4; node++)
		if (swmark_is_marked(&marks, node))
			printf("%u\n", node);
	swmark_close(sw);
	return 0;
}
