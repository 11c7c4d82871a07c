# SPDX-License-Identifier: GPL-2.0 OR MIT
# The test rig of swmark_inplace.h. It has code of its own for -Os, so the rig
# is built that way too.

INPLACE_RIG := $(addprefix userspace/tests/inplace/,main.c trials.c metered.c)
INPLACE_SUPPORT := userspace/tests/support/heap.c userspace/tests/support/util.c \
	$(patsubst %,userspace/tests/markers/%.c,every random shapes reference support)
INPLACE_SMALL := $(INPLACE_RIG:%.c=$(B)/obj/small/%.o)

TEST_PROGRAMS += $(B)/tests/inplace-check $(B)/tests/inplace-check-small \
	$(B)/tests/inplace-mistakes inplace-packages

SSCM_C_TESTS := $(foreach variant,$(SSCM_VARIANTS),$(patsubst \
	%,$(SSCM)/c/%.$(variant),gc gc-protect gc-protect-stack storage storage-compact))
SSCM_TESTS := $(SSCM)/sscm $(SSCM_PROBES) $(SSCM_C_TESTS) $(B)/tests/sigscheme-layout
TEST_PROGRAMS += $(SSCM_TESTS)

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
