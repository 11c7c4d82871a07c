# SPDX-License-Identifier: GPL-2.0 OR MIT

TEST_PROGRAMS += $(B)/tests/recipes-model $(B)/tests/recipes-chain

$(B)/tests/recipes-model: $(call san_objects,userspace/tests/recipes/model.c \
		userspace/tests/support/util.c)
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -o $@ $^

$(call objects,userspace/tests/recipes/chain.c): LOCAL_CFLAGS := -fsanitize-coverage=trace-pc
$(B)/tests/recipes-chain: $(call objects,userspace/tests/recipes/chain.c \
		userspace/tests/support/work.c userspace/tests/support/util.c)
	@mkdir -p $(@D)
	$(LINK) -o $@ $^
