# SPDX-License-Identifier: GPL-2.0 OR MIT
# The in-place marker beside recursion and rescans. See docs/inplace.md.

INPLACE_BENCH := $(patsubst %,userspace/bench/%.c,inplace/main inplace/markers shapes) \
	$(patsubst %,userspace/tests/support/%.c,heap graph util)

TEST_PROGRAMS += $(B)/inplace-bench

.PHONY: bench-inplace
bench-inplace: ## Time the in-place marker, alone and in SigScheme
	$(DEPS) build inplace
	$(MAKE) -s $(B)/inplace-bench $(SSCM_PROBES)
	userspace/bench/inplace/run $(BENCH_MODE) $(B)

$(B)/inplace-bench: $(call objects,$(INPLACE_BENCH))
	$(LINK) -o $@ $^ -lm -pthread
