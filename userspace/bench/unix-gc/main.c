// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * Usage: unix-gc-bench SOCKETS...
 * Measures the collector of a kernel that has probe.h, and prints "NAME VALUE".
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "../../tests/support/rights.h"
#include "../../tests/support/util.h"

#define PROBE "/sys/module/unix/parameters/probe_"
#define BATCH 100
#define BATCHES 1000

static void reset(const char *path)
{
	FILE *file = fopen(path, "w");

	if (!file || fputs("0", file) < 0 || fclose(file))
		die("cannot write to %s", path);
}

static double meminfo_bytes(const char *field)
{
	FILE *file = fopen("/proc/meminfo", "r");
	char name[64];
	double kib;

	while (file && fscanf(file, " %63[^:]: %lf%*[^\n]", name, &kib) == 2) {
		if (!strcmp(name, field)) {
			fclose(file);
			return kib * 1024;
		}
	}
	die("/proc/meminfo has no %s", field);
}

static void time_collection(const char *name, int count)
{
	reset(PROBE "runs");
	reset(PROBE "hold_ns");
	reset(PROBE "cpu_ns");
	start_collection();
	do
		usleep(50000);
	while (!read_number(PROBE "runs"));
	printf("hold.%s.%d %llu\n", name, count, read_number(PROBE "hold_ns"));
	printf("p99.%s.%d %llu\n", name, count, read_number(PROBE "p99_ns"));
	printf("cpu.%s.%d %llu\n", name, count, read_number(PROBE "cpu_ns"));
}

/*
 * Each socket holds the one before it, and the first holds the last. Until then no
 * receiver is in flight, so the stock collector does not walk at every send.
 */
static void time_ring(int count)
{
	int *ring = resize(NULL, count, sizeof(*ring));
	double slab;

	for (int i = 0; i < count; i += 2)
		make_pair(SOCK_DGRAM, ring + i);
	slab = meminfo_bytes("Slab");
	for (int i = 1; i <= count; i++)
		if (send_one(ring[(i % count) ^ 1], ring[i - 1]))
			die("cannot send socket %d", i);
	printf("slab.%d %f\n", count, (meminfo_bytes("Slab") - slab) / count);

	/* The last send may have started a collection, and the next must do all. */
	usleep(200000);
	if (send_one(ring[1], ring[1]))
		die("cannot change the ring");
	must(close_range(ring[1], ring[count - 1], 0), "close_range");
	time_collection("live", count);
	time_collection("unchanged", count);
	close(ring[0]);
	time_collection("dead", count);
	await_sockets(0);
	free(ring);
}

/* Calls in batches, since one costs User-Mode Linux more than what it does. */
static void time_passing(void)
{
	static struct rights messages[BATCH];
	struct mmsghdr headers[BATCH];
	int pair[2], fds[BATCH];
	uint64_t start;

	make_pair(SOCK_DGRAM, pair);
	for (int i = 0; i < BATCH; i++)
		fds[i] = must(socket(AF_UNIX, SOCK_DGRAM, 0), "socket");

	start = now_ns();
	for (int batch = 0; batch < BATCHES; batch++) {
		for (int i = 0; i < BATCH; i++) {
			rights_init(&messages[i], &fds[i], 1);
			headers[i].msg_hdr = messages[i].header;
		}
		if (sendmmsg(pair[0], headers, BATCH, MSG_DONTWAIT) != BATCH ||
		    recvmmsg(pair[1], headers, BATCH, MSG_DONTWAIT, NULL) !=
			    BATCH)
			die("cannot pass a batch");
		close_range(fds[BATCH - 1] + 1, ~0U, 0);
	}
	printf("pass %f\n", (double)(now_ns() - start) / (BATCH * BATCHES));
	close_range(pair[0], ~0U, 0);
}

int main(int argc, char **argv)
{
	allow_descriptors(1 << 20);
	printf("vmalloc %f\n", meminfo_bytes("VmallocUsed"));
	for (int i = 0; i < 5; i++)
		time_passing();
	for (int i = 1; i < argc; i++)
		time_ring(atoi(argv[i]) & ~1);
	return 0;
}
