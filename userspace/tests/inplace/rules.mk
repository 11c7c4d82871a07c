# SPDX-License-Identifier: GPL-2.0 OR MIT
# The test rig of swmark_inplace.h. It has code of its own for -Os, so the rig
# is built that way too.

INPLACE_RIG := $(addprefix userspace/tests/inplace/,main.c trials.c metered.c)
INPLACE_SUPPORT := userspace/tests/support/heap.c userspace/tests/support/util.c \
	$(patsubst %,userspace/tests/markers/%.c,every random shapes reference support)
INPLACE_SMALL := $(INPLACE_RIG:%.c=$(B)/obj/small/%.o)

TEST_PROGRAMS += $(B)/tests/inplace-check $(B)/tests/inplace-check-small \
	$(B)/tests/inplace-mistakes inplace-packages

# Variants of SigScheme for tests and benchmarks; see ../support/sscm_probe.h.
SSCM_VARIANTS := own inplace no-stack
SSCM_PROBES := $(SSCM_VARIANTS:%=$(SSCM)/probe-%)
SSCM_PROBE_H := userspace/tests/support/sscm_probe.h
SSCM_PROBE := $(SSCM)/probe.o $(call objects,userspace/tests/support/util.c)
SSCM_LINK_PROBE = $(CC) $(SSCM_CFLAGS) -Wl,--wrap=scm_init_gc -o $@

SSCM_C_TESTS := $(foreach variant,$(SSCM_VARIANTS),$(patsubst \
	%,$(SSCM)/c/%.$(variant),gc gc-protect gc-protect-stack storage storage-compact))
SSCM_TESTS := $(SSCM)/sscm $(SSCM_PROBES) $(SSCM_C_TESTS) $(B)/tests/sigscheme-layout
TEST_PROGRAMS += $(SSCM_TESTS)

# These hold many instances, which take long to optimise under the sanitizers.
$(call san_objects,$(patsubst %,userspace/tests/inplace/%.c,main trials mistakes)): \
	LOCAL_CFLAGS := -Og

$(B)/obj/small/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -Os -c -o $@ $<

$(B)/tests/inplace-check: $(call san_objects,$(INPLACE_RIG) $(INPLACE_SUPPORT))
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -o $@ $^

$(B)/tests/inplace-mistakes: $(call san_objects,$(INPLACE_SUPPORT) \
		userspace/tests/inplace/mistakes.c userspace/tests/inplace/metered.c)
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -o $@ $^

$(B)/tests/inplace-check-small: $(INPLACE_SMALL) $(call objects,$(INPLACE_SUPPORT))
	@mkdir -p $(@D)
	$(LINK) -o $@ $^

$(SSCM)/gc-timed.c: $(SSCM)/gc.c
	sed -E 's/^( +)gc_mark\(\);/\1time_mark(gc_mark);/' $< >$@
	grep -q time_mark $@

$(SSCM)/gc-own.o: SSCM_VARIANT := -DSSCM_OWN
$(SSCM)/gc-no-stack.o: SSCM_VARIANT := -DSSCM_STACK=0
$(SSCM_VARIANTS:%=$(SSCM)/gc-%.o): $(SSCM)/gc-timed.c $(SSCM_HEADERS) $(SSCM_PROBE_H)
	$(CC) $(SSCM_CFLAGS) $(SSCM_VARIANT) -include $(SSCM_PROBE_H) -c -o $@ $<

$(SSCM)/probe.o: $(SSCM_PROBE_H:.h=.c) $(SSCM_PROBE_H) $(SSCM_UNCHANGED)
	$(CC) $(SSCM_CFLAGS) -c -o $@ $<

$(SSCM_PROBES): $(SSCM)/probe-%: $(SSCM)/gc-%.o $(SSCM_PROBE)
	$(SSCM_LINK_PROBE) $^ $(SSCM_TREE)/src/sscm-main.o $(SSCM_LIBS)

$(B)/tests/sigscheme-layout: userspace/tests/inplace/sigscheme_layout.c \
		$(SSCM_HEADERS) $(SSCM_UNCHANGED)
	@mkdir -p $(@D)
	$(CC) $(SSCM_CFLAGS) -o $@ $< $(SSCM_LIBS)

# Those of SigScheme's tests in C that are about its heap, as c/TEST.VARIANT.
$(SSCM_C_TESTS): $(SSCM_PROBES)
	@mkdir -p $(@D)
	$(SSCM_LINK_PROBE) -w -DTST_SCM_SYSTEM_LOAD_PATH='"$(abspath $(SSCM_TREE))/lib"' \
		$(SSCM_TREE)/test-c/test-$(basename $(@F))-coll.c \
		$(SSCM)/gc-$(subst .,,$(suffix $@)).o $(SSCM_PROBE) $(SSCM_LIBS)

.PHONY: inplace-packages test-inplace-long

inplace-packages:
	@$(DEPS) inplace

test-inplace-long: ## Try the in-place marker on more graphs, and all of SigScheme's tests
	$(DEPS) build test
	$(MAKE) -s $(B)/tests/inplace-check-small $(SSCM_TESTS)
	userspace/scripts/test userspace/tests/inplace/slow_inplace.py --dist load
