# SPDX-License-Identifier: GPL-2.0 OR MIT
# The markers' test rig. In marker-check they run under ASan and UBSan and report
# each basic block; marker-check-fast has the library's own objects.

MARKER_SOURCES := $(filter module/markers/%,$(CORE_SOURCES))
RIG_SOURCES := $(wildcard userspace/tests/markers/*.c) \
	$(filter-out $(MARKER_SOURCES),$(CORE_SOURCES))
METERED := $(MARKER_SOURCES:.c=.o)
METER := -fsanitize-coverage=trace-pc
RIG_SAN_OBJECTS := $(call san_objects,$(RIG_SOURCES)) \
	$(METERED:%=$(B)/san/metered/%)

TEST_PROGRAMS += $(B)/tests/marker-check $(B)/tests/marker-check-fast

$(B)/san/metered/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(METER) $(SANITIZE) -c -o $@ $<

$(B)/tests/marker-check: $(RIG_SAN_OBJECTS)
	@mkdir -p $(@D)
	$(LINK) $(SANITIZE) -o $@ $^

$(B)/tests/marker-check-fast: $(call objects,$(RIG_SOURCES) $(MARKER_SOURCES))
	@mkdir -p $(@D)
	$(LINK) -o $@ $^

.PHONY: test-markers-long

test-markers-long: ## Try the markers on every binary graph of 5 nodes
	$(DEPS) build
	$(MAKE) $(B)/tests/marker-check-fast
	seq 0 $$(($$(nproc) - 1)) | xargs -P 0 -I@ $(B)/tests/marker-check-fast \
		every --nodes 5 --shard @/$$(nproc)
