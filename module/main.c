// SPDX-License-Identifier: GPL-2.0 OR MIT
/* swmark: mark the reachable nodes of a graph in constant space. */
#include <linux/module.h>
#include <linux/sizes.h>

#include "core/session.h"
#include "device.h"
#include "pool.h"
#include "version.h"

static unsigned int nodes = SZ_1M;
module_param(nodes, uint, 0444);
MODULE_PARM_DESC(nodes, "Nodes that the pool has room for (default 1048576)");

static unsigned int edges = SZ_8M;
module_param(edges, uint, 0444);
MODULE_PARM_DESC(edges, "Edges that the pool has room for (default 8388608)");

#ifdef CONFIG_SWMARK_DEVICE

/* Even if each step missed the caches, no watchdog would bark. */
#define MAX_SLICE_STEPS SZ_1M

static int set_slice_steps(const char *value, const struct kernel_param *kp)
{
	return param_set_uint_minmax(value, kp, 1, MAX_SLICE_STEPS);
}

static const struct kernel_param_ops slice_steps_ops = {
	.set = set_slice_steps,
	.get = param_get_uint,
};

module_param_cb(slice_steps, &slice_steps_ops, &swm_slice_steps, 0644);
MODULE_PARM_DESC(slice_steps,
		 "Most steps with interrupts off, 1 to 1048576 (default 128)");

#endif /* CONFIG_SWMARK_DEVICE */

static int __init swm_init(void)
{
	int err;

	err = swm_pool_init(nodes, edges);
	if (err || !IS_ENABLED(CONFIG_SWMARK_DEVICE))
		return err;
	err = misc_register(&swm_device);
	if (err)
		swm_pool_exit();
	return err;
}
/* Built in, this comes after the misc class and before any driver. */
fs_initcall(swm_init);

static void __exit swm_exit(void)
{
	if (IS_ENABLED(CONFIG_SWMARK_DEVICE))
		misc_deregister(&swm_device);
	swm_pool_exit();
}
module_exit(swm_exit);

MODULE_DESCRIPTION("Graph marking in constant space by pointer reversal");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_VERSION(SWM_VERSION);
