// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The peer: igraph-reach numbers|names FILE ROOT prints how many nodes of an
 * edge list ROOT leads to. igraph's error handler ends the program.
 */
#include <igraph.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static igraph_integer_t read_numbers(igraph_t *graph, FILE *in,
				     const char *root)
{
	igraph_read_graph_edgelist(graph, in, 0, IGRAPH_DIRECTED);
	return strtoll(root, NULL, 10);
}

static igraph_integer_t read_names(igraph_t *graph, FILE *in, const char *root)
{
	igraph_integer_t node;

	igraph_set_attribute_table(&igraph_cattribute_table);
	igraph_read_graph_ncol(graph, in, NULL, true, IGRAPH_ADD_WEIGHTS_NO,
			       IGRAPH_DIRECTED);
	for (node = 0; node < igraph_vcount(graph); node++)
		if (!strcmp(VAS(graph, "name", node), root))
			break;
	return node;
}

int main(int argc, char **argv)
{
	igraph_vector_int_t reached;
	igraph_integer_t root;
	igraph_t graph;
	FILE *in;

	if (argc != 4) {
		fputs("usage: igraph-reach numbers|names FILE ROOT\n", stderr);
		return 2;
	}
	in = fopen(argv[2], "r");
	if (!in) {
		perror(argv[2]);
		return 1;
	}
	root = strcmp(argv[1], "names") ? read_numbers(&graph, in, argv[3]) :
					  read_names(&graph, in, argv[3]);
	igraph_vector_int_init(&reached, 0);
	igraph_subcomponent(&graph, &reached, root, IGRAPH_OUT);
	printf("%" IGRAPH_PRId "\n", igraph_vector_int_size(&reached));
	return 0;
}
