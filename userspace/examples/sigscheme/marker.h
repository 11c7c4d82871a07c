/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What takes the place of SigScheme's recursive marker. */
#include "layout.h"

#ifndef SSCM_STACK
#define SSCM_STACK 256
#endif

static void mark_objs(const ScmObj *roots, size_t count)
{
	static struct sscm_place stack[SSCM_STACK ? SSCM_STACK : 1];

	sscm_mark(NULL, roots, count, stack, SSCM_STACK);
}

static void mark_obj(ScmObj obj)
{
	/* A word from the C stack may have any low bit. */
	obj = SCM_DROP_GCBIT(obj);
	if (!SCM_IMMP(obj) && !SCM_MARKEDP(obj))
		mark_objs(&obj, 1);
}
