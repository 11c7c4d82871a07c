// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Usage: bind-node COMMAND...  Runs a command with MPOL_BIND to NUMA node 1. */
#include <err.h>
#include <linux/mempolicy.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	unsigned long nodes = 1 << 1;

	if (argc < 2)
		errx(2, "no command given");
	if (syscall(SYS_set_mempolicy, MPOL_BIND, &nodes, 8 * sizeof(nodes)))
		err(2, "set_mempolicy");
	execvp(argv[1], argv + 1);
	err(2, "%s", argv[1]);
}
