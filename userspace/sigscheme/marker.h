/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* What takes the place of SigScheme's recursive marker. */
#include "layout.h"

#ifndef SSCM_STACK
#define SSCM_STACK 256
#endif

static void mark_obj(ScmObj obj)
{
	static struct sscm_place stack[SSCM_STACK ? SSCM_STACK : 1];

	/* A word from the C stack may have any low bit. */
	obj = SCM_DROP_GCBIT(obj);
	if (!SCM_IMMP(obj))
		sscm_mark(NULL, &obj, 1, stack, SSCM_STACK);
}
