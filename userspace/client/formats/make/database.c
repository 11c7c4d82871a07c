// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The database only looks like a makefile. Its names have no escapes, and the
 * values of its variables may be any text. The graph is in the section "Files",
 * which has an entry such as this for each file:
 *
 *	# makefile (from 'Makefile', line 2)
 *	a.o: CFLAGS = -g			any variables of the target
 *	a.o: a.c | build			the rule
 *	#  Implicit rule search has been done.	remarks, which give the facts
 *	#  recipe to execute (built-in):
 *		cc -c $<
 */
#include <stdlib.h>

#include "base/memory.h"
#include "base/pattern.h"
#include "formats/make/database.h"
#include "formats/make/rule.h"
#include "formats/make/syntax.h"

#define OPENING "# Make data base, printed on"
#define NAME_GOALS "name every goal that matters, as in " MAKE_COMMAND

enum section { OUTSIDE, VARIABLES, DEFINE, PATTERNS, FILES };

enum fact {
	REMARKED = 1 << 0, /* the entry is past its rule */
	VARIABLE = 1 << 1, /* the entry has one */
	NO_TARGET = 1 << 2,
	PHONY = 1 << 3,
	RECIPE = 1 << 4,
	SEARCHED = 1 << 5,
	UNSEARCHED = 1 << 6,
	UPDATED = 1 << 7,
	UNCHECKED = 1 << 8,
	IN_GRAPH = 1 << 9,
	NEEDED = 1 << 10, /* by a file that make has dealt with */
};

static const struct {
	const char *opening;
	uint16_t facts;
} comments[] = {
	{ "#  Phony target", REMARKED | PHONY },
	{ "#  recipe to execute", REMARKED | RECIPE },
	{ "#  commands to execute", REMARKED | RECIPE },
	{ "#  Implicit rule search has been", REMARKED | SEARCHED },
	{ "#  Implicit rule search has not", REMARKED | UNSEARCHED },
	{ "#  File has been updated", REMARKED | UPDATED },
	{ "#  Modification time never", REMARKED | UNCHECKED },
	{ "# Not a target:", NO_TARGET },
	{ "# makefile", VARIABLE },
	{ "# command line", VARIABLE },
	{ "# environment", VARIABLE },
	{ "# 'override'", VARIABLE },
	{ "# `override'", VARIABLE },
};

struct database {
	struct text *text;
	struct graph *graph;
	enum section section;
	uint64_t opened, finished; /* recursive makes print one each */
	struct buffer folder; /* the line that gives CURDIR */
	bool untouched; /* it has its banner, so each entry has its remarks too */
	bool many_folders, no_patterns, warned_of_blank;

	struct buffer line; /* the latest that may be the entry's rule */
	uint16_t facts; /* of the entry */
	bool continued;
	struct rule rule;

	struct dictionary files;
	uint16_t *file_facts;
	size_t room;
	struct dictionary suffix_rules; /* ".c.o" for each "%.o: %.c" */
	struct dictionary endings; /* of what the makefile's patterns make */
};

bool has_database(struct span text)
{
	const char *banner = span_find(text, "# GNU Make ");

	/* Some cut out the section "Files". The banner is never translated. */
	return span_starts(text, OPENING) || span_find(text, "\n" OPENING) ||
	       (span_starts(text, "# Files\n") &&
		span_find(text, "\n#  Implicit rule search")) ||
	       (banner &&
		span_like(
			span_from(text, banner - text.at),
			"^# GNU Make [0-9.]+\n# [^\n]*\n# Copyright \\(C\\) 1988"));
}

/* ".o" for "a.o" and for "%.o". It may be empty. */
static struct span ending_of(struct span name)
{
	size_t i = name.len;

	while (i && !strchr("./%", name.at[i - 1]))
		i--;
	return span_from(name, i && name.at[i - 1] == '.' ? i - 1 : name.len);
}

/* Notes the pattern rule in d->line, which has a recipe. */
static void add_pattern(struct database *d, bool built_in)
{
	struct span rest = buffer_span(&d->line), word;
	struct span targets = span_until(rest, ":"), target = targets;
	struct buffer name = { 0 };

	rest = span_from(rest, targets.len + (targets.len < rest.len));
	word = span_word(&rest);
	if (span_starts(target, "%") && span_starts(word, "%.")) {
		buffer_append(&name, span_from(word, 1));
		buffer_append(&name, span_from(target, 1));
		dictionary_intern(&d->suffix_rules, buffer_span(&name));
		free(name.at);
	}
	while (targets.len) {
		word = ending_of(span_word(&targets));
		if (!built_in || span_is(word, ".o"))
			dictionary_intern(&d->endings, word);
	}
	d->line.len = 0;
}

static void add_facts(struct database *d, struct span name, uint16_t facts)
{
	uint32_t known = d->files.count;
	uint32_t file = dictionary_intern(&d->files, short_path(name));

	d->file_facts = xgrow(d->file_facts, &d->room, d->files.count,
			      sizeof(*d->file_facts));
	d->file_facts[file] = facts | (file < known ? d->file_facts[file] : 0);
}

static void warn_of_blank(struct database *d, struct span name)
{
	if (!d->warned_of_blank)
		text_warn(
			d->text,
			"the name '%s' has a blank, which make's database does not escape: among prerequisites it is read as several names, so the edges that lead to it are missing",
			SHORT(name));
	d->warned_of_blank = true;
}

/* @line is "target: prerequisites", and only a blank ends a name. */
static const char *add_file(struct database *d, struct span line)
{
	const char *colon = span_find(line, ": ");
	struct span target = line, rest, word;

	if (!colon && line.at[line.len - 1] != ':')
		return NULL;
	target.len = colon ? (size_t)(colon - line.at) : line.len - 1;
	rest = span_from(line, target.len + 1);
	target.len -= target.len && target.at[target.len - 1] == ':';
	if (span_has(target, ' ') || span_has(target, '\t') ||
	    span_find(rest, ": "))
		warn_of_blank(d, target);
	if (!target.len || is_special(target) ||
	    (!rest.len && dictionary_has(&d->suffix_rules, target)))
		return NULL;
	add_facts(d, target, d->facts | (d->facts & NO_TARGET ? 0 : IN_GRAPH));
	if (d->facts & NO_TARGET && !rest.len)
		return NULL;
	rule_add_name(&d->rule.targets, target);
	while ((word = span_word(&rest)).len) {
		if (span_is(word, "|"))
			continue;
		add_facts(d, word,
			  IN_GRAPH | (d->facts & UPDATED ? NEEDED : 0));
		rule_add_name(&d->rule.prerequisites, word);
	}
	return rule_commit(&d->rule, d->graph);
}

static int end_entry(struct database *d)
{
	const char *passed = NULL;

	if (d->section == FILES && d->line.len &&
	    (d->facts & REMARKED || !d->untouched))
		passed = add_file(d, buffer_span(&d->line));
	d->line.len = 0;
	d->facts = 0;
	return text_check(d->text, passed);
}

static bool is_line(struct span line, const char *text)
{
	return span_equal(line, span_of(text));
}

static uint16_t facts_of(struct span line)
{
	size_t i;

	for (i = 0; line.len && line.at[0] == '#' && i < ARRAY_SIZE(comments);
	     i++)
		if (span_starts(line, comments[i].opening))
			return comments[i].facts;
	return 0;
}

/* The rule is the last line before the remarks. */
static int read_entry_line(struct database *d, struct span line)
{
	bool in_value = (d->facts & (VARIABLE | REMARKED)) == VARIABLE;
	bool continued = d->continued;
	uint16_t facts = facts_of(line);

	d->continued = d->facts & RECIPE && is_continued(line);
	/* Neither a variable's value nor a recipe's line ends at an empty line. */
	if (!line.len)
		return continued || in_value ? 0 : end_entry(d);
	if (d->facts & RECIPE)
		return 0;
	d->facts |= facts;
	if (d->section == PATTERNS && facts & RECIPE)
		add_pattern(d, span_find(line, "(built-in)"));
	if (d->facts & REMARKED || span_starts(line, "# ") ||
	    is_line(line, "#") || span_starts(line, "\t") ||
	    span_starts(line, ".RECIPEPREFIX ="))
		return 0;
	if (d->line.len && !(d->facts & VARIABLE) && end_entry(d))
		return -1;
	d->line.len = 0;
	buffer_append(&d->line, line);
	return 0;
}

static void note_folder(struct database *d, struct span line)
{
	if (!d->folder.len)
		buffer_append(&d->folder, line);
	d->many_folders |= !span_equal(line, buffer_span(&d->folder));
}

/* A value of several lines may hold anything, even a section's heading. */
static void read_variable_line(struct database *d, struct span line)
{
	if (d->section == DEFINE && is_line(line, "endef"))
		d->section = VARIABLES;
	else if (d->facts & VARIABLE && span_starts(line, "define "))
		d->section = DEFINE;
	else if (span_starts(line, "CURDIR := "))
		note_folder(d, line);
	d->facts = facts_of(line);
}

static int enter(struct database *d, enum section section)
{
	int err = end_entry(d);

	d->opened += section == VARIABLES;
	d->finished += section == OUTSIDE;
	d->section = section;
	return err;
}

static int read_line(struct database *d, struct span line)
{
	if (d->section != DEFINE && span_starts(line, "# ")) {
		if (span_starts(line, OPENING))
			return enter(d, VARIABLES);
		if (span_starts(line, "# Finished Make data base"))
			return enter(d, OUTSIDE);
		if (is_line(line, "# Implicit Rules"))
			return enter(d, PATTERNS);
		if (is_line(line, "# Files"))
			return enter(d, FILES);
		d->untouched |= span_starts(line, "# Copyright (C) 1988");
		d->no_patterns |= is_line(line, "# No implicit rules.");
	}
	if (d->section == VARIABLES || d->section == DEFINE)
		read_variable_line(d, line);
	return d->section >= PATTERNS ? read_entry_line(d, line) : 0;
}

/*
 * Make looks for a file's implicit rule, and so for its prerequisites, only
 * when it comes to that file on the way from a goal.
 */
static void check_searches(struct database *d)
{
	struct span name, first = { 0 }, likely = { 0 };
	struct graph *g = d->graph;
	bool stopped = false;
	uint32_t i;
	uint16_t facts;

	for (i = 0; i < d->files.count; i++) {
		facts = d->file_facts[i];
		name = dictionary_get(&d->files, i);
		if (!(facts & IN_GRAPH) || facts & SEARCHED)
			continue;
		stopped |= facts & NEEDED && facts & UNCHECKED &&
			   !(facts & UPDATED);
		if (!(facts & UNSEARCHED) || facts & (PHONY | RECIPE))
			continue;
		buffer_push(&g->unsure, name);
		if (dictionary_has(&d->endings, ending_of(name)))
			likely = name;
		if (!first.at || facts & NEEDED)
			first = name;
	}
	g->why_unsure =
		"make has not looked for its implicit rule, so the database is unfinished there; " NAME_GOALS;
	/* Against the edges, any such file may be missing from the answer. */
	if (stopped ? !first.at : !g->reversed && !g->undirected)
		return;
	if (stopped || likely.at)
		text_warn(
			d->text,
			"the database is unfinished: make has not looked for an implicit rule for '%s', so edges may be missing; give make -k, and " NAME_GOALS,
			SHORT(stopped ? first : likely));
	if (stopped || likely.at || g->reversed)
		g->unsure.len = 0;
}

static int conclude(struct database *d)
{
	d->text->line = 0;
	if (!d->opened && !d->files.count)
		return text_fail(
			d->text,
			"this seems to be make's database in another language than English; print it with " MAKE_COMMAND);
	if (d->finished < d->opened)
		text_warn(
			d->text,
			"the database is cut short: its last line, '# Finished Make data base', is missing");
	if (d->many_folders)
		text_warn(
			d->text,
			"a recursive make has printed the databases of several directories; they are read as one, so files of the same name are merged, and no edge leads from one make to the next");
	if (!d->no_patterns || d->endings.count)
		check_searches(d);
	return 0;
}

int read_database(struct text *t, struct graph *g)
{
	struct database d = { .text = t, .graph = g };
	struct span line;
	int got;

	dictionary_init(&d.files, 0);
	dictionary_init(&d.suffix_rules, 0);
	dictionary_init(&d.endings, 0);
	while ((got = text_line(t, &line)) > 0) {
		while (line.len && is_blank(line.at[line.len - 1]))
			line.len--;
		got = read_line(&d, line);
		if (got)
			break;
	}
	got = got ?: end_entry(&d) ?: conclude(&d);

	dictionary_free(&d.files);
	dictionary_free(&d.suffix_rules);
	dictionary_free(&d.endings);
	rule_free(&d.rule);
	free(d.file_facts);
	free(d.folder.at);
	free(d.line.at);
	return got;
}
