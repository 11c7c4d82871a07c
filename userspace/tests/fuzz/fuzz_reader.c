// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * libFuzzer's way into the readers. An input is a file. $SWMARK_FUZZ_FORMAT
 * names the reader, as --format does; "any" leaves that to the detection, and
 * "options" takes the options for tables from the input's last byte. "list"
 * prints the names of the formats.
 */
#include <assert.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/escape.h"
#include "base/utf8.h"
#include "formats/dot/channel.h"
#include "formats/dot/dot.h"
#include "formats/dot/label.h"
#include "formats/formats.h"
#include "question/suggest.h"

/* A header may ask for millions of nodes; the first of them will do. */
#define CHECKED_NODES 2000

static const char *format;
static bool with_options;
static char path[32];
static FILE *sink;
static int file;

/* libcgraph is not ours to fuzz, and it keeps state from one file to the next. */
bool is_dot(struct span start, bool named)
{
	return span_starts(start, "digraph");
}

/* What is ours: the channel that it reads from, and the decoding of labels. */
int read_dot(struct text *t, const struct source *source, struct graph *g)
{
	struct buffer label = { 0 };
	struct channel channel;
	char bytes[100];
	bool cut;
	int len;

	channel_init(&channel, t, source->labels);
	while ((len = channel_read(&channel, bytes, sizeof(bytes)))) {
		assert(!memchr(bytes, 0, len) && !memchr(bytes, '%', len));
		channel_restore(bytes, len);
		label_text((struct span){ bytes, len }, len % 3, span_of("n"),
			   &label, &cut);
		unescape_dot_id(bytes, len);
		channel.closed = false;
	}
	channel_free(&channel);
	free(label.at);
	return -channel.failed;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const char *name = getenv("SWMARK_FUZZ_FORMAT") ?: "any";

	format = format_named(name) ? name : NULL;
	with_options = !strcmp(name, "options");
	if (!strcmp(name, "list")) {
		puts(format_names());
		exit(0);
	}
	assert(format || with_options || !strcmp(name, "any"));

	file = memfd_create("graph", 0);
	sink = fopen("/dev/null", "w");
	assert(file >= 0 && sink);
	snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
	return 0;
}

static void choose_options(struct source *source, uint8_t bits)
{
	static const char *const columns[][2] = {
		{ "", "" },
		{ "3", "1" },
		{ "a", "2" },
		{ "source", "target" },
	};

	source->separator = "\0 ,>"[bits & 3];
	source->header = (bits >> 2 & 3) % 3;
	source->columns[0] = span_of(columns[bits >> 4 & 3][0]);
	source->columns[1] = span_of(columns[bits >> 4 & 3][1]);
	source->comment = bits & 0x40 ? ";" : NULL;
	source->skip = bits >> 7;
	source->undirected = bits & 1;
	source->directed = !source->undirected && bits & 4;
	source->reverse = bits & 2;
}

static void check_name(const struct graph *g, uint32_t node)
{
	struct name_buffer buffer;
	struct span name = names_get(&g->names, node, &buffer);
	uint32_t found;
	size_t i, len;

	assert(name.len <= MAX_NAME_BYTES);
	assert(names_find(&g->names, name, &found) && found == node);
	for (i = 0; i < name.len; i += len) {
		len = utf8_length((const uint8_t *)name.at + i, name.len - i);
		assert(len && name.at[i]);
	}
	if (node)
		return;
	put_json(sink, name);
	put_dot_label(sink, name);
	put_one_line(sink, name);
	if (g->nodes <= CHECKED_NODES)
		free(suggest(&g->names, name));
}

static void check_graph(const struct graph *g)
{
	uint32_t i;

	assert(!g->offsets[0] && g->offsets[g->nodes] == g->edges);
	for (i = 0; i < g->nodes && i < CHECKED_NODES; i++) {
		assert(g->offsets[i] <= g->offsets[i + 1]);
		check_name(g, i);
	}
	for (i = 0; i < g->edges; i++)
		assert(g->slots[i] < g->nodes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct source source = { .path = path,
				 .format = format,
				 .labels = size & 1 };
	const struct format *found;
	struct graph g;

	if (with_options && size)
		choose_options(&source, data[--size]);
	if (ftruncate(file, 0) || pwrite(file, data, size, 0) != (ssize_t)size)
		abort();
	graph_init(&g);
	if (!read_graph(&source, &g, &found))
		check_graph(&g);
	graph_free(&g);
	return 0;
}
