// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The ioctls that load, read and change a graph. What comes from user memory is
 * copied first and validated in the copy, and what goes there is written before
 * the graph changes, so a refused call changes nothing.
 */
#include <linux/minmax.h>

#include "ioctl.h"

int swm_ioctl_load(struct swm_client *client, struct swm_arg arg)
{
	struct swmark_ioc_load load;
	int err;

	err = swm_fetch(&load, arg, fault);
	if (err)
		return err;
	if (load.reserved)
		return -EINVAL;
	load.fault = (struct swmark_fault){};
	err = swm_request_load(&client->graph, &load, swm_copy_in);
	return err ? swm_reply(&load, arg, err) : 0;
}

int swm_ioctl_unload(struct swm_client *client, struct swm_arg arg)
{
	struct swmark_ioc_unload unload;
	int err;

	err = swm_fetch(&unload, arg, reserved);
	if (err)
		return err;
	if (unload.reserved)
		return -EINVAL;
	return swm_request_unload(&client->graph);
}

/* Copies @count words out, which @untag turns into the public form. */
static int read_words(struct swm_client *client, u64 to, u32 count,
		      void (*untag)(const struct swm_work *, u32 *, u32, u32))
{
	u32 done, n;
	int err = 0;

	for (done = 0; !err && done < count; done += n) {
		n = min_t(u32, count - done, SWM_BATCH);
		untag(&client->graph->work, client->words, done, n);
		err = swm_copy_out(to + done * sizeof(u32), client->words,
				   n * sizeof(u32));
	}
	return err;
}

int swm_ioctl_read(struct swm_client *client, struct swm_arg arg)
{
	struct swmark_ioc_read read;
	int err;

	err = swm_fetch(&read, arg, slots);
	if (err)
		return err;
	if (read.reserved)
		return -EINVAL;
	err = swm_client_settle(client);
	if (err)
		return err;

	err = swm_check_read(client->graph, &read);
	if (!err && read.offsets)
		err = read_words(client, read.offsets, read.nodes + 1,
				 swm_rows_read_offsets);
	if (!err && read.slots)
		err = read_words(client, read.slots, read.edges,
				 swm_rows_read_slots);
	return swm_reply(&read, arg, err);
}

/* The whole batch is copied first, or it could change after it was checked. */
static int update_graph(struct swm_client *client,
			struct swmark_ioc_update *update)
{
	u64 bytes = (u64)update->nr_edits * sizeof(struct swmark_edit);
	struct swmark_edit *edits = client->edits;
	int err;

	if (update->nr_edits > SWMARK_SMALL_UPDATE)
		edits = swm_pool_take(bytes, &update->fault);
	if (!edits)
		return -ENOSPC;
	err = swm_copy_in(edits, update->edits, bytes);
	if (!err)
		err = swmark_graph_update(client->graph, edits,
					  update->nr_edits);
	if (err == -ERANGE || err == -EBADMSG)
		update->fault = *swmark_graph_fault(client->graph);
	if (edits != client->edits)
		swm_pool_give(edits, bytes);
	return err;
}

int swm_ioctl_update(struct swm_client *client, struct swm_arg arg)
{
	struct swmark_ioc_update update;
	int err;

	err = swm_fetch(&update, arg, fault);
	if (err)
		return err;
	update.fault = (struct swmark_fault){};
	err = swm_client_settle(client);
	if (!err)
		err = update_graph(client, &update);
	return err ? swm_reply(&update, arg, err) : 0;
}

static int list_unmarked(struct swm_client *client, u64 to)
{
	const struct swm_work *w = &client->graph->work;
	u32 node = 0, n;
	int err = 0;

	while (!err && node < w->nodes) {
		n = swm_rows_unmarked(w, &node, client->words, SWM_BATCH);
		err = swm_copy_out(to, client->words, n * sizeof(u32));
		to += n * sizeof(u32);
	}
	return err;
}

int swm_ioctl_sweep(struct swm_client *client, struct swm_arg arg)
{
	struct swmark_ioc_sweep sweep;
	int err;

	err = swm_fetch(&sweep, arg, freed);
	if (!err)
		err = swm_client_settle(client);
	if (err)
		return err;

	err = swm_check_sweep(client->graph, &sweep);
	if (err == -ESTALE)
		return err;
	if (!err && sweep.freed)
		err = list_unmarked(client, sweep.freed);
	err = swm_reply(&sweep, arg, err);
	return err ?: swmark_graph_sweep(client->graph);
}
