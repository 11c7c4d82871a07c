# SPDX-License-Identifier: GPL-2.0 OR MIT
# SigScheme with swmark_inplace.h as its marker. See docs/inplace.md.
#
# It is built unchanged first. It is then linked again, with a changed
# storage-gc.c ahead of the library, which keeps the library's out.

SSCM := $(B)/sigscheme
SSCM_TREE := $(SSCM)/source
SSCM_UNCHANGED := $(SSCM_TREE)/src/sscm
SSCM_CFLAGS := -O2 -g -DHAVE_CONFIG_H -DNDEBUG -Imodule -Iuserspace/examples/sigscheme \
	$(patsubst %,-isystem $(SSCM_TREE)/%,src include libgcroots/include)
SSCM_LIBS := $(SSCM_TREE)/src/.libs/libsscm.a \
	$(SSCM_TREE)/libgcroots/.libs/libgcroots.a -ldl
SSCM_HEADERS := module/swmark_inplace.h $(wildcard userspace/examples/sigscheme/*.h)

.PHONY: sigscheme
sigscheme: $(SSCM)/sscm ## Build build/sigscheme/sscm, a Scheme that marks in place

$(SSCM_UNCHANGED): userspace/examples/sigscheme/prepare
	$(DEPS) sigscheme
	$< $(SSCM_TREE)

$(SSCM)/gc.c: userspace/examples/sigscheme/swap $(SSCM_UNCHANGED)
	$< $(SSCM_TREE)/src/storage-gc.c >$@

$(SSCM)/sscm: $(SSCM)/gc.c $(SSCM_HEADERS)
	$(CC) $(SSCM_CFLAGS) -o $@ $< $(SSCM_TREE)/src/sscm-main.o $(SSCM_LIBS)
