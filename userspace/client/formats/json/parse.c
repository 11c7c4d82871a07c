// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * YAJL does the parsing. It rejects the NaN that Python writes, and turns half
 * a surrogate pair into another character. Both are harmless outside names, so
 * they are first overwritten with strings that hold a byte which UTF-8 lacks.
 */
#include <ctype.h>
#include <stdlib.h>
#include <sys/param.h>
#include <yajl/yajl_parse.h>

#include "base/memory.h"
#include "formats/json/parse.h"
#include "graph/names.h"

enum { HALF_PAIR = (char)0xfe, NOT_A_NUMBER = (char)0xff };

/* The most that mend() looks at from one place: "\ud800\udc00". */
#define LOOKAHEAD 12

struct parser {
	json_visitor *visit;
	void *context;
	const char *fault;
	size_t stalled; /* see text_feed() */
	struct buffer piece; /* opens with what mend() left of the last one */
	bool in_string;
	struct value value;
};

bool json_is_nan(struct span text)
{
	return text.len == 1 && text.at[0] == NOT_A_NUMBER;
}

const char *json_name_fault(struct span text)
{
	size_t i;

	if (text.len > MAX_NAME_BYTES)
		return "a name is longer than the limit of 65536 bytes";
	if (json_is_nan(text))
		return "a name in the JSON is NaN or Infinity, which names no node: drop the missing values before writing it";
	for (i = 0; i < text.len; i++)
		if (!text.at[i] || text.at[i] == HALF_PAIR)
			return "a name in the JSON holds a NUL or half a surrogate pair";
	return NULL;
}

/* Whether @s opens with "\ud" and one of the hexadecimal @digits. */
static bool is_surrogate(struct span s, const char *digits)
{
	return s.len >= 6 && s.at[1] == 'u' && span_starts(s, "\\ud") &&
	       strchr(digits, tolower((uint8_t)s.at[3]));
}

/* These two return how many bytes they have dealt with. */
static size_t mend_escape(struct parser *p, char *at, struct span s)
{
	if (is_surrogate(s, "89ab") && is_surrogate(span_from(s, 6), "cdef"))
		return 8;
	if (is_surrogate(s, "89abcdef")) {
		at[0] = HALF_PAIR;
		p->value.half_pairs = true;
	}
	return s.len < 2 ? 1 : 2;
}

static size_t mend_word(char *at, struct span s)
{
	size_t sign = s.at[0] == '-', len = sign;

	while (len < s.len && len < LOOKAHEAD && isalpha((uint8_t)s.at[len]))
		len++;
	if (len - sign > 2 && span_among((struct span){ at + sign, len - sign },
					 "nan inf infinity")) {
		memset(at, ' ', len);
		at[0] = at[2] = '"';
		at[1] = NOT_A_NUMBER;
	}
	return len;
}

/* The characters that mend() stops at, outside strings and inside them. */
static const bool stops[2][256] = {
	{ ['"'] = 1, ['-'] = 1, ['n'] = 1, ['N'] = 1, ['i'] = 1, ['I'] = 1 },
	{ ['"'] = 1, ['\\'] = 1 },
};

/* Returns how much of p->piece is ready for YAJL. */
static size_t mend(struct parser *p, bool last)
{
	struct span all = buffer_span(&p->piece);
	size_t end = all.len - MIN(all.len, last ? 0 : LOOKAHEAD), i = 0;
	const bool *stop = stops[p->in_string];

	while (i < end) {
		if (!stop[(uint8_t)all.at[i]]) {
			i++;
		} else if (all.at[i] == '"') {
			p->in_string = !p->in_string;
			stop = stops[p->in_string];
			i++;
		} else if (p->in_string) {
			i += mend_escape(p, p->piece.at + i, span_from(all, i));
		} else {
			i += mend_word(p->piece.at + i, span_from(all, i));
		}
	}
	return i;
}

/* Like all of YAJL's callbacks, this returns whether to go on. */
static int on_value(struct parser *p, enum json_type type, struct span text)
{
	struct value *v = &p->value;

	p->stalled = 0;
	if (type == END)
		v->depth--;
	else
		v->levels[v->depth].count++;
	v->type = type;
	v->text = text;
	p->fault = p->visit(p->context, v);
	if (p->fault || (type != ARRAY && type != OBJECT))
		return !p->fault;
	if (v->depth == MAX_NESTING) {
		p->fault = TOO_DEEP;
		return false;
	}
	v->levels[++v->depth].type = type;
	v->levels[v->depth].count = v->levels[v->depth].key.len = 0;
	return true;
}

/* Of a key that is too long for a name, just enough is kept to tell. */
static int on_key(void *opaque, const unsigned char *at, size_t len)
{
	struct value *v = &((struct parser *)opaque)->value;
	struct span key = { (const char *)at,
			    len > MAX_NAME_BYTES ? MAX_NAME_BYTES + 1 : len };

	v->levels[v->depth].key.len = 0;
	buffer_append(&v->levels[v->depth].key, key);
	return true;
}

static int on_null(void *p)
{
	return on_value(p, LITERAL, span_of("null"));
}

static int on_boolean(void *p, int value)
{
	return on_value(p, LITERAL, span_of(value ? "true" : "false"));
}

static int on_number(void *p, const char *at, size_t len)
{
	return on_value(p, NUMBER, (struct span){ at, len });
}

static int on_string(void *p, const unsigned char *at, size_t len)
{
	return on_value(p, STRING, (struct span){ (const char *)at, len });
}

static int on_array(void *p)
{
	return on_value(p, ARRAY, span_of(""));
}

static int on_object(void *p)
{
	return on_value(p, OBJECT, span_of(""));
}

static int on_end(void *p)
{
	return on_value(p, END, span_of(""));
}

static const yajl_callbacks callbacks = {
	.yajl_null = on_null,
	.yajl_boolean = on_boolean,
	.yajl_number = on_number,
	.yajl_string = on_string,
	.yajl_start_map = on_object,
	.yajl_map_key = on_key,
	.yajl_end_map = on_end,
	.yajl_start_array = on_array,
	.yajl_end_array = on_end,
};

/* YAJL does not check what its allocator returns. */
static void *reallocate(void *unused, void *old, size_t size)
{
	return xrealloc(old, size, 1);
}

static void *allocate(void *unused, size_t size)
{
	return xrealloc(NULL, size, 1);
}

static void release(void *unused, void *memory)
{
	free(memory);
}

/* YAJL has stopped after @used bytes of the @piece. */
static int refuse_syntax(yajl_handle yajl, const struct text *t,
			 struct span piece, size_t used)
{
	unsigned char *message = yajl_get_error(yajl, 0, NULL, 0);
	struct span rest = span_of((char *)message), word;

	while (used && isalpha((uint8_t)piece.at[used - 1]))
		used--;
	word = (struct span){ piece.at + used, 0 };
	while (used + word.len < piece.len &&
	       isalpha((uint8_t)word.at[word.len]))
		word.len++;
	text_fail(t, "not valid JSON%s%s%s: %s", word.len ? " at '" : "",
		  SHORT(word), word.len ? "'" : "", SHORT(span_line(&rest)));
	yajl_free_error(yajl, message);
	return -1;
}

static int feed(struct parser *p, yajl_handle yajl, struct text *t)
{
	struct span bytes, piece;
	yajl_status status;
	size_t ready, used;
	int got;

	for (;;) {
		got = text_feed(t, &bytes, &p->stalled);
		if (got < 0)
			return -1;
		t->line -= span_count(buffer_span(&p->piece), '\n');
		buffer_append(&p->piece, bytes);
		piece = buffer_span(&p->piece);
		ready = mend(p, !got);
		status = yajl_parse(yajl, (const uint8_t *)piece.at, ready);
		used = yajl_get_bytes_consumed(yajl);
		if (!got || status != yajl_status_ok)
			break;
		p->piece.len -= ready;
		memmove(p->piece.at, piece.at + ready, p->piece.len);
	}
	used = MIN(used, ready);
	t->line += span_count((struct span){ piece.at, used }, '\n');
	if (status == yajl_status_ok)
		status = yajl_complete_parse(yajl);
	if (status == yajl_status_error)
		return refuse_syntax(yajl, t, piece, used);
	return text_check(t, p->fault);
}

int json_parse(struct text *t, json_visitor *visit, void *context)
{
	yajl_alloc_funcs memory = { allocate, reallocate, release, NULL };
	struct parser *p = xcalloc(1, sizeof(*p));
	yajl_handle yajl = yajl_alloc(&callbacks, &memory, p);
	size_t i;
	int err;

	p->visit = visit;
	p->context = context;
	p->value.levels[0].type = ARRAY;
	yajl_config(yajl, yajl_allow_multiple_values, 1);
	/* The text is UTF-8 already, but for what mend() puts in. */
	yajl_config(yajl, yajl_dont_validate_strings, 1);
	err = feed(p, yajl, t);

	yajl_free(yajl);
	for (i = 0; i <= MAX_NESTING; i++)
		free(p->value.levels[i].key.at);
	free(p->piece.at);
	free(p);
	return err;
}
