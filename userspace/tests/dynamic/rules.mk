# SPDX-License-Identifier: GPL-2.0 OR MIT
# Dynamic graphs beside a model. In dynamic-check they run under ASan and UBSan
# and report each basic block; dynamic-check-fast has the library's own objects.

DYNAMIC_SOURCES := $(filter module/dynamic/%,$(CORE_SOURCES))
DYNAMIC_RIG := $(wildcard userspace/tests/dynamic/*.c) module/core/dynamic.c \
	userspace/tests/markers/support.c

TEST_PROGRAMS += $(B)/tests/dynamic-check $(B)/tests/dynamic-check-fast

$(B)/tests/dynamic-check: $(call san_objects,$(DYNAMIC_RIG)) \
		$(DYNAMIC_SOURCES:%.c=$(B)/san/metered/%.o)
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -o $@ $^ -lxxhash

$(B)/tests/dynamic-check-fast: $(call objects,$(DYNAMIC_RIG) $(DYNAMIC_SOURCES))
	@mkdir -p $(@D)
	$(LINK) -o $@ $^ -lxxhash

.PHONY: test-dynamic-long

test-dynamic-long: ## Try every state of dynamic graphs of 3 nodes and up to 3 edges
	$(DEPS) build client
	$(MAKE) -s $(B)/tests/dynamic-check-fast
	$(B)/tests/dynamic-check-fast every 3 3 1
	$(B)/tests/dynamic-check-fast every 3 2 64
	$(B)/tests/dynamic-check-fast searches 3 2 1
