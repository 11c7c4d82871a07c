// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Collecting the members of a node or a link. */
#include <ctype.h>
#include <stdlib.h>

#include "formats/json/item.h"
#include "graph/names.h"

static const char *const members[] = { "id",	 "name",   "label",
				       "source", "target", "key" };

void item_free(struct item *item)
{
	enum member m;

	for (m = 0; m < MEMBERS; m++)
		free(item->fields[m].text.at);
}

static void clear_field(struct field *f)
{
	*f = (struct field){ .text = { .at = f->text.at,
				       .room = f->text.room } };
}

void item_clear(struct item *item)
{
	enum member m;

	for (m = 0; m < MEMBERS; m++)
		clear_field(&item->fields[m]);
	item->direction = UNSAID;
}

/* No more is stored than a name may hold. */
static void append(struct field *f, struct span text)
{
	f->fault = f->fault ?: json_name_fault(text);
	if (!f->fault)
		buffer_append(&f->text, text);
	if (f->text.len > MAX_NAME_BYTES)
		f->fault = json_name_fault(buffer_span(&f->text));
	if (f->fault)
		f->text.len = 0;
}

void item_set(struct item *item, enum member m, struct span text)
{
	struct field *f = &item->fields[m];

	clear_field(f);
	f->present = true;
	append(f, text);
}

/* NetworkX writes the node (0, 'a') as an array. This spells it as Python does. */
static void extend_tuple(struct field *f, const struct value *v)
{
	const char *quote = v->type == STRING ? "'" : "";

	if (v->type == END) {
		append(f, span_of(")"));
		return;
	}
	if (v->levels[v->depth].count > 1)
		append(f, span_of(", "));
	append(f, span_of(v->type >= ARRAY ? "(" : quote));
	append(f, v->text);
	append(f, span_of(quote));
	f->length += v->depth == MEMBER_DEPTH + 1;
	f->all_strings &= v->type == STRING || v->type == OBJECT;
}

/* This runs for each member, and the first letter rules out most of them. */
static bool may_start(struct span s, const char *letters)
{
	return s.len && strchr(letters, tolower((uint8_t)s.at[0]));
}

static enum member member_of(const struct item *item, struct span key)
{
	enum member m;

	for (m = 0; m < MEMBERS; m++)
		if (key.len && key.at[0] == members[m][0] &&
		    span_equal(key, span_of(members[m])))
			return m;
	if (!item->fields[KEY].present && may_start(key, "_inu") &&
	    span_among(key, "id _id _key uid uuid node nodeid node_id index"))
		return KEY;
	return MEMBERS;
}

enum direction direction_of(const struct value *v)
{
	struct span key = key_at(v, v->depth), text = v->text;
	bool yes;

	if (!may_start(key, "bdegikmtu") || !may_start(text, "01bdfmntuy"))
		return UNSAID;
	if (span_among(
		    key,
		    "type kind mode direction edgedefault defaultedgetype edgetype edge_type graphtype graph_type")) {
		if (span_among(text, "undirected mutual bidirectional") ||
		    (span_is(key, "direction") && span_is(text, "both")))
			return BOTH_WAYS;
		return span_is(text, "directed") ? ONE_WAY : UNSAID;
	}
	yes = span_among(text, "true 1 yes");
	if (!yes && !span_among(text, "false 0 no"))
		return UNSAID;
	if (span_among(key, "directed isdirected is_directed"))
		return yes ? ONE_WAY : BOTH_WAYS;
	if (span_among(key, "undirected bidirectional"))
		return yes ? BOTH_WAYS : ONE_WAY;
	return UNSAID;
}

bool holds_attributes(struct span key)
{
	return span_among(
		key,
		"attributes attrs config data graph meta metadata options properties settings");
}

static void set_member(struct item *item, enum member m, const struct value *v)
{
	struct field *f = &item->fields[m];

	if (v->type == LITERAL || v->type >= OBJECT)
		return;
	/* To pandas, NaN is a name or a label that is missing. */
	if (json_is_nan(v->text) && (m == NAME || m == LABEL))
		return;
	item_set(item, m, v->type == ARRAY ? span_of("(") : v->text);
	f->is_number = v->type == NUMBER;
	f->is_tuple = f->all_strings = v->type == ARRAY;
}

void item_visit(struct item *item, const struct value *v)
{
	struct span key = key_at(v, v->depth);
	enum member m;

	if (v->depth == MEMBER_DEPTH && v->type != END) {
		m = item->member = member_of(item, key);
		if (m < MEMBERS)
			set_member(item, m, v);
		else
			item->direction = direction_of(v) ?: item->direction;
	} else if (item->member < MEMBERS &&
		   v->levels[MEMBER_DEPTH + 1].type == ARRAY) {
		extend_tuple(&item->fields[item->member], v);
	} else if (v->depth != MEMBER_DEPTH + 1 || v->type > LITERAL) {
		return;
	} else if (item->member < MEMBERS) {
		/* Once d3 has run, a link's end is the whole node. */
		if (span_is(key, "id"))
			set_member(item, item->member, v);
	} else if (holds_attributes(key_at(v, MEMBER_DEPTH))) {
		if (span_is(key, "label") && !item->fields[LABEL].present &&
		    span_is(key_at(v, MEMBER_DEPTH), "attributes"))
			set_member(item, LABEL, v);
		item->direction = item->direction ?: direction_of(v);
	}
}
