# SPDX-License-Identifier: GPL-2.0 OR MIT

TEST_PROGRAMS += $(B)/swmark-bench $(B)/tests/bench-liar

$(B)/tests/bench-liar: $(call objects,userspace/tests/bench/liar.c) \
		$(BENCH_OBJECTS) $(LIB_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) -Wl,--wrap=swmark_mark,--wrap=swmark_read -o $@ $^ $(BENCH_LIBS)
