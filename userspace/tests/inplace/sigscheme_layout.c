// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Checks SigScheme's layout on objects that its own constructors have made. */
#include <err.h>
#include <string.h>

#include <sigscheme.h>

#include "layout.h"

#define OBJECTS 7
#define LENGTH 1000

static void *check(void *unused)
{
	static char scratch[OBJECTS * sizeof(ScmCell) + LENGTH * sizeof(ScmObj)];
	ScmObj *slots = scm_malloc(LENGTH * sizeof(ScmObj)), o[OBJECTS];
	struct swmark_inplace_span spans[OBJECTS + 1];
	struct swmark_inplace_sample sample = {
		.spans = spans,
		.nr_spans = OBJECTS + 1,
		.scratch = scratch,
		.scratch_bytes = sizeof(scratch),
		.nr_slots = LENGTH + 8,
	};
	const char *wrong;

	o[6] = SCM_MAKE_STRING_COPYING("string", 6);
	o[5] = SCM_MAKE_SYMBOL(scm_strdup("symbol"), o[6]);
	o[4] = SCM_CONS(SCM_MAKE_INT(1), o[5]);
	o[3] = SCM_MAKE_VALUEPACKET(o[4]);
	for (size_t i = 0; i < LENGTH; i++)
		slots[i] = i % 2 ? o[3] : SCM_FALSE;
	o[2] = SCM_MAKE_VECTOR(slots, LENGTH);
	o[1] = SCM_MAKE_CLOSURE(o[4], o[2]);
	o[0] = SCM_CONS(o[1], o[4]);

	for (size_t i = 0; i < OBJECTS; i++)
		spans[i] = (struct swmark_inplace_span){ SCM_UNTAG_PTR(o[i]),
							 sizeof(ScmCell) };
	spans[OBJECTS] =
		(struct swmark_inplace_span){ slots, LENGTH * sizeof(ScmObj) };
	wrong = sscm_check(NULL, o, OBJECTS, &sample);
	if (wrong)
		errx(1, "object %zu, slot %zu: %s", sample.object, sample.slot,
		     wrong);
	return NULL;
}

int main(void)
{
	scm_initialize(NULL, NULL);
	scm_call_with_gc_ready_stack(check, NULL);
	return 0;
}
