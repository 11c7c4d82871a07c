# SPDX-License-Identifier: GPL-2.0 OR MIT

TEST_PROGRAMS += $(B)/bind-node

$(B)/bind-node: $(call objects,userspace/tests/vm/bind_node.c)
	$(LINK) -o $@ $^
