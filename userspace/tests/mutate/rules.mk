# SPDX-License-Identifier: GPL-2.0 OR MIT
# Mutation tests. subjects.py says what is mutated, and how to add to that.

TEST_PROGRAMS += $(B)/tests/theorem-check

$(B)/tests/theorem-check: $(call san_objects,$(CORE_SOURCES) \
		$(wildcard userspace/tests/mutate/theorem/*.c) \
		$(patsubst %,userspace/tests/markers/%.c,rig tuning every random \
			shapes reference support))
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -o $@ $^

.PHONY: mutate mutate-inplace

mutate: ## Change the markers and module/dynamic a token at a time and see the tests fail
	$(DEPS) build client
	userspace/tests/mutate/run $(MUTATE_ARGS)

mutate-inplace: ## Change the in-place marker a token at a time and see the tests fail
	$(DEPS) build
	userspace/tests/mutate/run --inplace $(MUTATE_ARGS)
