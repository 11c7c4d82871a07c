// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Linked into the client, this writes a dot to standard error for each batch. */
#include <stdio.h>

#include "libswmark.h"

typeof(swmark_apply) __real_swmark_apply, __wrap_swmark_apply;

int __wrap_swmark_apply(struct swmark *sw, struct swmark_change *changes,
			uint32_t *nr_changes, struct swmark_usage *usage)
{
	fputc('.', stderr);
	return __real_swmark_apply(sw, changes, nr_changes, usage);
}
