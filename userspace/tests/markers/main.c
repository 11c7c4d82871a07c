// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Runs one kind of check on one source of samples, with each marker. */
#include <err.h>
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

#include "rig.h"
#include "core/registry.h"

static const char usage[] =
	"Usage: marker-check every|random|shapes [OPTION]...\n"
	"Prints how many samples each marker has passed, or the first failure.\n"
	"  --nodes N      graphs of up to N nodes (3)\n"
	"  --degree N     every: with up to N slots a node (2)\n"
	"  --queries      every: with all sets of roots and stops\n"
	"  --count N      random: N graphs (100)\n"
	"  --seed N       the seed of all that is random (1)\n"
	"  --tunings N    N tunings a sample, where a marker has them (1)\n"
	"  --marker NAME  this marker alone\n"
	"  --shard I/N    of every N samples, only number I, from 0\n"
	"  --invariants   check the papers' invariants, not the promises\n"
	"  --step-size    check how much a step changes, not the promises\n";

static void (*check)(struct rig *rig) = check_promises;
static const struct swm_marker *markers[SWM_NR_MARKERS];
static u64 passed[SWM_NR_MARKERS];
static u32 nr_markers, tunings = 1, shard, shards = 1;

static void try_marker(struct rig *rig, const struct swm_marker *marker)
{
	u32 first = random_below(SMALL_TUNINGS);
	struct swm_tuning tuning;
	u32 count = 1;
	u32 n;

	if (marker == &swm_hybrid)
		count = smaller(tunings, 3);
	else if (marker == &swm_lanes)
		count = tunings;
	for (n = first; n < first + count; n++) {
		tuning = tuning_for(marker, rig->sample->nodes, n);
		rig_choose(rig, marker, &tuning);
		check(rig);
	}
}

static void try_sample(const struct sample *sample)
{
	static u64 serial;
	struct rig rig;
	u32 i;

	if (serial++ % shards != shard)
		return;
	rig_load(&rig, sample, serial);
	for (i = 0; i < nr_markers; i++) {
		if (markers[i]->binary && rig.answer.max_degree > 2)
			continue;
		try_marker(&rig, markers[i]);
		passed[i]++;
	}
	rig_unload(&rig);
}

static void find_markers(const char *name)
{
	const struct swm_marker *marker;
	u32 id;

	for (id = 1; id <= SWM_NR_MARKERS; id++) {
		marker = swm_marker_find(id);
		if (marker && (!name || !strcmp(name, marker->name)))
			markers[nr_markers++] = marker;
	}
	if (!nr_markers)
		errx(2, "no marker is called %s", name);
}

/* Reads a number of at least @least that is followed by @end. */
static u32 read_number(const char *text, u32 least, char end)
{
	char *rest;
	unsigned long value = strtoul(text, &rest, 10);

	if (rest == text || *rest != end || value < least || value > SWM_INDEX)
		errx(2, "bad number in %s", optarg);
	return value;
}

static _Noreturn void refuse(void)
{
	fputs(usage, stderr);
	exit(2);
}

static void parse(int argc, char **argv, struct scope *scope)
{
	static const struct option options[] = {
		{ "nodes", required_argument, NULL, 'n' },
		{ "degree", required_argument, NULL, 'd' },
		{ "queries", no_argument, NULL, 'q' },
		{ "count", required_argument, NULL, 'c' },
		{ "seed", required_argument, NULL, 'r' },
		{ "tunings", required_argument, NULL, 't' },
		{ "marker", required_argument, NULL, 'm' },
		{ "shard", required_argument, NULL, 's' },
		{ "invariants", no_argument, NULL, 'i' },
		{ "step-size", no_argument, NULL, 'z' },
		{},
	};
	const char *marker = NULL;
	int option;

	while ((option = getopt_long(argc, argv, "", options, NULL)) != -1) {
		switch (option) {
		case 'n':
			scope->nodes = read_number(optarg, 1, 0);
			break;
		case 'd':
			scope->degree = read_number(optarg, 0, 0);
			break;
		case 'q':
			scope->queries = true;
			break;
		case 'c':
			scope->count = read_number(optarg, 1, 0);
			break;
		case 'r':
			random_seed(read_number(optarg, 0, 0));
			break;
		case 't':
			tunings = read_number(optarg, 1, 0);
			break;
		case 'm':
			marker = optarg;
			break;
		case 's':
			shard = read_number(optarg, 0, '/');
			shards = read_number(strchr(optarg, '/') + 1, shard + 1,
					     0);
			break;
		case 'i':
			check = check_invariants;
			break;
		case 'z':
			check = check_step_size;
			break;
		default:
			refuse();
		}
	}
	if (optind != argc - 1)
		refuse();
	find_markers(marker);
}

int main(int argc, char **argv)
{
	struct scope scope = {
		.nodes = 3,
		.degree = 2,
		.count = 100,
		.take = try_sample,
	};
	u32 i;

#ifdef __SANITIZE_ADDRESS__
	__sanitizer_set_death_callback(rig_describe);
#endif
	random_seed(1);
	parse(argc, argv, &scope);
	if (!strcmp(argv[optind], "every"))
		every_graph(&scope);
	else if (!strcmp(argv[optind], "random"))
		random_graphs(&scope);
	else if (!strcmp(argv[optind], "shapes"))
		hard_shapes(&scope);
	else
		refuse();
	for (i = 0; i < nr_markers; i++)
		printf("%s %" PRIu64 "\n", markers[i]->name, passed[i]);
	return 0;
}
