// SPDX-License-Identifier: GPL-2.0 OR MIT
/* swmark-bench: the command line, and a row of output for each measurement. */
#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "measure.h"
#include "shapes.h"
#include "../tests/support/util.h"

#define MAX_NAMES 64

struct names {
	const char *at[MAX_NAMES];
	size_t count;
};

struct options {
	struct names shapes, scales, files, contenders;
	struct method method;
	uint32_t nodes; /* in place of the scales, or 0 */
	uint64_t seed;
	const char *save;
};

static const struct contender *const peers[] = {
	&peer_stack, &peer_queue,	&peer_grey,	     &peer_rescan,
	&peer_bdwgc, &peer_bdwgc_first, &peer_bdwgc_default,
};

static const char help[] =
	"Usage: swmark-bench [OPTION]...\n"
	"Time markers and their peers, check every answer, and print a row for each.\n"
	"A LIST is separated by commas.\n"
	"\n"
	"  -s, --shapes LIST      shapes, or core, extra or all (default: core)\n"
	"  -n, --scales LIST      a shape gets 2^SCALE nodes (default: 20)\n"
	"      --nodes N          or this many, if it is not shuffled or a grid\n"
	"  -g, --graphs LIST      graph files, as from --save\n"
	"  -c, --contenders LIST  markers and peers (default: stack,queue,lanes);\n"
	"                         MARKER@FILE is a marker of another libswmark.so\n"
	"  -k, --kernel           run the markers in the module\n"
	"  -r, --repeats N        mark up to N times (default: 3)\n"
	"  -b, --budget SECONDS   but stop repeating after this long (default: 2)\n"
	"  -l, --limit SECONDS    give up a mark after this long (default: 30)\n"
	"  -p, --slices           mark once more, for the slices' percentiles\n"
	"      --seed N           for the random shapes (default: 1)\n"
	"      --save FILE        write the graph to FILE instead of measuring\n"
	"      --list             list the shapes and the contenders\n"
	"\n"
	"The exit status is 1 if a contender failed or gave a wrong answer.\n";

static const char columns[] =
	"shape\tnodes\tedges\tmarked\tcontender\tbackend\toutcome\truns\t"
	"best_ms\tmedian_ms\tvs_stack\tsteps\tslices\twork_bytes\t"
	"p50_ns\tp99_ns\tp999_ns\tmax_ns";

static _Noreturn void misuse(const char *what, const char *text)
{
	fprintf(stderr, "swmark-bench: %s '%s'; try --help or --list\n", what,
		text);
	exit(2);
}

static double bounded(const char *what, const char *text, double min,
		      double max)
{
	char *end;
	double value = strtod(text, &end);

	if (end == text || *end || !(value >= min && value <= max)) {
		fprintf(stderr,
			"swmark-bench: %s '%s' is not a number from %.10g to %.10g\n",
			what, text, min, max);
		exit(2);
	}
	return value;
}

static uint32_t scale_of(const char *text)
{
	return bounded("scale", text, MIN_SCALE, MAX_SCALE);
}

static void add_name(struct names *names, const char *name)
{
	if (names->count == MAX_NAMES)
		misuse("the list is too long at", name);
	names->at[names->count++] = name;
}

static void add_names(struct names *names, char *list)
{
	while (list)
		add_name(names, strsep(&list, ","));
}

static bool selects(const char *name, const struct shape *shape)
{
	return !strcmp(name, shape->name) || !strcmp(name, shape->group) ||
	       !strcmp(name, "all");
}

static bool selects_any(const char *name)
{
	for (const struct shape *shape = shapes; shape->name; shape++)
		if (selects(name, shape))
			return true;
	return false;
}

static bool get_marker(uint32_t index, struct swmark_marker_info *info)
{
	struct swmark *sw;
	int err = swmark_open(&sw, SWMARK_LOCAL);

	if (err)
		die("%s", swmark_open_error(err));
	err = swmark_get_marker(sw, index, info, sizeof(*info));
	swmark_close(sw);
	return !err;
}

static const struct contender *find_contender(const char *name)
{
	struct swmark_marker_info info;

	if (strchr(name, '@'))
		return &library_marker;
	for (size_t i = 0; i < ARRAY_SIZE(peers); i++)
		if (!strcmp(name, peers[i]->name))
			return peers[i];
	for (uint32_t i = 0; get_marker(i, &info); i++)
		if (!strcmp(name, info.name))
			return &library_marker;
	misuse("no contender is called", name);
}

static void list_names(void)
{
	struct swmark_marker_info info;

	for (const struct shape *shape = shapes; shape->name; shape++)
		printf("%s\t%s\t%s\n", shape->group, shape->name, shape->about);
	for (size_t i = 0; i < ARRAY_SIZE(peers); i++)
		printf("peer\t%s\n", peers[i]->name);
	for (uint32_t i = 0; get_marker(i, &info); i++)
		printf("marker\t%s\n", info.name);
}

static void parse(struct options *o, int argc, char **argv)
{
	static const struct option longs[] = {
		{ "shapes", required_argument, NULL, 's' },
		{ "scales", required_argument, NULL, 'n' },
		{ "nodes", required_argument, NULL, 'N' },
		{ "graphs", required_argument, NULL, 'g' },
		{ "contenders", required_argument, NULL, 'c' },
		{ "kernel", no_argument, NULL, 'k' },
		{ "repeats", required_argument, NULL, 'r' },
		{ "budget", required_argument, NULL, 'b' },
		{ "limit", required_argument, NULL, 'l' },
		{ "slices", no_argument, NULL, 'p' },
		{ "seed", required_argument, NULL, 'e' },
		{ "save", required_argument, NULL, 'o' },
		{ "list", no_argument, NULL, 'L' },
		{ "help", no_argument, NULL, 'h' },
		{}
	};
	static const char shorts[] = "s:n:g:c:kr:b:l:ph";
	struct method *m = &o->method;
	int option;

	while ((option = getopt_long(argc, argv, shorts, longs, NULL)) != -1) {
		switch (option) {
		case 's':
			add_names(&o->shapes, optarg);
			break;
		case 'n':
			add_names(&o->scales, optarg);
			break;
		case 'N':
			o->nodes = bounded("nodes", optarg, 1 << MIN_SCALE,
					   1 << MAX_SCALE);
			break;
		case 'g':
			add_names(&o->files, optarg);
			break;
		case 'c':
			add_names(&o->contenders, optarg);
			break;
		case 'k':
			m->backend = SWMARK_KERNEL;
			break;
		case 'r':
			m->repeats = bounded("repeats", optarg, 1, MAX_REPEATS);
			break;
		case 'b':
			m->budget = bounded("budget", optarg, 0, 1e6);
			break;
		case 'l':
			m->limit = bounded("limit", optarg, 1e-3, 1e6);
			break;
		case 'p':
			m->slices = true;
			break;
		case 'e':
			o->seed = bounded("seed", optarg, 0, UINT32_MAX);
			break;
		case 'o':
			o->save = optarg;
			break;
		case 'L':
			list_names();
			exit(0);
		case 'h':
			fputs(help, stdout);
			exit(0);
		default:
			exit(2);
		}
	}
	if (optind < argc)
		misuse("unexpected argument", argv[optind]);
}

/* Fills in the defaults, and refuses a bad name before any time is spent. */
static void complete(struct options *o)
{
	if (!o->shapes.count && !o->files.count)
		add_name(&o->shapes, "core");
	if (o->nodes && o->scales.count)
		misuse("--nodes takes the place of the scale", o->scales.at[0]);
	if (!o->scales.count)
		add_name(&o->scales, "20");
	if (!o->contenders.count && !o->save) {
		add_name(&o->contenders, "stack");
		add_name(&o->contenders, "queue");
		add_name(&o->contenders, "lanes");
	}

	for (size_t i = 0; i < o->shapes.count; i++)
		if (!selects_any(o->shapes.at[i]))
			misuse("no shape is called", o->shapes.at[i]);
	for (size_t i = 0; i < o->scales.count; i++)
		scale_of(o->scales.at[i]);
	for (size_t i = 0; i < o->contenders.count; i++)
		find_contender(o->contenders.at[i]);
}

/* Prints the columns from "outcome" on. A figure that does not apply is 0. */
static void print_measurement(const struct measurement *m, uint64_t stack_ns)
{
	static const char *const outcomes[] = {
		[OUTCOME_FAILED] = "FAILED",	 [OUTCOME_OK] = "ok",
		[OUTCOME_WRONG] = "WRONG",	 [OUTCOME_TIMEOUT] = "timeout",
		[OUTCOME_UNSUITED] = "unsuited",
	};

	printf("%s\t%u\t%.6f\t%.6f\t%.2f", outcomes[m->outcome], m->runs,
	       m->best_ns / 1e6, m->median_ns / 1e6,
	       m->outcome == OUTCOME_OK ? (double)stack_ns / m->best_ns : 0);
	printf("\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64, m->steps, m->slices,
	       m->work_bytes);
	for (size_t i = 0; i < ARRAY_SIZE(m->slice_ns); i++)
		printf("\t%u", m->slice_ns[i]);
	putchar('\n');
}

/* Returns the number of contenders that failed or were wrong. */
static uint32_t compare(const struct options *o, const struct graph *g)
{
	uint64_t *answer = reachable(g), stack_ns = 0;
	uint32_t marked = 0, failures = 0;

	for (size_t i = 0; i < graph_words(g); i++)
		marked += __builtin_popcountll(answer[i]);

	for (size_t i = 0; i < o->contenders.count; i++) {
		const char *name = o->contenders.at[i];
		const struct contender *c = find_contender(name);
		struct measurement m = measure(c, name, g, answer, &o->method);
		bool kernel = c == &library_marker &&
			      o->method.backend == SWMARK_KERNEL;

		if (c == &peer_stack && m.outcome == OUTCOME_OK)
			stack_ns = m.best_ns;
		if (m.outcome == OUTCOME_FAILED || m.outcome == OUTCOME_WRONG)
			failures++;
		printf("%s\t%u\t%u\t%u\t%s\t%s\t", g->name, g->nodes, g->edges,
		       marked, name, kernel ? "kernel" : "local");
		print_measurement(&m, stack_ns);
	}
	free(answer);
	return failures;
}

/* Saves or measures a graph, and frees it. */
static uint32_t use_graph(const struct options *o, struct graph *g)
{
	static bool saved;
	uint32_t failures = 0;

	if (saved)
		misuse("--save takes one graph, and the second is", g->name);
	if (o->save) {
		graph_write(g, o->save);
		saved = true;
	} else {
		failures = compare(o, g);
	}
	graph_free(g);
	return failures;
}

static uint32_t use_shapes(const struct options *o, const char *name,
			   uint32_t scale)
{
	uint32_t nodes = o->nodes ?: 1U << scale, failures = 0;
	struct graph g;

	for (const struct shape *shape = shapes; shape->name; shape++) {
		if (!selects(name, shape))
			continue;
		if (nodes & (nodes - 1) && shape_needs_power_of_two(shape))
			misuse("--nodes must be a power of two for",
			       shape->name);
		shape_build(&g, shape, nodes, o->seed);
		failures += use_graph(o, &g);
	}
	return failures;
}

int main(int argc, char **argv)
{
	struct options o = {
		.method = { SWMARK_LOCAL, .repeats = 3, .budget = 2,
			    .limit = 30 },
		.seed = 1,
	};
	uint32_t failures = 0;
	struct graph g;

	parse(&o, argc, argv);
	complete(&o);
	setlinebuf(stdout);
	if (!o.save)
		puts(columns);

	for (size_t i = 0; i < o.scales.count; i++)
		for (size_t k = 0; k < o.shapes.count; k++)
			failures += use_shapes(&o, o.shapes.at[k],
					       scale_of(o.scales.at[i]));
	for (size_t i = 0; i < o.files.count; i++) {
		graph_read(&g, o.files.at[i]);
		failures += use_graph(&o, &g);
	}
	return failures ? 1 : 0;
}
