# SPDX-License-Identifier: GPL-2.0 OR MIT
# The benchmark's programs. They use the variables and the markers.c of
# tests/duktape/rules.mk, which includes this file.

DUK_BENCHES := $(DUK)/O2/bench $(DUK)/Os/bench

# The stem is the level of optimisation.
$(DUK_BENCHES:bench=own.o): $(DUK)/%/own.o: $(DUK_OWN)
	@mkdir -p $(@D)
	$(DUK_TEST_CC) -$* -DOWN -c -o $@ $<

$(DUK_BENCHES:bench=inplace.o): $(DUK)/%/inplace.o: $(DUK_INPLACE)
	@mkdir -p $(@D)
	$(DUK_TEST_CC) -$* -c -o $@ $<

$(DUK_BENCHES): %/bench: userspace/bench/duktape/timer.c %/own.o %/inplace.o \
		$(DUK_SHELL) $(DUK)/rest.o
	$(DUK_TEST_CC) -O2 -o $@ $^ -lm -Wl,--wrap=duk_print_alert_init
