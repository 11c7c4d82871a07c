# SPDX-License-Identifier: GPL-2.0 OR MIT
# The markers beside their peers. See docs/performance.md.

BENCH_SOURCES := $(wildcard userspace/bench/*.c)

$(B)/swmark-bench: $(call objects,$(BENCH_SOURCES)) $(LIB_OBJECTS)
	$(LINK) -o $@ $^ -lgc -lm
