// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The options, their help, and the checks between them. */
#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/report.h"
#include "formats/formats.h"
#include "formats/table/table.h"
#include "options.h"

#define DEFAULT_NODES 500000
#define DEFAULT_EDGES 1000000

static const char help[] =
	"Usage: swmark mark [FILE|-] --root NAME... [OPTION]...\n"
	"       swmark track [FILE|-] [--nodes N] [--edges N] [--local]\n"
	"       swmark trace FILE --root NAME [--marker NAME] [--svg DIR]\n"
	"       swmark info [--json] [--local]\n"
	"\n"
	"mark   prints the nodes of a graph that the roots lead to\n"
	"track  changes and collects a graph, reading one command per line\n"
	"trace  prints each step that a marker takes on a small graph\n"
	"info   prints the module's limits, its free pool and its markers\n"
	"\n"
	"The question:\n"
	"  --root NAME        start from this node; may be repeated\n"
	"  --roots FILE       start from the nodes in FILE, one per line\n"
	"  --root-match GLOB  start from the nodes that match, as in 'tests/*'\n"
	"  --ignore-missing   skip the roots that are not in the graph\n"
	"  --stop NAME        answer as if this node were gone; may be repeated\n"
	"  --stop-match GLOB  the same for the nodes that match\n"
	"  --reverse          follow edges backwards: what leads to the roots?\n"
	"  --undirected       follow edges both ways\n"
	"  --why NAME         print a shortest path from a root to this node\n"
	"\n"
	"The answer:\n"
	"  --print WHAT       marked (the default), unmarked, count, dot, or\n"
	"                     retained: what only the stop nodes keep reachable\n"
	"  --json             print one object with counts and times\n"
	"  --quiet            no summary and no progress on standard error\n"
	"  --svg DIR          trace: draw a picture of each step into DIR\n"
	"\n"
	"The marking:\n"
	"  --marker NAME      one of those that 'swmark info' lists\n"
	"  --local            mark in this process, without the module\n"
	"\n"
	"The file, where its content leaves doubt (gzip, xz and zstd are unpacked):\n"
	"  --format FORMAT    %s\n"
	"  --labels           name nodes by their labels, in DOT, GraphML and JSON\n"
	"  --directed         take edges as written, though the file says undirected\n"
	"  --separator SIGN   a punctuation mark, '->', tab or space\n"
	"  --columns FROM,TO  an edge's two columns, by heading or number from 1\n"
	"  --header           the first row holds headings\n"
	"  --no-header        the first row is an edge\n"
	"  --comment PREFIX   what comment lines start with; '' for no comments\n"
	"  --skip N           skip the first N lines\n"
	"\n"
	"The commands and the capacity of track:\n"
	"  add NAME           add a node, pinned once\n"
	"  pin NAME, unpin NAME, link A B, unlink A B\n"
	"  collect [STEPS]    print 'dead NAME' for nodes that no pinned one leads to\n"
	"  path A B           print 'path A ... B', or 'none'\n"
	"  --nodes N          make room for N nodes (default %u)\n"
	"  --edges N          make room for N edges (default %u)\n"
	"\n"
	"  --help, --version\n"
	"\n"
	"Example:\n"
	"  git rev-list --all --parents | swmark mark --root $(git rev-parse HEAD)\n"
	"\n"
	"Exit status: 0, 1 for a failure, 2 for wrong usage. See swmark(1).\n";

static const char *const print_names[] = {
	"", "marked", "unmarked", "retained", "count", "dot", NULL,
};

/* An option's value holds the commands that take it, above a letter. */
#define FOR(commands, letter) ((commands) << 8 | (letter))
#define READERS (COMMAND_MARK | COMMAND_TRACE)
#define ALL (READERS | COMMAND_INFO | COMMAND_TRACK)

static const struct option long_options[] = {
	{ "root", required_argument, NULL, FOR(READERS, 'r') },
	{ "roots", required_argument, NULL, FOR(READERS, 'R') },
	{ "stop", required_argument, NULL, FOR(READERS, 's') },
	{ "reverse", no_argument, NULL, FOR(READERS, 'v') },
	{ "undirected", no_argument, NULL, FOR(READERS, 'u') },
	{ "print", required_argument, NULL, FOR(COMMAND_MARK, 'p') },
	{ "json", no_argument, NULL, FOR(COMMAND_MARK | COMMAND_INFO, 'j') },
	{ "quiet", no_argument, NULL, FOR(READERS, 'q') },
	{ "svg", required_argument, NULL, FOR(COMMAND_TRACE, 'g') },
	{ "marker", required_argument, NULL, FOR(READERS, 'm') },
	{ "local", no_argument, NULL, FOR(ALL, 'l') },
	{ "format", required_argument, NULL, FOR(READERS, 'f') },
	{ "separator", required_argument, NULL, FOR(READERS, 'd') },
	{ "columns", required_argument, NULL, FOR(READERS, 'c') },
	{ "header", no_argument, NULL, FOR(READERS, 'H') },
	{ "no-header", no_argument, NULL, FOR(READERS, 'N') },
	{ "comment", required_argument, NULL, FOR(READERS, '#') },
	{ "skip", required_argument, NULL, FOR(READERS, 'k') },
	{ "help", no_argument, NULL, FOR(ALL, 'h') },
	{ "root-match", required_argument, NULL, FOR(READERS, 'M') },
	{ "stop-match", required_argument, NULL, FOR(READERS, 'S') },
	{ "why", required_argument, NULL, FOR(COMMAND_MARK, 'w') },
	{ "labels", no_argument, NULL, FOR(READERS, 'L') },
	{ "directed", no_argument, NULL, FOR(READERS, 'D') },
	{ "ignore-missing", no_argument, NULL, FOR(READERS, 'i') },
	{ "nodes", required_argument, NULL, FOR(COMMAND_TRACK, 'n') },
	{ "edges", required_argument, NULL, FOR(COMMAND_TRACK, 'e') },
	/* Abbreviations that were unique in an earlier release. */
	{ "n", false, NULL, FOR(READERS, 'N') },
	{ "no", false, NULL, FOR(READERS, 'N') },
	{ "l", false, NULL, FOR(ALL, 'l') },
	{ "st", true, NULL, FOR(READERS, 's') },
	{ "sto", true, NULL, FOR(READERS, 's') },
	{ 0 },
};

void options_help(void)
{
	printf(help, format_names(), DEFAULT_NODES, DEFAULT_EDGES);
}

static void append(struct strings *list, const char *string)
{
	list->at = xrealloc(list->at, list->count + 1, sizeof(*list->at));
	list->at[list->count++] = string;
}

/* The place of @word among the @names, or 0. */
static int choose(const char *const *names, const char *word)
{
	int i;

	for (i = 1; names[i]; i++)
		if (!strcmp(names[i], word))
			return i;
	return 0;
}

static int set_format(struct source *source, const char *name)
{
	source->format = name;
	if (format_named(name))
		return 0;
	return fail_usage("--format takes %s, not '%s'", format_names(), name);
}

static int set_separator(struct source *source, const char *word)
{
	if (!strcmp(word, "tab") || !strcmp(word, "\t") || !strcmp(word, "\\t"))
		source->separator = '\t';
	else if (!strcmp(word, "space") || !strcmp(word, " "))
		source->separator = ' ';
	else if (!strcmp(word, "->"))
		source->separator = '>';
	else if (ispunct((uint8_t)word[0]) && !word[1] &&
		 !strchr("\"'>", word[0]))
		source->separator = word[0];
	else
		return fail_usage(
			"--separator takes a punctuation mark, '->', tab or space, not '%s'",
			word);
	return 0;
}

static int set_columns(struct source *source, const char *pair)
{
	const char *comma = strchrnul(pair, ',');
	struct span *columns = source->columns;

	columns[0] = span_trim((struct span){ pair, comma - pair });
	columns[1] = span_trim(span_of(comma + !!*comma));
	if (!columns[0].len || !columns[1].len || strchr(comma + 1, ',') ||
	    span_equal(columns[0], columns[1]) || span_is(columns[0], "0") ||
	    span_is(columns[1], "0"))
		return fail_usage(
			"--columns takes two columns, such as 1,3 or caller,callee, not '%s'",
			pair);
	return 0;
}

static int set_capacity(uint32_t *capacity, const char *what, const char *word)
{
	uint64_t number;

	if (!span_number(span_of(word), &number))
		return fail_usage("--%s takes a number, not '%s'", what, word);
	if (number > UINT32_MAX)
		return fail_usage("no graph can hold %s %s", word, what);
	*capacity = number;
	return 0;
}

static int set_option(struct options *o, char letter, const char *value)
{
	switch (letter) {
	case 'r':
		append(&o->roots, value);
		break;
	case 'R':
		append(&o->root_files, value);
		break;
	case 's':
		append(&o->stops, value);
		break;
	case 'M':
		append(&o->root_globs, value);
		break;
	case 'S':
		append(&o->stop_globs, value);
		break;
	case 'i':
		o->ignore_missing = true;
		break;
	case 'w':
		if (o->why)
			return fail_usage("--why takes one node, not several");
		o->why = value;
		break;
	case 'L':
		o->source.labels = true;
		break;
	case 'D':
		o->source.directed = true;
		break;
	case 'v':
		o->source.reverse = true;
		break;
	case 'u':
		o->source.undirected = true;
		break;
	case 'p':
		o->print = choose(print_names, value);
		if (!o->print)
			return fail_usage(
				"--print takes marked, unmarked, retained, count or dot, not '%s'",
				value);
		break;
	case 'j':
		o->json = true;
		break;
	case 'q':
		report_quietly();
		break;
	case 'g':
		o->svg = value;
		break;
	case 'm':
		o->marker = value;
		break;
	case 'l':
		o->local = true;
		break;
	case 'f':
		return set_format(&o->source, value);
	case 'd':
		return set_separator(&o->source, value);
	case 'c':
		return set_columns(&o->source, value);
	case 'H':
		o->source.header = HEADER_PRESENT;
		break;
	case 'N':
		o->source.header = HEADER_ABSENT;
		break;
	case '#':
		o->source.comment = value;
		break;
	case 'k':
		if (!span_number(span_of(value), &o->source.skip))
			return fail_usage("--skip takes a number, not '%s'",
					  value);
		break;
	case 'n':
		return set_capacity(&o->nodes, "nodes", value);
	case 'e':
		return set_capacity(&o->edges, "edges", value);
	case 'h':
		o->help = true;
		break;
	}
	return 0;
}

static int check_source(struct source *source)
{
	const struct format *format = format_named(source->format);

	if (format && format->detect && source_is_table(source))
		return fail_usage(
			"--separator, --columns, --header and --comment do not apply to --format %s",
			format->name);
	if (format && format->read == read_adjacency && source->columns[0].len)
		return fail_usage("--columns applies to edge lists only");
	if (source->directed && source->undirected)
		return fail_usage("choose between --directed and --undirected");
	if (!source->path && isatty(STDIN_FILENO))
		return fail_usage("name a file, or pipe a graph in");
	source->path = source->path ?: "-";
	return 0;
}

static int check_question(struct options *o)
{
	size_t from_stdin, i;

	if (!o->roots.count && !o->root_files.count && !o->root_globs.count)
		return fail_usage(
			"say where to start, with --root NAME, --roots FILE or --root-match GLOB");
	if (o->print == PRINT_RETAINED && !o->stops.count &&
	    !o->stop_globs.count)
		return fail_usage("--print retained needs a --stop NAME");
	if (o->print == PRINT_DOT && o->json)
		return fail_usage("choose between --print dot and --json");
	if (o->why && o->print && o->print != PRINT_DOT)
		return fail_usage("choose between --why and --print %s",
				  print_names[o->print]);
	if (check_source(&o->source))
		return EXIT_USAGE;
	from_stdin = !strcmp(o->source.path, "-");
	for (i = 0; i < o->root_files.count; i++)
		from_stdin += !strcmp(o->root_files.at[i], "-");
	if (from_stdin > 1)
		return fail_usage(
			"standard input can give the graph or the roots, not both");
	return 0;
}

int options_parse(struct options *o, enum command which, int argc, char **argv)
{
	int found, index;

	*o = (struct options){ .nodes = DEFAULT_NODES, .edges = DEFAULT_EDGES };
	opterr = 0;
	while ((found = getopt_long(argc, argv, ":h", long_options, &index)) !=
	       -1) {
		if (found == ':')
			return fail_usage("%s needs a value", argv[optind - 1]);
		if (found == '?' && optopt > 0 && optopt < 256)
			return fail_usage("unknown option '-%c'", optopt);
		if (found == '?')
			return fail_usage("unknown option '%s'",
					  argv[optind - 1]);
		if (found != 'h' && !(found >> 8 & which))
			return fail_usage("'swmark %s' does not take --%s",
					  argv[0], long_options[index].name);
		if (set_option(o, found & 0xff, optarg))
			return EXIT_USAGE;
	}
	if (o->help)
		return 0;
	if (which != COMMAND_INFO && optind < argc)
		o->source.path = argv[optind++];
	if (optind < argc)
		return fail_usage(
			"unexpected argument '%s'%s", argv[optind],
			which & READERS ?
				": give one file, and a --root or --stop before each name" :
				"");
	return which & READERS ? check_question(o) : 0;
}

void options_free(struct options *o)
{
	free(o->roots.at);
	free(o->root_files.at);
	free(o->root_globs.at);
	free(o->stops.at);
	free(o->stop_globs.at);
}
