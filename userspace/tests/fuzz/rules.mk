# SPDX-License-Identifier: GPL-2.0 OR MIT
# libFuzzer on the client's readers.

# All of the client but its commands, and the reader that libcgraph stands behind.
FUZZ_LEFT_OUT := commands/% formats/dot/allocator.c formats/dot/dot.c \
	main.c options.c trace/%
FUZZ_SOURCES := userspace/tests/fuzz/fuzz_reader.c $(filter-out \
	$(addprefix userspace/client/,$(FUZZ_LEFT_OUT)),$(CLIENT_SOURCES))
FUZZ_SECONDS ?= 30

.PHONY: fuzz
fuzz: ## Fuzz each reader for FUZZ_SECONDS; READERS='edges mtx' picks some
	$(DEPS) build client fuzz
	$(MAKE) -s B=$(B)/fuzz CC=clang $(B)/fuzz/fuzz-reader \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link'
	userspace/tests/fuzz/run $(B)/fuzz $(FUZZ_SECONDS) $(READERS)

$(call san_objects,$(firstword $(FUZZ_SOURCES))): LOCAL_CFLAGS += \
	-Iuserspace/client -Wno-missing-prototypes

$(B)/fuzz-reader: $(call san_objects,$(FUZZ_SOURCES))
	$(LINK) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(CLIENT_LIBS)
