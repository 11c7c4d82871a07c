# SPDX-License-Identifier: GPL-2.0 OR MIT
# The collector of AF_UNIX sockets, in guests. See docs/unix-gc.md.

.PHONY: test-unix-gc

RIGHTS_OBJECTS := $(call objects,userspace/tests/support/rights.c \
	userspace/tests/support/util.c)

test-unix-gc: ## Test swmark in a kernel tree, and test and time its AF_UNIX collector
	$(DEPS) build client vm kernel test
	for kernel in uml-unix uml-unix-gc unix-gc; do \
		userspace/vm/kernel $$kernel >/dev/null || exit; done
	/usr/bin/python3 -B -m pytest -v userspace/tests/unix-gc/slow_unix_gc.py $(TESTS)
	userspace/bench/unix-gc/run

$(B)/unix-gc-trials: $(call objects,$(wildcard userspace/tests/unix-gc/*.c)) \
		$(RIGHTS_OBJECTS)
	$(LINK) -pthread -o $@ $^

$(B)/unix-gc-bench: $(call objects,userspace/bench/unix-gc/main.c) $(RIGHTS_OBJECTS)
	$(LINK) -o $@ $^
