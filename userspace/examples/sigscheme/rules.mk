# SPDX-License-Identifier: GPL-2.0 OR MIT
# SigScheme with swmark_inplace.h as its marker. See docs/inplace.md.
#
# It is built unchanged first. Each variant is then linked with its own object
# for storage-gc.c ahead of the library, which keeps the library's out.

SSCM := $(B)/sigscheme
SSCM_TREE := $(SSCM)/source
SSCM_UNCHANGED := $(SSCM_TREE)/src/sscm
SSCM_CFLAGS := -O2 -g -DHAVE_CONFIG_H -DNDEBUG -Imodule -Iuserspace/examples/sigscheme \
	$(patsubst %,-isystem $(SSCM_TREE)/%,src include libgcroots/include)
SSCM_LIBS := $(SSCM_TREE)/src/.libs/libsscm.a \
	$(SSCM_TREE)/libgcroots/.libs/libgcroots.a -ldl
SSCM_HEADERS := module/swmark_inplace.h $(wildcard userspace/examples/sigscheme/*.h)

# For tests and benchmarks; see probe.h.
SSCM_VARIANTS := own inplace no-stack
SSCM_PROBES := $(SSCM_VARIANTS:%=$(SSCM)/probe-%)
SSCM_PROBE := $(SSCM)/probe.o $(call objects,userspace/tests/support/util.c)
SSCM_LINK_PROBE = $(CC) $(SSCM_CFLAGS) -Wl,--wrap=scm_init_gc -o $@

.PHONY: sigscheme
sigscheme: $(SSCM)/sscm ## Build build/sigscheme/sscm, a Scheme that marks in place

$(SSCM_UNCHANGED): userspace/examples/sigscheme/prepare
	$(DEPS) sigscheme
	$< $(SSCM_TREE)

$(SSCM)/gc.c: userspace/examples/sigscheme/swap $(SSCM_UNCHANGED)
	$< $(SSCM_TREE)/src/storage-gc.c >$@

$(SSCM)/sscm: $(SSCM)/gc.c $(SSCM_HEADERS)
	$(CC) $(SSCM_CFLAGS) -o $@ $< $(SSCM_TREE)/src/sscm-main.o $(SSCM_LIBS)

$(SSCM)/gc-own.o: SSCM_VARIANT := -DSSCM_OWN
$(SSCM)/gc-no-stack.o: SSCM_VARIANT := -DSSCM_STACK=0
$(SSCM_VARIANTS:%=$(SSCM)/gc-%.o): $(SSCM)/gc.c $(SSCM_HEADERS)
	$(CC) $(SSCM_CFLAGS) $(SSCM_VARIANT) -DSSCM_TIMED -include probe.h -c -o $@ $<

$(SSCM)/probe.o: userspace/examples/sigscheme/probe.c $(SSCM_HEADERS) $(SSCM_UNCHANGED)
	$(CC) $(SSCM_CFLAGS) -c -o $@ $<

$(SSCM_PROBES): $(SSCM)/probe-%: $(SSCM)/gc-%.o $(SSCM_PROBE)
	$(SSCM_LINK_PROBE) $^ $(SSCM_TREE)/src/sscm-main.o $(SSCM_LIBS)
