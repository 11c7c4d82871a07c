// SPDX-License-Identifier: GPL-2.0 OR MIT
/* edge-list NODES EDGES PREFIX prints random edges, the first from node 0. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
	uint32_t nodes, edges, from, to, i;

	nodes = argc == 4 ? strtoul(argv[1], NULL, 10) : 0;
	if (!nodes) {
		fputs("usage: edge-list NODES EDGES PREFIX\n", stderr);
		return 2;
	}
	edges = strtoul(argv[2], NULL, 10);
	srand48(1);
	for (i = 0; i < edges; i++) {
		from = i ? lrand48() % nodes : 0;
		to = lrand48() % nodes;
		printf("%s%u %s%u\n", argv[3], from, argv[3], to);
	}
	return fflush(stdout) || ferror(stdout);
}
