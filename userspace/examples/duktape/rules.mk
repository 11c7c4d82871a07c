# SPDX-License-Identifier: GPL-2.0 OR MIT
# Duktape with swmark_inplace.h as its fallback. See docs/inplace-hosts.md.

DUK := $(B)/duktape
DUK_TREE := $(DUK)/source
DUK_CC = $(CC) -Imodule -Iuserspace/examples/duktape -isystem $(DUK_TREE)
DUK_HEADERS := module/swmark_inplace.h $(wildcard userspace/examples/duktape/*.h)
DUK_SHELL := $(DUK)/duk_cmdline.o $(DUK)/duk_print_alert.o

.PHONY: duktape
duktape: $(DUK)/duk ## Build build/duktape/duk, a JavaScript that never rescans its heap

$(DUK_TREE)/rest.c: userspace/examples/duktape/prepare
	$(DEPS) duktape
	$< $(DUK_TREE)

$(DUK)/collector.c: userspace/examples/duktape/swap $(DUK_TREE)/rest.c
	$< $(DUK_TREE)/duk_heap_markandsweep.c >$@

# Duktape's own makefile uses -Os too.
$(DUK_SHELL) $(DUK)/rest.o: $(DUK)/%.o: $(DUK_TREE)/rest.c
	$(DUK_CC) -Os -DDUK_CMDLINE_PRINTALERT_SUPPORT -c -o $@ $(DUK_TREE)/$*.c

$(DUK)/duk: $(DUK)/collector.c $(DUK_SHELL) $(DUK)/rest.o $(DUK_HEADERS)
	$(DUK_CC) -Os -o $@ $(filter-out %.h,$^) -lm
