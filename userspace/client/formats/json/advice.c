// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The survey counts the values that match each pattern of shapes.h. A file that
 * has none of those shapes may still have a list of links, and perhaps one of
 * nodes. Its filter is put together from where they are and how they are written.
 */
#include <stdlib.h>

#include "base/memory.h"
#include "formats/json/advice.h"
#include "formats/json/shapes.h"
#include "graph/dictionary.h"

/* The survey sees up to 16 blocks of 64 values in each array or object. */
#define BLOCK 64
#define SAMPLE_BLOCKS 16
#define SAMPLE_DEPTH 6

/* How an entry of a list may give a link's ends, and the filter for it. */
static const struct {
	const char *source, *target, *filter;
} forms[] = {
	{ "source $", "target $", "." },
	{ "from $", "to $", ". + {source: .from, target: .to}" },
	{ "src $", "dst $", ". + {source: .src, target: .dst}" },
	{ "Source $", "Target $", ". + {source: .Source, target: .Target}" },
	{ "data source $", "data target $", ". + .data" },
	{ "0 $", "1 $", "{source: .[0], target: .[1]}" },
};

/* The counts of the patterns within the entries of one list. */
struct list {
	uint64_t entries, names, objects, ids, wrapped_ids;
	uint64_t ends[ARRAY_SIZE(forms)];
	uint64_t first_strings, headings, more, weights, attributes;
};

/* Where the lists may be, and the filter that moves them to the top. */
static const struct {
	const char *key, *name, *filter;
} homes[] = {
	{ "", "a list of links in another form", "" },
	{ "graph", "JSON Graph Format", ". + .graph | del(.graph)" },
	{ "graphs", "JSON Graph Format", ".graphs[0]" },
	{ "elements", "Cytoscape's JSON", ". + .elements | del(.elements)" },
	{ "data", "a graph under the key \"data\"", ". + .data | del(.data)" },
};

struct home {
	struct list links, nodes;
	bool has_links, has_vertices;
};

struct survey {
	uint64_t needs[SHAPES][NEEDS];
	uint8_t depths[SHAPES][NEEDS]; /* of the values that they match */
	struct list lines, array; /* the file as a list of links */
	struct home homes[ARRAY_SIZE(homes)];
	struct dictionary outer_keys, inner_keys;
	uint64_t documents;
	bool many_graphs;
	bool fragile; /* jq would change a value, and so might merge names */
};

struct survey *survey_new(void)
{
	struct survey *s = xcalloc(1, sizeof(*s));
	const char *c;
	size_t i, j;

	for (i = 0; i < SHAPES; i++)
		for (j = 0; j < NEEDS; j++)
			for (c = shapes[i].needs[j]; c && *c; c++)
				s->depths[i][j] += *c == ' ';
	dictionary_init(&s->outer_keys, 0);
	dictionary_init(&s->inner_keys, 0);
	return s;
}

void survey_free(struct survey *s)
{
	dictionary_free(&s->outer_keys);
	dictionary_free(&s->inner_keys);
	free(s);
}

/* Counts @v as part of an entry of the array levels[@list]. */
static void count_entry(struct list *n, const struct value *v, uint32_t list)
{
	uint32_t from = list + 1;
	size_t i;

	if (v->depth < list || v->depth > list + 2 ||
	    v->levels[list].type != ARRAY)
		return;
	for (i = 0; i < ARRAY_SIZE(forms); i++)
		n->ends[i] += matches(v, from, forms[i].source) +
			      matches(v, from, forms[i].target);
	n->entries += matches(v, from, "?");
	n->names += matches(v, from, "$");
	n->objects += matches(v, from, "{");
	n->ids += matches(v, from, "id ?");
	n->wrapped_ids += matches(v, from, "data id $");
	n->first_strings += matches(v, from, "0 S");
	n->headings += matches(v, from, "0 source|Source|src|from");
	n->more += matches(v, from, "2 ?") + matches(v, from, "3 ?");
	n->weights += matches(v, from, "2 N");
	n->attributes += matches(v, from, "2 {");
}

/* The home is the object levels[@depth]. */
static void visit_home(struct home *h, const struct value *v, uint32_t depth)
{
	struct span key;

	if (v->depth < depth)
		return;
	key = key_at(v, depth);
	if (span_equal(key, span_of("links")) ||
	    span_equal(key, span_of("edges"))) {
		h->has_links |= v->depth == depth && v->type == ARRAY;
		count_entry(&h->links, v, depth + 1);
	} else if (span_equal(key, span_of("nodes")) ||
		   span_equal(key, span_of("vertices"))) {
		h->has_vertices |= key.at[0] == 'v' && v->depth > depth;
		count_entry(&h->nodes, v, depth + 1);
	}
}

/* Before version 1.7, jq rounds integers beyond 2^53. */
static bool is_huge_integer(const struct value *v)
{
	uint64_t number;

	return v->type == NUMBER && v->text.len >= 16 &&
	       span_number(span_from(v->text, v->text.at[0] == '-'), &number) &&
	       number > 1ULL << 53;
}

/* The further on in one list, the less is seen of the lists within it. */
static bool in_sample(const struct value *v)
{
	uint64_t share = 1;
	uint32_t i;

	if (v->depth > SAMPLE_DEPTH)
		return false;
	for (i = 0; i <= v->depth && share <= SAMPLE_BLOCKS; i++)
		share *= 1 + v->levels[i].count / BLOCK;
	return share <= SAMPLE_BLOCKS;
}

void survey_visit(struct survey *s, const struct value *v)
{
	const char *need;
	size_t i, j;

	if (v->type == END)
		return;
	s->documents = v->levels[0].count;
	s->fragile |= v->half_pairs || is_huge_integer(v);
	if (v->depth == 1 && v->type == OBJECT)
		dictionary_add(&s->outer_keys, key_at(v, 1), NULL);
	if (!in_sample(v))
		return;
	if (v->depth == 2 && v->levels[2].type == OBJECT)
		dictionary_add(&s->inner_keys, key_at(v, 2), NULL);
	for (i = 0; i < SHAPES; i++)
		for (j = 0; j < NEEDS && (need = shapes[i].needs[j]); j++)
			s->needs[i][j] +=
				s->depths[i][j] == v->depth &&
				matches(v, 1, need + !!strchr("!=", need[0]));
	count_entry(&s->lines, v, 0);
	count_entry(&s->array, v, 1);
	visit_home(&s->homes[0], v, 1);
	for (i = 1; v->depth && i < ARRAY_SIZE(homes); i++)
		if (span_equal(key_at(v, 1), span_of(homes[i].key)))
			visit_home(&s->homes[i], v,
				   2 + !strcmp(homes[i].key, "graphs"));
	s->many_graphs |= matches(v, 1, "graphs 1 ?") ||
			  matches(v, 1, "graphs * ?");
}

static bool share_a_key(struct survey *s)
{
	uint32_t i;

	dictionary_flush(&s->outer_keys);
	dictionary_flush(&s->inner_keys);
	for (i = 0; i < s->inner_keys.count; i++)
		if (dictionary_has(&s->outer_keys,
				   dictionary_get(&s->inner_keys, i)))
			return true;
	return false;
}

static bool has_shape(struct survey *s, size_t shape)
{
	const uint64_t *counts = s->needs[shape];
	const char *need;
	size_t i;

	for (i = 0; i < NEEDS && (need = shapes[shape].needs[i]); i++)
		if (need[0] == '&' ? !share_a_key(s) :
		    need[0] == '=' ? counts[i] != counts[i - 1] :
				     (need[0] == '!') != !counts[i])
			return false;
	return true;
}

/*
 * Longer arrays may be adjacency lists, or the rows of a matrix. A third value
 * must be attributes, or a weight in a list that is known to hold edges.
 */
static bool are_pairs(const struct list *n, bool are_edges)
{
	bool weights = are_edges || n->first_strings == n->entries;

	return (are_edges || !n->headings) &&
	       n->more == n->attributes + weights * n->weights;
}

/* The filter for one link, if all entries are links of one form. */
static const char *link_form(const struct list *n, bool are_edges)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(forms); i++)
		if (n->ends[i] == 2 * n->entries &&
		    (n->objects || are_pairs(n, are_edges)))
			return forms[i].filter;
	return NULL;
}

static const char *node_form(const struct list *n)
{
	if (n->entries && n->names == n->entries)
		return ".nodes |= map({id: .})";
	if (n->wrapped_ids && n->objects == n->entries && !n->ids)
		return ".nodes |= map(. + .data)";
	return n->objects == n->entries ? "" : NULL;
}

static void add(struct buffer *filter, const char *text)
{
	buffer_append(filter, span_of(text));
}

static void add_stage(struct buffer *filter, const char *text)
{
	add(filter, filter->len && text[0] ? " | " : "");
	add(filter, text);
}

static const char *convert_home(const struct home *h, size_t i,
				struct buffer *filter)
{
	const char *link = link_form(&h->links, true);
	const char *node = node_form(&h->nodes);

	if (!link || !node)
		return NULL;
	add_stage(filter, homes[i].filter);
	if (h->has_vertices)
		add_stage(filter, ".nodes += .vertices | del(.vertices)");
	add_stage(filter, node);
	if (link != forms[0].filter) {
		add_stage(filter, ".links = [.links, .edges | arrays[] | ");
		add(filter, link);
		add(filter, "] | del(.edges)");
	}
	return filter->len ? homes[i].name : NULL;
}

static const char *convert_list(const struct list *n, struct buffer *filter)
{
	const char *link = n->entries ? link_form(n, false) : NULL;

	if (!link)
		return NULL;
	add(filter, "{links: map(");
	add(filter, link);
	add(filter, ")}");
	return "a list of links";
}

const char *survey_advice(struct survey *s, struct buffer *filter, bool *slurp)
{
	size_t i;

	*slurp = s->documents > 1;
	if (s->fragile || s->many_graphs)
		return NULL;
	if (*slurp)
		return convert_list(&s->lines, filter);
	for (i = 0; i < SHAPES; i++) {
		if (has_shape(s, i)) {
			add(filter, shapes[i].filter);
			return shapes[i].name;
		}
	}
	for (i = ARRAY_SIZE(homes); i--;)
		if (s->homes[i].has_links)
			return convert_home(&s->homes[i], i, filter);
	return convert_list(&s->array, filter);
}
