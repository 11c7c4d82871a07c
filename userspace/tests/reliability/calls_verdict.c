// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Handing a generated call to the kernel, and judging how it ends. */
#include <inttypes.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "calls.h"

#define NR_ARENAS 5 /* a mark has four buffers and its struct */
#define MARGIN 8

/* The same memory twice, each time with an inaccessible page after its end. */
static struct arena {
	uint8_t *writable;
	uint8_t *read_only;
	uint8_t *data;
	size_t bytes;
} arenas[NR_ARENAS];
static uint32_t nr_used;

static struct refusal {
	int err;
	struct swmark_fault fault;
} refusals[32];
static uint32_t nr_refusals;
static uint32_t nr_optional; /* how many of them the call need not meet */

static uint32_t seen[NR_COMMANDS][ESTALE + 1][SWMARK_FAULT_FRAGMENTED + 1];

static uint8_t *map_end(int fd, int protection)
{
	uint8_t *start = mmap(NULL, MAX_BUFFER + 2 * PAGE, protection,
			      MAP_SHARED, fd, 0);

	check(start != MAP_FAILED);
	must(mprotect(start + MAX_BUFFER + PAGE, PAGE, PROT_NONE));
	return start + MAX_BUFFER + PAGE;
}

void open_buffers(void)
{
	struct arena *a;
	int fd;

	for (a = arenas; a < arenas + NR_ARENAS; a++) {
		fd = must(memfd_create("arena", 0));
		must(ftruncate(fd, MAX_BUFFER + PAGE));
		a->writable = map_end(fd, PROT_READ | PROT_WRITE);
		a->read_only = map_end(fd, PROT_READ);
		close(fd);
	}
}

/* Places a buffer @slack bytes before the end of the next arena. */
static struct buffer place(const void *data, size_t bytes, size_t slack,
			   bool read_only)
{
	struct arena *a = &arenas[nr_used++];

	check(nr_used <= NR_ARENAS);
	check(bytes <= MAX_BUFFER);
	a->bytes = bytes;
	a->data = a->writable - slack - bytes;
	memset(a->data - MARGIN, FILL, MARGIN + bytes + slack);
	if (data)
		memcpy(a->data, data, bytes);
	return (struct buffer){
		address((read_only ? a->read_only : a->writable) - slack -
			bytes),
		a->data,
	};
}

bool untouched(const void *data, size_t bytes)
{
	const uint8_t *p = data;

	return !bytes || (*p == FILL && !memcmp(p, p + 1, bytes - 1));
}

static void check_margins(void)
{
	const struct arena *a;
	const uint8_t *end;

	for (a = arenas; a < arenas + nr_used; a++) {
		end = a->data + a->bytes;
		check(untouched(a->data - MARGIN, MARGIN));
		check(untouched(end, a->writable - end));
	}
}

/* An address at which @bytes are not all there. It is never 0, or "none". */
static uint64_t bad_address(size_t bytes)
{
	uint64_t end = address(arenas[nr_used - 1].writable);

	switch (below(sizeof(void *) == 8 ? 6 : 3)) {
	case 0:
		return end;
	case 1:
		return 8;
	case 2:
		return -(uint64_t)(1 + below(bytes)); /* it wraps */
	case 3:
		return UINT64_C(0xffffffff81000000); /* the kernel's */
	case 4:
		return (end - bytes) | UINT64_C(1) << 55;
	default:
		return (end - bytes) ^ UINT64_C(1) << 45;
	}
}

/* A buffer for the call, usually sound. @data is NULL for an output. */
struct buffer offer(enum direction direction, const void *data, size_t bytes)
{
	bool read_only = one_in(direction == INPUT ? 4 : 60);
	struct buffer b;
	size_t missing;

	if (bytes && one_in(60)) {
		missing = 1 + below(one_in(2) || bytes < 4 ? bytes : 4);
		refuse(EFAULT);
		return place(data, bytes - missing, 0, false);
	}
	b = place(data, bytes, one_in(4) ? below(16) : 0, read_only);
	if (one_in(60))
		b.address = bad_address(bytes);
	else if (!read_only || direction == INPUT)
		return b;
	if (bytes)
		refuse(EFAULT);
	return b;
}

/* A buffer of zeros that the call will claim to be longer than it is. */
struct buffer offer_short(size_t bytes)
{
	struct buffer b = place(NULL, bytes, 0, false);

	memset(b.data, 0, bytes);
	refuse(EFAULT);
	return b;
}

/* Room for more output than may come, so a flaw in it may go unnoticed. */
struct buffer offer_spare(size_t bytes)
{
	uint32_t before = nr_refusals;
	struct buffer b = offer(OUTPUT, NULL, bytes);

	nr_optional += nr_refusals - before;
	return b;
}

void refuse_with(int err, uint32_t kind, uint32_t index, uint64_t value)
{
	check(nr_refusals < ARRAY_SIZE(refusals));
	refusals[nr_refusals++] =
		(struct refusal){ err, { kind, index, value } };
}

void refuse(int err)
{
	refuse_with(err, SWMARK_FAULT_NONE, 0, 0);
}

/* The call may fail in this way, but need not. */
void allow(int err)
{
	refuse(err);
	nr_optional++;
}

void need_pool(uint64_t bytes)
{
	if (bytes > module.free_bytes)
		refuse_with(ENOSPC, SWMARK_FAULT_FULL, 0, bytes);
	else if (bytes > module.largest_free_bytes)
		refuse_with(ENOSPC, SWMARK_FAULT_FRAGMENTED, 0, bytes);
}

void need_graph(const struct client *c)
{
	if (!c->loaded)
		refuse(ENODATA);
}

/* A value for a field that must be zero. */
uint32_t reserved_field(void)
{
	if (!one_in(80))
		return 0;
	refuse(EINVAL);
	return 1U << below(32);
}

static bool matches(const struct refusal *r, int err, struct swmark_fault fault)
{
	/* The generator checks the node itself, since any on a cycle will do. */
	if (fault.kind == SWMARK_FAULT_CYCLE)
		fault.index = 0;
	return r->err == err && !memcmp(&r->fault, &fault, sizeof(fault));
}

/* Fails unless the call has ended as predicted. @reply may be NULL. */
void judge(uint32_t command, int err, const struct swmark_fault *reply)
{
	struct swmark_fault fault = {};
	const struct refusal *r;
	bool predicted;

	/* A call that is refused before it is understood leaves the fault alone. */
	if (reply && !untouched(reply, sizeof(*reply)))
		fault = *reply;
	predicted = !err && nr_refusals == nr_optional && !fault.kind;
	for (r = refusals; r < refusals + nr_refusals; r++)
		predicted |= matches(r, err, fault);
	if (predicted) {
		seen[_IOC_NR(command)][err][fault.kind]++;
		nr_used = nr_refusals = nr_optional = 0;
		return;
	}
	for (r = refusals; r < refusals + nr_refusals; r++)
		say("the model allows %s, fault %u, index %u, value %" PRIu64,
		    strerrorname_np(r->err), r->fault.kind, r->fault.index,
		    (uint64_t)r->fault.value);
	fail("unpredicted: %s, fault %u, index %u, value %" PRIu64,
	     err ? strerrorname_np(err) : "success", fault.kind, fault.index,
	     (uint64_t)fault.value);
}

static uint32_t with_size(uint32_t command, size_t size)
{
	return _IOC(_IOC_DIR(command), SWMARK_IOC_TYPE, _IOC_NR(command), size);
}

/* The size that a command's struct had in its first release. */
static size_t first_size(uint32_t command)
{
	if (command == SWMARK_IOC_MARK)
		return offsetof(struct swmark_ioc_mark, serial);
	if (command == SWMARK_IOC_SWEEP)
		return offsetof(struct swmark_ioc_sweep, serial);
	return _IOC_SIZE(command);
}

static bool is_old(uint32_t command)
{
	uint32_t mark = SWMARK_IOC_MARK, sweep = SWMARK_IOC_SWEEP;

	return command == with_size(mark, first_size(mark)) ||
	       command == with_size(sweep, first_size(sweep));
}

/* The command as it is today, or at times as an old program gives it. */
uint32_t some_release(uint32_t command)
{
	return one_in(6) ? with_size(command, first_size(command)) : command;
}

/* The size in which the struct goes to the kernel, and maybe a flaw with it. */
static size_t stretch(uint8_t *image, uint32_t command)
{
	size_t size = _IOC_SIZE(command), least = first_size(command);
	size_t longer = size + 1 + below(one_in(8) ? _IOC_SIZEMASK - size : 64);

	if (one_in(80)) {
		refuse(EINVAL);
		return one_in(2) ? least - 1 : below(least);
	}
	if (is_old(command) || !one_in(20))
		return size;
	memset(image + size, 0, longer - size);
	if (one_in(4)) {
		image[one_in(2) ? longer - 1 : size + below(longer - size)] = 1;
		refuse(E2BIG);
	}
	return longer;
}

/* Does the call write its struct even when it succeeds? */
static bool always_replies(uint32_t command)
{
	return command != SWMARK_IOC_LOAD && command != SWMARK_IOC_UPDATE &&
	       command != SWMARK_IOC_UNLOAD && command != SWMARK_IOC_CREATE;
}

/*
 * Makes the call, with flaws of its own in the struct at @arg. Copies the reply to
 * @arg, and returns the errno for judge().
 */
int attempt(const struct client *c, uint32_t command, void *arg)
{
	static uint8_t image[_IOC_SIZEMASK];
	size_t size = _IOC_SIZE(command), sent, there;
	bool read_only = one_in(60);
	uint32_t flags = reserved_field();
	struct buffer b;
	int err;

	memcpy(image, arg, size);
	memcpy(image, &flags, sizeof(flags));
	there = sent = stretch(image, command);
	if (sent && one_in(80)) {
		there = below(sent);
		refuse(EFAULT);
	}
	b = place(image, there, 0, read_only);
	if (one_in(100)) {
		b.address = one_in(2) ? 0 : bad_address(there);
		refuse(EFAULT);
	}
	if (read_only && (always_replies(command) || nr_refusals))
		refuse(EFAULT);

	err = call(c->fd, with_size(command, sent),
		   (void *)(uintptr_t)b.address);

	check_margins();
	if (there >= size) {
		check(!memcmp(b.data + size, image + size, there - size));
		check(!memcmp(b.data, &flags, sizeof(flags)));
		memcpy(arg, b.data, size);
		memset(arg, 0, sizeof(flags));
	}
	return err;
}

/* Makes a call and judges it. @fault lies in @arg, or is NULL. */
int issue(const struct client *c, uint32_t command, void *arg,
	  struct swmark_fault *fault)
{
	int err;

	if (fault)
		memset(fault, FILL, sizeof(*fault));
	err = attempt(c, command, arg);
	judge(command, err, fault);
	return err;
}

#define OUTCOME(command, err, kind)                                      \
	{                                                                \
		_IOC_NR(SWMARK_IOC_##command), err, SWMARK_FAULT_##kind, \
			#command " " #err " " #kind                      \
	}

/* Every way in which an ioctl can end, short of a kill or 2^32 pins. */
static const struct outcome {
	uint32_t nr;
	int err;
	uint32_t kind;
	const char *name;
} outcomes[] = {
	OUTCOME(INFO, 0, NONE),
	OUTCOME(INFO, EINVAL, NONE),
	OUTCOME(INFO, E2BIG, NONE),
	OUTCOME(INFO, EFAULT, NONE),
	OUTCOME(LOAD, 0, NONE),
	OUTCOME(LOAD, EINVAL, NONE),
	OUTCOME(LOAD, E2BIG, NONE),
	OUTCOME(LOAD, EFAULT, NONE),
	OUTCOME(LOAD, EEXIST, NONE),
	OUTCOME(LOAD, EFBIG, NONE),
	OUTCOME(LOAD, ENOSPC, FULL),
	OUTCOME(LOAD, ENOSPC, FRAGMENTED),
	OUTCOME(LOAD, EBADMSG, OFFSET),
	OUTCOME(LOAD, EBADMSG, TARGET),
	OUTCOME(MARK, 0, NONE),
	OUTCOME(MARK, EINVAL, NONE),
	OUTCOME(MARK, E2BIG, NONE),
	OUTCOME(MARK, EFAULT, NONE),
	OUTCOME(MARK, ENODATA, NONE),
	OUTCOME(MARK, EOPNOTSUPP, NONE),
	OUTCOME(MARK, EOVERFLOW, NONE),
	OUTCOME(MARK, ERANGE, ROOT),
	OUTCOME(MARK, ERANGE, STOP),
	OUTCOME(MARK, EMLINK, WIDE),
	OUTCOME(MARK, ELOOP, CYCLE),
	OUTCOME(MARK, ENOSPC, FULL),
	OUTCOME(MARK, ENOSPC, FRAGMENTED),
	OUTCOME(READ, 0, NONE),
	OUTCOME(READ, EINVAL, NONE),
	OUTCOME(READ, E2BIG, NONE),
	OUTCOME(READ, EFAULT, NONE),
	OUTCOME(READ, ENODATA, NONE),
	OUTCOME(READ, EOVERFLOW, NONE),
	OUTCOME(UNLOAD, 0, NONE),
	OUTCOME(UNLOAD, EINVAL, NONE),
	OUTCOME(UNLOAD, E2BIG, NONE),
	OUTCOME(UNLOAD, EFAULT, NONE),
	OUTCOME(UNLOAD, ENODATA, NONE),
	OUTCOME(UPDATE, 0, NONE),
	OUTCOME(UPDATE, EINVAL, NONE),
	OUTCOME(UPDATE, E2BIG, NONE),
	OUTCOME(UPDATE, EFAULT, NONE),
	OUTCOME(UPDATE, ENODATA, NONE),
	OUTCOME(UPDATE, ERANGE, SLOT),
	OUTCOME(UPDATE, EBADMSG, TARGET),
	OUTCOME(UPDATE, ENOSPC, FULL),
	OUTCOME(UPDATE, ENOSPC, FRAGMENTED),
	OUTCOME(SWEEP, 0, NONE),
	OUTCOME(SWEEP, EINVAL, NONE),
	OUTCOME(SWEEP, E2BIG, NONE),
	OUTCOME(SWEEP, EFAULT, NONE),
	OUTCOME(SWEEP, ENODATA, NONE),
	OUTCOME(SWEEP, ESTALE, NONE),
	OUTCOME(SWEEP, EOVERFLOW, NONE),
	OUTCOME(CREATE, 0, NONE),
	OUTCOME(CREATE, EINVAL, NONE),
	OUTCOME(CREATE, E2BIG, NONE),
	OUTCOME(CREATE, EFAULT, NONE),
	OUTCOME(CREATE, EEXIST, NONE),
	OUTCOME(CREATE, EFBIG, NONE),
	OUTCOME(CREATE, ENOSPC, FULL),
	OUTCOME(CREATE, ENOSPC, FRAGMENTED),
	OUTCOME(APPLY, 0, NONE),
	OUTCOME(APPLY, EINVAL, NONE),
	OUTCOME(APPLY, E2BIG, NONE),
	OUTCOME(APPLY, EFAULT, NONE),
	OUTCOME(APPLY, ENODATA, NONE),
	OUTCOME(APPLY, ENOSPC, NONE),
	OUTCOME(APPLY, ENOENT, NONE),
	OUTCOME(APPLY, ESTALE, NONE),
	OUTCOME(APPLY, ERANGE, NONE),
	OUTCOME(APPLY, ENOTEMPTY, NONE),
	OUTCOME(EDGES, 0, NONE),
	OUTCOME(EDGES, EINVAL, NONE),
	OUTCOME(EDGES, E2BIG, NONE),
	OUTCOME(EDGES, EFAULT, NONE),
	OUTCOME(EDGES, ENODATA, NONE),
	OUTCOME(EDGES, ENOENT, NONE),
	OUTCOME(EDGES, ESTALE, NONE),
	OUTCOME(COLLECT, 0, NONE),
	OUTCOME(COLLECT, EINVAL, NONE),
	OUTCOME(COLLECT, E2BIG, NONE),
	OUTCOME(COLLECT, EFAULT, NONE),
	OUTCOME(COLLECT, ENODATA, NONE),
	OUTCOME(PATH, 0, NONE),
	OUTCOME(PATH, EINVAL, NONE),
	OUTCOME(PATH, E2BIG, NONE),
	OUTCOME(PATH, EFAULT, NONE),
	OUTCOME(PATH, ENODATA, NONE),
	OUTCOME(PATH, ENOENT, NONE),
	OUTCOME(PATH, ESTALE, NONE),
	OUTCOME(PATH, ETIME, NONE),
};

/* A generator that never reaches an outcome proves nothing about it. */
void report_outcomes(bool demand_all)
{
	uint32_t count, least = UINT32_MAX, successes = 0;
	const struct outcome *o, *rarest = outcomes;

	for (o = outcomes; o < outcomes + ARRAY_SIZE(outcomes); o++) {
		count = seen[o->nr][o->err][o->kind];
		if (!o->err)
			successes += count;
		if (count < least) {
			least = count;
			rarest = o;
		}
	}
	say("%u calls succeeded; the rarest of %zu outcomes, %s, came %u times",
	    successes, ARRAY_SIZE(outcomes), rarest->name, least);
	check(least || !demand_all);
}
