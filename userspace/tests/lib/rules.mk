# SPDX-License-Identifier: GPL-2.0 OR MIT
# With sanitizers for the local backend, and without for a guest.

TEST_PROGRAMS += $(B)/test-lib $(B)/test-lib-san

$(B)/test-lib: $(call objects,userspace/tests/lib/calls.c) $(LIB_OBJECTS)
	$(LINK) -o $@ $^ -lcmocka

$(B)/test-lib-san: $(call san_objects,userspace/tests/lib/calls.c) $(LIB_SAN_OBJECTS)
	$(LINK) $(SANITIZE) -o $@ $^ -lcmocka
