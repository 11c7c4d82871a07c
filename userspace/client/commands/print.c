// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The answer as names, a count or JSON, and its summary. */
#include <inttypes.h>
#include <unistd.h>

#include "base/escape.h"
#include "commands/backend.h"
#include "commands/print.h"
#include "commands/print_dot.h"

static bool is_listed(const struct answer *a, enum print what, uint32_t node)
{
	bool marked = swmark_is_marked(a->marks, node);

	if (what == PRINT_RETAINED)
		return !marked && swmark_is_marked(a->without_stops, node);
	return what == PRINT_UNMARKED ? !marked : marked;
}

static uint32_t count(const struct question *q, const struct answer *a,
		      enum print what)
{
	uint32_t found = 0, node;

	for (node = 0; node < q->graph.nodes; node++)
		found += is_listed(a, what, node);
	return found;
}

static void print_names_as(const struct options *o, const struct question *q,
			   const struct answer *a,
			   void (*put)(FILE *, struct span))
{
	struct name_buffer buffer;
	bool first = true;
	uint32_t node;

	for (node = 0; node < q->graph.nodes && !ferror(stdout); node++) {
		if (!is_listed(a, o->print, node))
			continue;
		if (o->json && !first)
			fputs(", ", stdout);
		put(stdout, names_get(&q->graph.names, node, &buffer));
		if (!o->json)
			putchar_unlocked('\n');
		first = false;
	}
}

static void print_path(const struct question *q, const struct answer *a,
		       void (*put)(FILE *, struct span))
{
	struct name_buffer buffer;
	size_t i;

	for (i = 0; i < a->path.count && !ferror(stdout); i++) {
		put(stdout, names_get(&q->graph.names, a->path.at[i], &buffer));
		putchar_unlocked('\n');
	}
}

static void print_json_list(const struct question *q, const char *key,
			    const struct node_list *list)
{
	struct name_buffer buffer;
	size_t i;

	printf(", \"%s\": [", key);
	for (i = 0; i < list->count; i++) {
		fputs(i ? ", " : "", stdout);
		put_json(stdout,
			 names_get(&q->graph.names, list->at[i], &buffer));
	}
	putchar(']');
}

static void print_json(const struct options *o, const struct question *q,
		       const struct answer *a, uint32_t marked)
{
	const struct swmark_result *r = &a->result;

	printf("{\"nodes\": %u, \"edges\": %u, \"marked\": %u", q->graph.nodes,
	       q->graph.edges, marked);
	if (o->print == PRINT_RETAINED)
		printf(", \"retained\": %u", count(q, a, PRINT_RETAINED));
	printf(", \"format\": \"%s\", \"marker\": \"%s\", \"backend\": \"%s\"",
	       q->format->name, a->marker, backend_name(o->local));
	printf(", \"steps\": %" PRIu64 ", \"slices\": %" PRIu64
	       ", \"mark_ns\": %" PRIu64 ", \"atomic_ns\": %" PRIu64
	       ", \"longest_slice_ns\": %" PRIu64,
	       (uint64_t)r->steps, (uint64_t)r->slices, (uint64_t)r->mark_ns,
	       (uint64_t)r->atomic_ns, (uint64_t)r->longest_slice_ns);
	print_json_list(q, "roots", &q->roots);
	print_json_list(q, "stops", &q->stops);
	if (o->why)
		print_json_list(q, "path", &a->path);
	if (o->print != PRINT_DEFAULT && o->print != PRINT_COUNT) {
		fputs(", \"names\": [", stdout);
		print_names_as(o, q, a, put_json);
		putchar(']');
	}
	puts("}");
}

static void summarize(const struct options *o, const struct question *q,
		      const struct answer *a, uint32_t marked)
{
	char retained[32] = "";

	if (o->print == PRINT_RETAINED)
		snprintf(retained, sizeof(retained), ", %u retained",
			 count(q, a, PRINT_RETAINED));
	inform("%u of %u nodes marked%s (%u edge%s, format %s); %s took %.3f ms %s",
	       marked, q->graph.nodes, retained, q->graph.edges,
	       q->graph.edges == 1 ? "" : "s", q->format->name, a->marker,
	       a->result.mark_ns / 1e6,
	       o->local ? "in this process" : "in the kernel");
}

int print_answer(const struct options *o, const struct question *q,
		 const struct answer *a)
{
	uint32_t marked = count(q, a, PRINT_MARKED);
	void (*put)(FILE *, struct span) = isatty(STDOUT_FILENO) ? put_visible :
								   put_one_line;

	if (o->why && !a->path.count)
		tell("no path leads from a root to '%s'%s",
		     SHORT(span_of(o->why)),
		     q->stops.count ? " without a stop node" : "");
	else if (o->json)
		print_json(o, q, a, marked);
	else if (o->print == PRINT_COUNT)
		printf("%u\n", marked);
	else if (o->print == PRINT_DOT)
		print_dot(q, a->marks, &a->path);
	else if (o->why)
		print_path(q, a, put);
	else
		print_names_as(o, q, a, put);
	if (flush_output())
		return -1;
	if (!ferror(stdout))
		summarize(o, q, a, marked);
	clearerr(stdout);
	return 0;
}
