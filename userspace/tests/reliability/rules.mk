# SPDX-License-Identifier: GPL-2.0 OR MIT
# Trials of the module under faults, races and bad calls. See docs/reliability.md.

.PHONY: stress coverage

TRIAL_OBJECTS := $(call objects,$(wildcard userspace/tests/reliability/*.c))
TEST_PROGRAMS += $(B)/swmark-trials

$(TRIAL_OBJECTS): LOCAL_CFLAGS := -pthread -Wno-missing-field-initializers

$(B)/swmark-trials: $(TRIAL_OBJECTS)
	$(LINK) -pthread -o $@ $^

stress: ## Try the module at length in guests; SEED=n repeats a run
	$(DEPS) build vm kernel
	userspace/tests/reliability/stress $(SEED)

coverage: ## Measure in a guest which lines of module/ the tests reach
	$(DEPS) build vm kernel
	userspace/tests/reliability/coverage
