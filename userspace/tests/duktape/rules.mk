# SPDX-License-Identifier: GPL-2.0 OR MIT
# Duktape's shell with both markers in it; see probe.c. Each set of Duktape's
# options has a folder. The engine there does not depend on the example.

DUK_TESTS := userspace/tests/duktape
DUK_PROBES := $(patsubst %,$(DUK)/%/probe,plain asserting torture)
DUK_TEST_CC = $(DUK_CC) -D_GNU_SOURCE -isystem $(DUK) $(WARNINGS) $(DUK_OPTIONS)
DUK_OWN := $(DUK_TESTS)/markers.c $(DUK_TESTS)/markers.h $(DUK_TREE)/rest.c
DUK_INPLACE := $(DUK_OWN) $(DUK)/collector.c $(DUK_HEADERS)

DUK_PROGRAMS := $(DUK)/duk $(DUK)/plain/probe $(DUK)/asserting/probe $(DUK)/Os/bench
TEST_PROGRAMS += $(DUK_PROGRAMS)

$(DUK)/asserting/%: DUK_OPTIONS := -DDUK_USE_ASSERTIONS
$(DUK)/torture/%: DUK_OPTIONS := -DDUK_USE_ASSERTIONS -DDUK_USE_GC_TORTURE -O1

$(DUK)/asserting/rest.o $(DUK)/torture/rest.o: $(DUK_TREE)/rest.c
	@mkdir -p $(@D)
	$(DUK_CC) $(DUK_OPTIONS) -c -o $@ $<

$(DUK_PROBES:probe=own.o): $(DUK_OWN)
	@mkdir -p $(@D)
	$(DUK_TEST_CC) -O1 -DOWN -c -o $@ $<

$(DUK)/plain/inplace.o: DUK_COUNT := -fsanitize-coverage=trace-pc
$(DUK_PROBES:probe=inplace.o): $(DUK_INPLACE)
	@mkdir -p $(@D)
	$(DUK_TEST_CC) -O2 $(DUK_COUNT) -DVARIABLE_LIMIT -c -o $@ $<

$(DUK)/plain/probe: $(DUK)/rest.o
$(DUK)/asserting/probe: $(DUK)/asserting/rest.o
$(DUK)/torture/probe: $(DUK)/torture/rest.o
$(DUK_PROBES): %/probe: %/own.o %/inplace.o $(DUK_SHELL) \
		$(addprefix $(DUK_TESTS)/,probe.c memory.c memory.h) \
		$(call objects,userspace/tests/support/util.c userspace/tests/support/work.c)
	$(DUK_TEST_CC) -O1 -o $@ $(filter-out %.h,$^) -lm \
		-Wl,--wrap=duk_create_heap,--wrap=duk_print_alert_init \
		-Wl,--wrap=duk_heap_mark_and_sweep

.PHONY: test-duktape-long
test-duktape-long: ## Compare Duktape's markers under its GC torture option, and on 32 bits
	$(DEPS) build test duktape-arm
	$(MAKE) -s $(DUK)/torture/probe
	$(MAKE) -s B=$(DUK)/arm CC='arm-linux-gnueabihf-gcc -static' \
		$(DUK)/arm/duktape/asserting/probe
	userspace/scripts/test $(DUK_TESTS)/slow_duktape.py --dist load

include userspace/bench/duktape/programs.mk
