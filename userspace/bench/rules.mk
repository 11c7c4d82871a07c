# SPDX-License-Identifier: GPL-2.0 OR MIT
# The markers beside their peers. See docs/performance.md.

BENCH_OBJECTS := $(call objects,$(wildcard userspace/bench/*.c \
	userspace/bench/peers/*.c) userspace/tests/support/graph.c \
	userspace/tests/support/util.c)
BENCH_LIBS := -lgc -lm
BENCH_MODE = $(if $(filter-out 0,$(QUICK)),--quick) \
	$(if $(filter-out 0,$(FULL)),--full)

.PHONY: bench bdwgc-packages

bench: ## Time the markers beside their peers; QUICK=1 or FULL=1 for less or more
	$(DEPS) build bench vm
	$(MAKE) -s $(B)/swmark-bench
	userspace/bench/run $(BENCH_MODE) $(BENCH_ARGS)
	$(MAKE) bench-dynamic
	$(MAKE) bench-reader
	$(MAKE) bench-inplace
	$(MAKE) bench-duktape

$(B)/swmark-bench: $(BENCH_OBJECTS) $(LIB_OBJECTS)
	$(LINK) -o $@ $^ $(BENCH_LIBS)

$(call objects,userspace/bench/peers/bdwgc.c): | bdwgc-packages
bdwgc-packages:
	@$(DEPS) bdwgc

include $(wildcard userspace/bench/*/rules.mk)
