// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * A garbage collector for AF_UNIX sockets on a dynamic graph, in place of
 * net/unix/garbage.c. It is a worked example: see docs/unix-gc.md.
 *
 * A socket is in flight while a queued message refers to its file. The graph has
 * an edge from the receiver of such a message to that socket, and an edge from a
 * listener to each embryo (a connection that it has not accepted yet) that holds
 * such a message. A socket has a node for as long as it has an edge.
 *
 * The invariant: if a socket has a node, and its file has a reference that no
 * edge stands for, then the node is pinned. So a socket that no pinned node leads
 * to is one that no process can ever receive.
 *
 * Nothing tells us when a descriptor is closed, so pins outlast their reasons
 * until a scan compares the file's count with the number of edges. If those are
 * equal, only a message can give out another reference, and each way in which it
 * can do so pins the node before a process gets a descriptor:
 *
 * - unix_del_edges() pins it, because the message's reference loses its edge.
 * - unix_peek_fpl() pins it just after MSG_PEEK has taken a reference. That is
 *   the one moment when the invariant does not hold. It is harmless because the
 *   peeking task holds the receiver, and the receiver's edge is still there.
 *
 * A dead socket stays dead, but its peers can still send to it. Such a message
 * gets no edges. It cannot be part of a cycle, since what it carries was alive
 * after its receiver had died, and so it is freed along with the receiver.
 *
 * unix_gc_lock nests inside unix_state_lock(), and nothing nests inside it. It
 * is held for one message or for one slice of a collection at a time.
 */
#include <linux/file.h>
#include <linux/fs.h>
#include <linux/list.h>
#include <linux/moduleparam.h>
#include <linux/sched/user.h>
#include <linux/sizes.h>
#include <linux/skbuff.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/swmark/swmark_dynamic.h>
#include <linux/vmalloc.h>
#include <linux/workqueue.h>
#include <net/af_unix.h>
#include <net/scm.h>
#include <net/tcp_states.h>

/* Senders start no collection while fewer sockets than this are in flight. */
#define UNIX_GC_MIN_THRESHOLD 1024U

/**
 * struct unix_node - what we know of a socket that has a node
 * @pinned: its place in unix_pinned or in a scan; empty if it is not pinned
 * @file: the socket's file, which is valid only while @inflight is not 0
 * @inflight: how many references to @file have an edge
 * @edges: how many edges leave the node
 * @from_listener: the edge from an embryo's listener, or a negative number
 *
 * The socket's vertex field points here, and the node's cookie is the socket.
 * The node holds no reference: each of its edges belongs to a message that is
 * freed before the socket can be.
 */
struct unix_node {
	struct list_head pinned;
	struct file *file;
	u32 inflight;
	u32 edges;
	int from_listener;
};

/**
 * struct unix_message - what we know of a message that carries sockets
 * @receiver: the socket that it was queued on; NULL while it only has room
 *	reserved
 * @edges: for each of its files, the edge to that socket or a negative number
 *
 * The edges field of the message's struct scm_fp_list points here.
 */
struct unix_message {
	struct unix_sock *receiver;
	int edges[];
};

static unsigned int gc_capacity __ro_after_init = SZ_256K;
module_param(gc_capacity, uint, 0444);
MODULE_PARM_DESC(gc_capacity, "Nodes, and edges, that the graph has room for");

static unsigned int gc_slice = 256;
module_param(gc_slice, uint, 0644);
MODULE_PARM_DESC(gc_slice,
		 "Most steps of a collection in one hold of the lock");

/* Protects what follows, every vertex field and every user's unix_inflight. */
static DEFINE_SPINLOCK(unix_gc_lock);
static struct swmark_dyn *unix_graph;
static struct unix_node *unix_nodes; /* by id */
static LIST_HEAD(unix_pinned);
static unsigned int unix_reserved; /* nodes, and as many edges */
unsigned int unix_tot_inflight;

/* A dead socket points here, since its id may be another socket's by now. */
static struct unix_node unix_dead = {
	.pinned = LIST_HEAD_INIT(unix_dead.pinned),
};

/* A sender starts a collection once unix_tot_inflight is above this. */
static unsigned int unix_gc_threshold = UNIX_GC_MIN_THRESHOLD;

struct unix_sock *unix_get_socket(struct file *filp)
{
	/* This refuses O_PATH files too, which have other file operations. */
	struct socket *sock = sock_from_file(filp);
	const struct proto_ops *ops = sock ? READ_ONCE(sock->ops) : NULL;

	return ops && ops->family == PF_UNIX ? unix_sk(sock->sk) : NULL;
}

/* Nodes and edges */

static struct unix_node *unix_node(const struct unix_sock *u)
{
	lockdep_assert_held(&unix_gc_lock);
	return (struct unix_node *)u->vertex;
}

static void unix_set_node(struct unix_sock *u, struct unix_node *node)
{
	lockdep_assert_held(&unix_gc_lock);
	/* unix_update_edges() reads this without the lock. */
	WRITE_ONCE(u->vertex, (struct unix_vertex *)node);
}

static u32 unix_id(const struct unix_node *node)
{
	return node - unix_nodes;
}

static bool unix_in_graph(const struct unix_node *node)
{
	return node && node != &unix_dead;
}

/* Leaves alone a node that is dead, whether or not it has been reported yet. */
static void unix_pin(struct unix_node *node)
{
	if (unix_in_graph(node) && list_empty(&node->pinned) &&
	    !swmark_dyn_pin(unix_graph, unix_id(node)))
		list_add_tail(&node->pinned, &unix_pinned);
}

static void unix_unpin(struct unix_node *node)
{
	WARN_ON_ONCE(swmark_dyn_unpin(unix_graph, unix_id(node)));
	list_del_init(&node->pinned);
}

/* Returns the edge, or -ESTALE if @from is dead. The room has been reserved. */
static int unix_link(struct unix_node *from, struct unix_node *to)
{
	int edge;

	if (!unix_in_graph(from) || !unix_in_graph(to))
		return -ESTALE;
	edge = swmark_dyn_link(unix_graph, unix_id(from), unix_id(to));
	if (edge >= 0)
		from->edges++;
	else
		WARN_ON_ONCE(edge != -ESTALE);
	return edge;
}

static void unix_unlink(struct unix_node *from, int edge)
{
	/* The edges of a node went with it when it was reported. */
	if (!unix_in_graph(from))
		return;
	WARN_ON_ONCE(swmark_dyn_unlink(unix_graph, edge));
	from->edges--;
}

/* Returns the socket's node, or a new and pinned one from the reserved room. */
static struct unix_node *unix_get_node(struct unix_sock *u)
{
	struct unix_node *node = unix_node(u);
	int id;

	if (node)
		return node;
	id = swmark_dyn_add(unix_graph, (uintptr_t)u);
	if (WARN_ON_ONCE(id < 0)) {
		/* The socket will get no edges, which can only cause a leak. */
		node = &unix_dead;
	} else {
		node = &unix_nodes[id];
		*node = (struct unix_node){ .from_listener = -ENOENT };
		list_add_tail(&node->pinned, &unix_pinned);
	}
	unix_set_node(u, node);
	return node;
}

static bool unix_node_unused(const struct unix_node *node)
{
	return unix_in_graph(node) && !node->inflight && !node->edges;
}

/* Removes the socket's node if no edge is left that needs it. */
static void unix_put_node(struct unix_sock *u)
{
	struct unix_node *node = unix_node(u);

	if (!unix_node_unused(node))
		return;
	WARN_ON_ONCE(swmark_dyn_remove(unix_graph, unix_id(node)));
	list_del(&node->pinned);
	unix_set_node(u, NULL);
}

/* Embryos */

/* An embryo has no file, so nothing but its listener keeps it alive. */
static void unix_link_embryo(struct unix_sock *embryo, struct unix_node *node)
{
	struct unix_sock *listener = unix_sk(embryo->listener);

	node->from_listener = unix_link(unix_get_node(listener), node);
	if (node->from_listener >= 0)
		unix_unpin(node);
}

/* Does nothing to any other socket. A listener outlives its embryos' messages. */
static void unix_unlink_embryo(struct unix_sock *u)
{
	struct unix_node *node = unix_node(u);

	if (!unix_in_graph(node) || node->from_listener < 0)
		return;
	unix_unlink(unix_node(unix_sk(u->listener)), node->from_listener);
	unix_put_node(unix_sk(u->listener));
	node->from_listener = -ENOENT;
}

static struct unix_node *unix_get_receiver(struct unix_sock *u)
{
	struct unix_node *node = unix_node(u);

	if (!node) {
		node = unix_get_node(u);
		if (u->listener)
			unix_link_embryo(u, node);
	}
	return node;
}

static void unix_put_receiver(struct unix_sock *u)
{
	if (unix_node_unused(unix_node(u))) {
		unix_unlink_embryo(u);
		unix_put_node(u);
	}
}

/* Collecting */

static u32 unix_slice(void)
{
	return max(READ_ONCE(gc_slice), 1U);
}

/*
 * Unpins the sockets that only messages refer to, and returns whether there were
 * any. Those that are pinned meanwhile wait for the next scan, so this one ends.
 */
static bool unix_scan(void)
{
	u32 budget = unix_slice();
	bool unpinned = false;
	struct unix_node *node;
	LIST_HEAD(unscanned);

	spin_lock(&unix_gc_lock);
	list_splice_init(&unix_pinned, &unscanned);
	while (!list_empty(&unscanned)) {
		node = list_first_entry(&unscanned, struct unix_node, pinned);
		if (node->inflight &&
		    node->inflight == file_count(node->file)) {
			unix_unpin(node);
			unpinned = true;
		} else {
			list_move_tail(&node->pinned, &unix_pinned);
		}

		if (!--budget) {
			spin_unlock(&unix_gc_lock);
			cond_resched();
			budget = unix_slice();
			spin_lock(&unix_gc_lock);
		}
	}
	spin_unlock(&unix_gc_lock);
	return unpinned;
}

/* Takes note of a dead node, and returns its socket with a reference. */
static struct sock *unix_bury(const struct swmark_node *dead)
{
	struct unix_sock *u = (struct unix_sock *)(uintptr_t)dead->cookie;

	unix_unlink_embryo(u);
	unix_set_node(u, &unix_dead);
	sock_hold(&u->sk);
	return &u->sk;
}

/* Frees a dead socket's messages, which breaks each cycle that it is part of. */
static void unix_purge(struct sock *sk)
{
	struct sk_buff_head messages;
	struct sk_buff *skb;

	__skb_queue_head_init(&messages);

	/*
	 * A sender holds the state lock from when it adds a message's edges until
	 * it has queued the message. A listener's queue holds embryos, which are
	 * reported on their own, and a closed socket is emptying its own queue.
	 */
	unix_state_lock(sk);
	if (sk->sk_state != TCP_LISTEN && !sock_flag(sk, SOCK_DEAD)) {
		spin_lock(&sk->sk_receive_queue.lock);
#if IS_ENABLED(CONFIG_AF_UNIX_OOB)
		WRITE_ONCE(unix_sk(sk)->oob_skb, NULL);
#endif
		skb_queue_splice_init(&sk->sk_receive_queue, &messages);
		spin_unlock(&sk->sk_receive_queue.lock);
	}
	unix_state_unlock(sk);

	while ((skb = __skb_dequeue(&messages))) {
		kfree_skb_reason(skb, SKB_DROP_REASON_SOCKET_CLOSE);
		cond_resched();
	}
}

static void unix_collect(void)
{
	struct swmark_node dead;
	struct sock *sk;
	u32 nr_dead;
	int state;

	do {
		spin_lock(&unix_gc_lock);
		state = swmark_dyn_collect(unix_graph, unix_slice(), &dead, 1,
					   &nr_dead);
		sk = nr_dead ? unix_bury(&dead) : NULL;
		spin_unlock(&unix_gc_lock);

		if (sk) {
			unix_purge(sk);
			sock_put(sk);
		}
		cond_resched();
	} while (state == SWMARK_MORE);
}

static void unix_gc_run(struct work_struct *work)
{
	/* Removing an edge pins its target, so only a scan can make garbage. */
	if (unix_scan())
		unix_collect();

	WRITE_ONCE(unix_gc_threshold, max(2 * READ_ONCE(unix_tot_inflight),
					  UNIX_GC_MIN_THRESHOLD));
}

static DECLARE_WORK(unix_gc_work, unix_gc_run);

/* If a collection is under way, another follows it. */
void unix_gc(void)
{
	queue_work(system_unbound_wq, &unix_gc_work);
}

/*
 * Collecting whenever the number in flight has doubled costs a constant for each
 * socket that is sent. A sender waits only if the graph is full.
 */
void wait_for_unix_gc(struct scm_fp_list *fpl)
{
	if (fpl && fpl->count_unix &&
	    READ_ONCE(unix_tot_inflight) > READ_ONCE(unix_gc_threshold))
		unix_gc();
}

/* The life of a message */

static struct unix_message *unix_message(const struct scm_fp_list *fpl)
{
	return (struct unix_message *)fpl->edges;
}

/* Enough for the sockets, for their receiver and for its listener. */
static unsigned int unix_room(const struct scm_fp_list *fpl)
{
	return fpl->count_unix + 2;
}

static bool unix_reserve(unsigned int room)
{
	struct swmark_usage used;
	bool fits;

	spin_lock(&unix_gc_lock);
	used = swmark_dyn_usage(unix_graph);
	fits = max(used.nodes, used.edges) + unix_reserved + room <=
	       gc_capacity;
	if (fits)
		unix_reserved += room;
	spin_unlock(&unix_gc_lock);
	return fits;
}

/* This is the last point at which a send can fail. The receiver is not known. */
int unix_prepare_fpl(struct scm_fp_list *fpl)
{
	struct unix_message *msg;

	if (!fpl->count_unix)
		return 0;
	if (!unix_graph)
		return -ENOMEM;

	msg = kmalloc(struct_size(msg, edges, fpl->count), GFP_KERNEL_ACCOUNT);
	if (!msg)
		return -ENOMEM;
	if (!unix_reserve(unix_room(fpl))) {
		unix_gc();
		flush_work(&unix_gc_work);
		if (!unix_reserve(unix_room(fpl))) {
			kfree(msg);
			return -ENOMEM;
		}
	}
	msg->receiver = NULL;
	fpl->edges = (struct unix_edge *)msg;
	return 0;
}

static void unix_account(struct scm_fp_list *fpl, bool inflight)
{
	struct user_struct *user = fpl->user;
	int sign = inflight ? 1 : -1;

	lockdep_assert_held(&unix_gc_lock);
	/* af_unix.c reads both without the lock. */
	WRITE_ONCE(user->unix_inflight,
		   user->unix_inflight + sign * fpl->count);
	WRITE_ONCE(unix_tot_inflight,
		   unix_tot_inflight + sign * fpl->count_unix);
	fpl->inflight = inflight;
}

/* Gives a message's reference to @file an edge if it can, and returns that. */
static int unix_link_file(struct unix_node *from, struct file *file)
{
	struct unix_sock *u = unix_get_socket(file);
	struct unix_node *to;
	int edge;

	if (!u)
		return -ENOTSOCK;
	to = unix_get_node(u);
	/* The sender has a reference, so the invariant applies. */
	DEBUG_NET_WARN_ON_ONCE(list_empty(&to->pinned));

	edge = unix_link(from, to);
	if (edge < 0) {
		unix_put_node(u);
		return edge;
	}
	to->file = file;
	to->inflight++;
	return edge;
}

static void unix_unlink_file(struct unix_node *from, struct file *file,
			     int edge)
{
	struct unix_sock *u = unix_get_socket(file);
	struct unix_node *to = unix_node(u);

	unix_unlink(from, edge);
	if (!unix_in_graph(to))
		return;
	to->inflight--;
	unix_pin(to);
	unix_put_node(u);
}

/* The caller holds the receiver's state lock, and queues the message next. */
void unix_add_edges(struct scm_fp_list *fpl, struct unix_sock *receiver)
{
	struct unix_message *msg = unix_message(fpl);

	spin_lock(&unix_gc_lock);
	if (msg) {
		struct unix_node *from = unix_get_receiver(receiver);

		for (int i = 0; i < fpl->count; i++)
			msg->edges[i] = unix_link_file(from, fpl->fp[i]);
		msg->receiver = receiver;
		unix_reserved -= unix_room(fpl);
	}
	unix_account(fpl, true);
	spin_unlock(&unix_gc_lock);
}

/* The message is being received or freed, and still has its references. */
void unix_del_edges(struct scm_fp_list *fpl)
{
	struct unix_message *msg = unix_message(fpl);

	spin_lock(&unix_gc_lock);
	if (msg) {
		struct unix_node *from = unix_node(msg->receiver);

		for (int i = 0; i < fpl->count; i++)
			if (msg->edges[i] >= 0)
				unix_unlink_file(from, fpl->fp[i],
						 msg->edges[i]);
		unix_put_receiver(msg->receiver);
	}
	unix_account(fpl, false);
	spin_unlock(&unix_gc_lock);
}

void unix_destroy_fpl(struct scm_fp_list *fpl)
{
	struct unix_message *msg = unix_message(fpl);

	if (fpl->inflight) {
		unix_del_edges(fpl);
	} else if (msg && !msg->receiver) {
		spin_lock(&unix_gc_lock);
		unix_reserved -= unix_room(fpl);
		spin_unlock(&unix_gc_lock);
	}
	kfree(msg);
}

/* @fpl is MSG_PEEK's copy of a message's files, or NULL if it could make none. */
void unix_peek_fpl(struct scm_fp_list *fpl)
{
	if (!fpl || !fpl->count_unix)
		return;

	spin_lock(&unix_gc_lock);
	for (int i = 0; i < fpl->count; i++) {
		struct unix_sock *u = unix_get_socket(fpl->fp[i]);

		if (u)
			unix_pin(unix_node(u));
	}
	spin_unlock(&unix_gc_lock);
}

/* The caller is accepting @receiver, and holds its state lock. */
void unix_update_edges(struct unix_sock *receiver)
{
	/* An embryo gets a node only under that lock, and most never get one. */
	if (!READ_ONCE(receiver->vertex)) {
		receiver->listener = NULL;
		return;
	}

	spin_lock(&unix_gc_lock);
	unix_pin(unix_node(receiver));
	unix_unlink_embryo(receiver);
	receiver->listener = NULL;
	spin_unlock(&unix_gc_lock);
}

/* The graph has memory of its own, so it needs neither swmark's pool nor its init. */
static int __init unix_gc_init(void)
{
	size_t bytes = swmark_dyn_bytes(gc_capacity, gc_capacity);
	void *memory = __vmalloc(bytes, GFP_KERNEL | __GFP_NOWARN);
	struct swmark_dyn *graph;

	graph = swmark_dyn_init(memory, bytes, gc_capacity, gc_capacity);
	if (IS_ERR(graph))
		goto err;
	unix_nodes = vmalloc_array(gc_capacity, sizeof(*unix_nodes));
	if (!unix_nodes)
		goto err;
	unix_graph = graph;
	return 0;

err:
	swmark_dyn_destroy(graph);
	vfree(memory);
	pr_err("unix: no memory for gc_capacity=%u, so no socket can be sent\n",
	       gc_capacity);
	return -ENOMEM;
}
core_initcall(unix_gc_init);
