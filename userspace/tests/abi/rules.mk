# SPDX-License-Identifier: GPL-2.0 OR MIT

TEST_PROGRAMS += $(B)/test-sizes

$(B)/test-sizes: $(call objects,userspace/tests/abi/sizes.c)
	$(LINK) -o $@ $^ -lcmocka
