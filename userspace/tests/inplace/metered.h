/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/*
 * The example layouts behind one that counts its calls, in four instances. Solo
 * has one walk, and crowd prefetches. Skipper and skippers are the same with a
 * function for the next place, without which the list layout cannot be used.
 */
#ifndef METERED_H
#define METERED_H

#include "../support/heap.h"

struct meter {
	size_t calls;
	size_t claims;
	size_t nexts;
	size_t writes;
	size_t turns; /* claims of an object that lies before the last one */
	uintptr_t last;
	size_t saved; /* places that are saved now */

	/* Objects that were claimed or restored, and those that came in time. */
	size_t touched;
	size_t prefetched;
	uintptr_t fetching[64]; /* the last prefetches, in a ring */
	size_t prefetches;
};

extern struct meter meter;

bool metered_claim(struct heap *h, uintptr_t ref);
bool metered_has_slot(struct heap *h, uintptr_t obj, size_t i);
bool metered_has_any(struct heap *h, uintptr_t obj, size_t i);
size_t metered_next(struct heap *h, uintptr_t obj, size_t i);
uintptr_t metered_get(struct heap *h, uintptr_t obj, size_t i);
void metered_set(struct heap *h, uintptr_t obj, size_t i, uintptr_t to);
uintptr_t metered_save(struct heap *h, uintptr_t obj, size_t i);
size_t metered_restore(struct heap *h, uintptr_t link);
uintptr_t metered_rewind(struct heap *h, uintptr_t link);
void metered_prefetch(struct heap *h, uintptr_t ref);

#define SWMARK_INPLACE_NAME solo
#define SWMARK_INPLACE_FALLBACK solo_fallback
#define SWMARK_INPLACE_LAYOUT metered
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_REWIND metered_rewind
#include <swmark_inplace.h>

#define SWMARK_INPLACE_NAME crowd
#define SWMARK_INPLACE_FALLBACK crowd_fallback
#define SWMARK_INPLACE_LAYOUT metered
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_REWIND metered_rewind
#define SWMARK_INPLACE_PREFETCH metered_prefetch
#include <swmark_inplace.h>

#define skipping_claim metered_claim
#define skipping_has_slot metered_has_any
#define skipping_get metered_get
#define skipping_set metered_set
#define skipping_save metered_save
#define skipping_restore metered_restore

#define SWMARK_INPLACE_NAME skipper
#define SWMARK_INPLACE_FALLBACK skipper_fallback
#define SWMARK_INPLACE_LAYOUT skipping
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_NEXT metered_next
#define SWMARK_INPLACE_REWIND metered_rewind
#include <swmark_inplace.h>

#define SWMARK_INPLACE_NAME skippers
#define SWMARK_INPLACE_FALLBACK skippers_fallback
#define SWMARK_INPLACE_LAYOUT skipping
#define SWMARK_INPLACE_REF uintptr_t
#define SWMARK_INPLACE_HEAP struct heap *
#define SWMARK_INPLACE_NEXT metered_next
#define SWMARK_INPLACE_REWIND metered_rewind
#define SWMARK_INPLACE_PREFETCH metered_prefetch
#include <swmark_inplace.h>

#endif /* METERED_H */
