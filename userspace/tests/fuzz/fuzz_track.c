// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * libFuzzer's way into "swmark track". An input is a script. It runs as it is,
 * and again with a bad line after each of its own, which ends every batch. The
 * answers must be the same. The graph is small, so that it often fills up.
 */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "track/command.h"

/* Returns the answers, for the caller to free. */
static char *run(const uint8_t *data, size_t size, bool batches)
{
	struct options o = { .local = true, .nodes = 12, .edges = 16 };
	FILE *script = fdopen(memfd_create("script", 0), "w");
	FILE *real_stdout = stdout;
	char path[32], *answers;
	size_t length, i;

	assert(script);
	for (i = 0; i < size; i++) {
		putc(data[i], script);
		if (data[i] == '\n' && !batches)
			fputs("?\n", script);
	}
	fflush(script);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", fileno(script));
	o.source.path = path;

	stdout = open_memstream(&answers, &length);
	assert(stdout);
	track_command(&o);
	fclose(stdout);
	stdout = real_stdout;
	fclose(script);
	return answers;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	char *batched = run(data, size, true), *single = run(data, size, false);

	assert(!strcmp(batched, single));
	free(batched);
	free(single);
	return 0;
}
