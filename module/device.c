// SPDX-License-Identifier: GPL-2.0 OR MIT
/* /dev/swmark. Each open file is a session, and each ioctl a request. */
#include <linux/fs.h>
#include <linux/module.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "core/dispatch.h"
#include "device.h"
#include "sysfs.h"

static int swm_open(struct inode *inode, struct file *file)
{
	struct swm_session *session;

	session = kzalloc(sizeof(*session), GFP_KERNEL_ACCOUNT);
	if (!session)
		return -ENOMEM;
	swm_session_init(session);
	file->private_data = session;
	return nonseekable_open(inode, file);
}

static int swm_release(struct inode *inode, struct file *file)
{
	swm_session_exit(file->private_data);
	kfree(file->private_data);
	return 0;
}

static long swm_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	return swm_dispatch(file->private_data, cmd, arg);
}

/* Takes no lock, so that it can be read during a long mark. */
static void swm_show_fdinfo(struct seq_file *m, struct file *file)
{
	const struct swm_session *session = file->private_data;

	seq_printf(m, "swmark-pool-bytes:\t%zu\n",
		   READ_ONCE(session->pool_bytes));
}

static const struct file_operations swm_fops = {
	.owner = THIS_MODULE,
	.open = swm_open,
	.release = swm_release,
	.unlocked_ioctl = swm_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.show_fdinfo = swm_show_fdinfo,
};

struct miscdevice swm_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "swmark",
	.fops = &swm_fops,
	.groups = swm_sysfs_groups,
	.mode = 0600,
};
