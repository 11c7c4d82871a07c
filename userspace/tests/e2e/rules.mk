# SPDX-License-Identifier: GPL-2.0 OR MIT
# This runs in guests, cross-compiled too, so it has no sanitizers.

TEST_PROGRAMS += $(B)/readback

$(B)/readback: $(call objects,userspace/tests/e2e/readback.c) $(LIB_OBJECTS)
	$(LINK) -o $@ $^
