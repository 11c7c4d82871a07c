/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * SigScheme's compact storage, described to swmark_inplace.h.
 *
 * An object is a cell of two words. Bit 0 of any value is spare, and in a cell's
 * first word it is the mark. A pair or a closure has both words as slots. A
 * symbol or a packet of values has the first. A vector has an array elsewhere.
 *
 * An index is saved in the spare bits of the slots after the first, its lowest
 * bit in slot 1. An object with a slot i has enough of those to hold i.
 */
#ifndef SSCM_LAYOUT_H
#define SSCM_LAYOUT_H

#include <stdbool.h>

#if !SCM_USE_STORAGE_COMPACT || SCM_USE_HYGIENIC_MACRO
#error "this layout is for compact storage without hygienic macros, as in Debian"
#endif

static inline ScmObj *sscm_slots(ScmObj obj)
{
	if (SCM_VECTORP(obj))
		return (ScmObj *)SCM_DROP_GCBIT(SCM_UNTAG_PTR(obj)->obj_x);
	return (ScmObj *)SCM_UNTAG_PTR(obj);
}

static inline bool sscm_claim(void *heap, ScmObj obj)
{
	if (SCM_IMMP(obj) || SCM_MARKEDP(obj))
		return false;
	SCM_MARK(obj);
	return true;
}

static inline bool sscm_has_slot(void *heap, ScmObj obj, size_t i)
{
	if (SCM_SYMMETRICP(obj))
		return i < 2;
	if (SCM_VECTORP(obj))
		return i < (size_t)SCM_VECTOR_LEN(obj);
	return !i && (SCM_SYMBOLP(obj) || SCM_VALUEPACKETP(obj));
}

static inline ScmObj sscm_get(void *heap, ScmObj obj, size_t i)
{
	return SCM_DROP_GCBIT(sscm_slots(obj)[i]);
}

static inline void sscm_set(void *heap, ScmObj obj, size_t i, ScmObj to)
{
	ScmObj *slot = &sscm_slots(obj)[i];

	*slot = to | SCM_GCBIT(*slot);
}

static inline ScmObj sscm_save(void *heap, ScmObj obj, size_t i)
{
	for (ScmObj *slot = sscm_slots(obj); i; i /= 2)
		*++slot |= i % 2;
	return obj;
}

static inline size_t sscm_restore(void *heap, ScmObj obj)
{
	ScmObj *slot = sscm_slots(obj);
	size_t i = 0;

	for (size_t bit = 1; sscm_has_slot(heap, obj, bit); bit *= 2) {
		slot++;
		i += bit * SCM_GCBIT(*slot);
		*slot = SCM_DROP_GCBIT(*slot);
	}
	return i;
}

#define SWMARK_INPLACE_NAME sscm
#define SWMARK_INPLACE_REF ScmObj
#include <swmark_inplace.h>

#endif /* SSCM_LAYOUT_H */
