# SPDX-License-Identifier: GPL-2.0 OR MIT
# With sanitizers for the local backend, and without for a guest.

LIB_TESTS := $(wildcard userspace/tests/lib/*.c)
TEST_PROGRAMS += $(B)/test-lib $(B)/test-lib-san

$(B)/test-lib: $(call objects,$(LIB_TESTS)) $(LIB_OBJECTS)
	$(LINK) -o $@ $^ -lcmocka -pthread

$(B)/test-lib-san: $(call san_objects,$(LIB_TESTS)) $(LIB_SAN_OBJECTS)
	$(LINK) $(SANITIZE) -o $@ $^ -lcmocka -pthread
