# SPDX-License-Identifier: GPL-2.0 OR MIT

.PHONY: examples
examples: $(B)/cons ## Build build/cons, a heap of cons cells with a collector

TEST_PROGRAMS += $(B)/cons $(B)/cons-san

$(B)/cons: $(call objects,userspace/examples/cons.c) $(LIB_OBJECTS)
	$(LINK) -o $@ $^

$(B)/cons-san: $(call san_objects,userspace/examples/cons.c) $(LIB_SAN_OBJECTS)
	$(LINK) $(SANITIZE) -o $@ $^
