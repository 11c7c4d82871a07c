// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Opening a backend, and finding a marker by its name. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/report.h"
#include "commands/backend.h"

struct swmark *backend_open(bool local)
{
	struct swmark *sw;
	int err;

	err = swmark_open(&sw, local ? SWMARK_LOCAL : SWMARK_KERNEL);
	if (err)
		fail("%s%s", swmark_open_error(err),
		     local ? "" : "; or add --local to do without the module");
	return sw;
}

int backend_marker(struct swmark *sw, const char *name,
		   struct swmark_marker_info *marker)
{
	char known[512] = "";
	size_t used;
	uint32_t i;
	int err;

	err = swmark_find_marker(sw, name, marker, sizeof(*marker));
	if (!err)
		return EXIT_SUCCESS;
	if (err != -ENOENT || !name) {
		fail("%s", swmark_error(sw));
		return EXIT_FAILURE;
	}
	for (i = 0; !swmark_get_marker(sw, i, marker, sizeof(*marker)); i++) {
		used = strlen(known);
		snprintf(known + used, sizeof(known) - used, "%s%s",
			 i ? ", " : "", marker->name);
	}
	return fail_usage("unknown marker '%s': choose from %s", name, known);
}
