# SPDX-License-Identifier: GPL-2.0 OR MIT
# Dynamic graphs beside a worklist through objects. See docs/dynamic.md.

DYNAMIC_BENCH := $(wildcard userspace/bench/dynamic/*.c) userspace/bench/shapes.c \
	$(patsubst %,userspace/tests/support/%.c,graph util)

TEST_PROGRAMS += $(B)/dynamic-bench

.PHONY: bench-dynamic
bench-dynamic: ## Time dynamic graphs: collections, slices, changes and searches
	$(DEPS) build
	$(MAKE) -s $(B)/dynamic-bench
	$(B)/dynamic-bench $(filter --quick,$(BENCH_MODE))

$(B)/dynamic-bench: $(call objects,$(DYNAMIC_BENCH)) $(LIB_OBJECTS)
	$(LINK) -o $@ $^ -lm
