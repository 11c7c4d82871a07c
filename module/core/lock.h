/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The kernel's locks, and stand-ins for them in a process. */
#ifndef SWM_LOCK_H
#define SWM_LOCK_H

#ifdef __KERNEL__

#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>

#else

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

struct mutex {
	pthread_mutex_t inner;
};

#define mutex_init(lock) pthread_mutex_init(&(lock)->inner, NULL)
#define mutex_destroy(lock) pthread_mutex_destroy(&(lock)->inner)
#define mutex_lock_killable(lock) pthread_mutex_lock(&(lock)->inner)
#define mutex_unlock(lock) pthread_mutex_unlock(&(lock)->inner)
#define lockdep_assert_held(lock) ((void)(lock))

/*
 * Threads get this lock in the order in which they ask, as they do in the kernel.
 * With the C library's locks, a collector could take it again and again.
 */
struct swm_ticket_lock {
	atomic_uint next;
	atomic_uint serving;
};

static inline unsigned long swm_take_turn(struct swm_ticket_lock *lock)
{
	unsigned int ticket = lock->next++;

	while (lock->serving != ticket)
		sched_yield();
	return ticket;
}

#define raw_spinlock_t struct swm_ticket_lock
#define raw_spin_lock_init(lock) (*(lock) = (struct swm_ticket_lock){})
#define raw_spin_lock_irqsave(lock, flags) ((flags) = swm_take_turn(lock))
#define raw_spin_unlock_irqrestore(lock, flags)              \
	atomic_store_explicit(&(lock)->serving, (flags) + 1, \
			      memory_order_release)

#endif /* __KERNEL__ */

#endif /* SWM_LOCK_H */
