// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Usage: unix-gc-trials model|relay|storm|full SEED COUNT */
#include <stdlib.h>
#include <string.h>

#include "trials.h"

static const struct {
	const char *name;
	void (*run)(unsigned int seed, unsigned int count);
} trials[] = {
	{ "model", trial_model },
	{ "relay", trial_relay },
	{ "storm", trial_storm },
	{ "full", trial_full },
};

int main(int argc, char **argv)
{
	for (size_t i = 0; argc == 4 && i < ARRAY_SIZE(trials); i++) {
		if (strcmp(argv[1], trials[i].name))
			continue;
		await_sockets(0);
		trials[i].run(atoi(argv[2]), atoi(argv[3]));
		await_sockets(0);
		return 0;
	}
	die("usage: unix-gc-trials model|relay|storm|full SEED COUNT");
}
