// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A module that uses swmark, and may refuse to be unloaded. */
#include <linux/module.h>

#include <swmark_kernel.h>

static bool stuck;
module_param(stuck, bool, 0);

static int __init user_init(void)
{
	swmark_graph_destroy(NULL);
	if (stuck)
		__module_get(THIS_MODULE);
	return 0;
}
module_init(user_init);

static void __exit user_exit(void)
{
	pr_info("user: unloaded\n");
}
module_exit(user_exit);

MODULE_DESCRIPTION("A user of swmark, for the tests of the runner");
MODULE_LICENSE("Dual MIT/GPL");
