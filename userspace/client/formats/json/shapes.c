// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Each filter keeps the direction of the edges, and the nodes that have none. */
#include "formats/json/shapes.h"

/* Turns a stream of [node, [successors]] into an object of lists. */
#define LISTS(stream) "reduce (" stream ") as [$a, $b] ({}; .[$a] += $b)"

#define CYCLONEDX_NODES \
	"(.metadata.component // empty, .components[]?, .services[]? | recurse(.components[]?, .services[]?) | [.\"bom-ref\" // .name, []]), "
#define CYCLONEDX_EDGES "(.dependencies[] | [.ref, .dependsOn // []])"

#define SPDX_NODES \
	"(.packages[]?, .files[]? | [.SPDXID, .hasFiles // []]), (select(.documentDescribes) | [.SPDXID, .documentDescribes]), "
#define SPDX_ENDS \
	"(.relationships[] | .relationshipType as $t | [.spdxElementId, .relatedSpdxElement] - [\"NONE\", \"NOASSERTION\"] | select(.[1]) | "
#define SPDX_BACKWARD \
	"if $t | test(\"DEPENDENCY|(TOOL|COMPONENT|FILE|PACKAGE)_OF|_BY|^PREREQ|GENERATES\") then [.[1], .[:1]] "
#define SPDX_FORWARD \
	"elif $t | test(\"DEPENDS|CONTAINS|DESCRIBES|_LINK|HAS_PREREQ|GENERATED\") then [.[0], .[1:]] else empty end)"

/* A package is "name@version" only if the tree has several versions of it. */
#define NPM_PACKAGES \
	"def below: .dependencies // {} | to_entries[] | .value + {name: .key}; [.name //= \".\" | recurse(below)] as $all | "
#define NPM_NAMES \
	"(reduce $all[] as $p ({}; .[$p.name] += [$p.version // empty]) | map_values(unique | length)) as $n | def id: if $n[.name] > 1 and .version then .name + \"@\" + .version else .name end; "
#define NPM_EDGES \
	"$all[] | .extraneous as $x | [id, [below | select($x or (.extraneous | not)) | id]]"

/* An undirected edge is listed at both of its ends. */
#define ADJACENCY_LINKS \
	".links = [[.nodes, .adjacency] | transpose[] | {source: .[0].id} + (.[1][] | {target: .id, key})] | del(.adjacency) | "
#define ADJACENCY_ONCE \
	"if .directed == false then .links |= unique_by(([.source, .target] | sort), .key) else . end"

#define ELEMENTS \
	"map(.data) | {nodes: map(select(.source == null)), links: map(select(.source))}"

#define SOURCES "source|sources|Source|src|from"
#define TARGETS "target|targets|Target|dst|to"
#define COLUMN_NAMES \
	"def from: .source, .sources, .Source, .src, .from; def to: .target, .targets, .Target, .dst, .to; "
#define COLUMN_LINKS \
	".links = ([[from[]?], [to[]?]] | transpose | map({source: .[0], target: .[1]})) | .nodes = [.nodes[]? | objects // {id: .}] | del(from, to)"

const struct shape shapes[SHAPES] = {
	{ "a CycloneDX bill of materials",
	  { "bomFormat CycloneDX", "dependencies # ref S",
	    "!dependencies # dependencies ?" },
	  LISTS(CYCLONEDX_NODES CYCLONEDX_EDGES) },
	{ "an SPDX document, whose edges are its relationships of dependency and containment",
	  { "spdxVersion S", "relationships # spdxElementId S" },
	  LISTS(SPDX_NODES SPDX_ENDS SPDX_BACKWARD SPDX_FORWARD) },
	{ "the output of cargo metadata",
	  { "resolve nodes # id S", "=resolve nodes # dependencies [" },
	  LISTS(".resolve.nodes[] | [.id, .dependencies]") },
	/* Not a lock file, whose nesting is that of the folders. */
	{ "the output of npm ls, which is complete only with --all",
	  { "dependencies * version S", "!lockfileVersion ?",
	    "!dependencies * requires ?", "!dependencies * dependencies * S",
	    "!dependencies * dependencies [" },
	  NPM_PACKAGES NPM_NAMES LISTS(NPM_EDGES) },
	{ "the output of pipdeptree --json",
	  { "# package key S", "=# dependencies [", "!# dependencies # $" },
	  LISTS(".[] | [.package.key, [.dependencies[].key]]") },
	{ "the output of pipdeptree --json-tree",
	  { "# key S", "=# dependencies [", "!# dependencies # $" },
	  LISTS(".[] | recurse(.dependencies[]?) | [.key, [.dependencies[]?.key]]") },
	{ "the output of nix path-info",
	  { "* references [", "=* {", "!* references # {", "!* [|S|N" },
	  "map_values(.references // [])" },
	{ "the output of nix path-info",
	  { "# path S", "# references [", "!# references # {" },
	  LISTS(".[] | [.path, .references // []]") },
	{ "a set of Nix derivations",
	  { "* inputDrvs {", "=* inputSrcs [", "=* ?" },
	  "map_values((.inputDrvs | keys) + .inputSrcs)" },
	{ "NetworkX's adjacency data",
	  { "nodes # id ?", "=adjacency # [", "!adjacency # # [|S|N" },
	  ADJACENCY_LINKS ADJACENCY_ONCE },
	{ "Cytoscape's list of elements",
	  { "# ?", "=# data {", "# data source $", "=# data target $" },
	  ELEMENTS },
	{ "Cytoscape's list of elements",
	  { "elements # ?", "=elements # data {", "elements # data source $",
	    "=elements # data target $" },
	  ". + (.elements | " ELEMENTS ") | del(.elements)" },
	{ "a table with a column of sources and one of targets",
	  { SOURCES " ~ ?", "=" SOURCES " ~ $", "=" TARGETS " ~ ?",
	    "=" TARGETS " ~ $" },
	  COLUMN_NAMES COLUMN_LINKS },
	{ "an object that maps each node to an object of its successors",
	  { "* ?", "=* {", "* * ?", "=* * {", "!* * * {", "&" },
	  "map_values(keys)" },
	{ "an object that maps each node to the weights of its successors",
	  { "* ?", "=* {", "* * ?", "=* * N", "&" },
	  "map_values(keys)" },
};

static bool is_one_of(struct span s, struct span choices)
{
	struct span choice;
	const char *bar;

	for (;; choices = span_from(choices, choice.len + 1)) {
		bar = memchr(choices.at, '|', choices.len);
		choice = (struct span){ choices.at,
					bar ? (size_t)(bar - choices.at) :
					      choices.len };
		if (span_equal(s, choice))
			return true;
		if (!bar)
			return false;
	}
}

static bool fits_step(const struct level *l, struct span word)
{
	if (word.at[0] == '~')
		return true;
	if (l->type == ARRAY)
		return word.at[0] == '#' || (is_digit(word.at[0]) &&
					     l->count == word.at[0] - '0' + 1U);
	return word.at[0] == '*' ||
	       (word.at[0] != '#' && !is_digit(word.at[0]) &&
		is_one_of(buffer_span(&l->key), word));
}

static bool fits_value(const struct value *v, struct span word)
{
	if (word.len == 1 && strchr("?$", word.at[0]))
		return word.at[0] == '?' || v->type <= NUMBER;
	return is_one_of((struct span){ &"SNL[{"[v->type], 1 }, word) ||
	       (v->text.len > 1 && is_one_of(v->text, word));
}

bool matches(const struct value *v, uint32_t from, const char *pattern)
{
	struct span rest = span_of(pattern), word = span_word(&rest);

	for (; from <= v->depth; from++, word = span_word(&rest))
		if (!rest.len || !fits_step(&v->levels[from], word))
			return false;
	return !rest.len && fits_value(v, word);
}
