// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * An open file owns a client, and a client owns at most one graph. Files share
 * nothing but the pool, whose lock is held only while its list is walked, so a
 * caller that stalls or marks for long holds up none but those who share its
 * file. They wait for the client's lock, and can be killed while they wait.
 */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "device.h"
#include "ioctl.h"
#include "stats.h"

/* A command without its struct's size, which differs between releases. */
#define ANY_SIZE(cmd) ((cmd) & ~(_IOC_SIZEMASK << _IOC_SIZESHIFT))

static int swm_open(struct inode *inode, struct file *file)
{
	struct swm_client *client;

	client = kzalloc(sizeof(*client), GFP_KERNEL_ACCOUNT);
	if (!client)
		return -ENOMEM;
	mutex_init(&client->lock);
	file->private_data = client;
	return nonseekable_open(inode, file);
}

static int swm_release(struct inode *inode, struct file *file)
{
	struct swm_client *client = file->private_data;

	swmark_graph_destroy(client->graph);
	mutex_destroy(&client->lock);
	kfree(client);
	return 0;
}

static int locked(int (*ioctl)(struct swm_client *, struct swm_arg),
		  struct swm_client *client, struct swm_arg arg)
{
	int err;

	if (mutex_lock_killable(&client->lock))
		return -EINTR;
	err = ioctl(client, arg);
	mutex_unlock(&client->lock);
	return err;
}

static long swm_ioctl(struct file *file, unsigned int cmd, unsigned long user)
{
	struct swm_arg arg = { (void __user *)user, _IOC_SIZE(cmd) };
	struct swm_client *client = file->private_data;

	switch (ANY_SIZE(cmd)) {
	case ANY_SIZE(SWMARK_IOC_INFO):
		return swm_ioctl_info(arg);
	case ANY_SIZE(SWMARK_IOC_LOAD):
		return locked(swm_ioctl_load, client, arg);
	case ANY_SIZE(SWMARK_IOC_MARK):
		return locked(swm_ioctl_mark, client, arg);
	case ANY_SIZE(SWMARK_IOC_READ):
		return locked(swm_ioctl_read, client, arg);
	case ANY_SIZE(SWMARK_IOC_UNLOAD):
		return locked(swm_ioctl_unload, client, arg);
	case ANY_SIZE(SWMARK_IOC_UPDATE):
		return locked(swm_ioctl_update, client, arg);
	case ANY_SIZE(SWMARK_IOC_SWEEP):
		return locked(swm_ioctl_sweep, client, arg);
	default:
		return -ENOTTY;
	}
}

static const struct file_operations swm_fops = {
	.owner = THIS_MODULE,
	.open = swm_open,
	.release = swm_release,
	.unlocked_ioctl = swm_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
};

struct miscdevice swm_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "swmark",
	.fops = &swm_fops,
	.groups = swm_stats_groups,
	.mode = 0600,
};
