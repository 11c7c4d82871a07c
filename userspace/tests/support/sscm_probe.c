// SPDX-License-Identifier: GPL-2.0 OR MIT
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include <sigscheme.h>

#include "util.h"
#include "sscm_probe.h"

static uint64_t collections, marking_ns;

void time_mark(void (*mark)(void))
{
	uint64_t start = now_ns();

	mark();
	marking_ns += now_ns() - start;
	collections++;
}

static void __attribute__((destructor)) report(void)
{
	const char *path = getenv("SSCM_REPORT");
	FILE *file;

	if (!path)
		return;
	file = fopen(path, "w");
	if (!file)
		die("cannot write %s", path);
	fprintf(file, "%" PRIu64 " %" PRIu64 "\n", collections, marking_ns);
	fclose(file);
}

void __wrap_scm_init_gc(const struct ScmStorageConf_ *conf)
{
	const char *cells = getenv("SSCM_HEAP");
	struct ScmStorageConf_ changed = *conf;

	if (cells) {
		changed.heap_size = atoi(cells);
		changed.heap_alloc_threshold = changed.heap_size / 2;
		if (atoi(cells) < 2)
			die("SSCM_HEAP must be at least 2, not '%s'", cells);
		changed.n_heaps_max = SCM_INT_MAX / changed.heap_size;
	}
	__real_scm_init_gc(&changed);
}
