# SPDX-License-Identifier: GPL-2.0 OR MIT
# The in-place marker beside recursion and rescans. See docs/inplace.md.
#
# All contenders are also compiled with -Os: once with the header's small variant,
# and once with its fast one.

INPLACE_BENCH := $(call objects,userspace/bench/inplace/main.c userspace/bench/shapes.c \
	$(patsubst %,userspace/tests/support/%.c,heap graph util))
INPLACE_BENCH_OS := $(B)/inplace-bench-small $(B)/inplace-bench-fast

TEST_PROGRAMS += $(B)/inplace-bench $(INPLACE_BENCH_OS)

.PHONY: bench-inplace
bench-inplace: ## Time the in-place marker, alone and in SigScheme
	$(DEPS) build inplace
	$(MAKE) -s $(B)/inplace-bench $(INPLACE_BENCH_OS) $(SSCM_PROBES)
	userspace/bench/inplace/run $(BENCH_MODE) $(B)

$(B)/inplace-bench: $(INPLACE_BENCH) $(call objects,userspace/bench/inplace/markers.c)
	$(LINK) -o $@ $^ -lm -pthread

$(B)/obj/inplace-markers-small.o $(B)/obj/inplace-markers-fast.o: \
		$(B)/obj/inplace-markers-%.o: userspace/bench/inplace/markers.c
	@mkdir -p $(@D)
	$(COMPILE) -Os -DSWMARK_INPLACE_SMALL=$(if $(filter small,$*),1,0) -c -o $@ $<

$(INPLACE_BENCH_OS): $(B)/inplace-bench-%: $(INPLACE_BENCH) $(B)/obj/inplace-markers-%.o
	$(LINK) -o $@ $^ -lm -pthread
