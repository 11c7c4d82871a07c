# SPDX-License-Identifier: GPL-2.0 OR MIT
# libFuzzer on the client's readers, and on the commands of track.

client_files = $(addprefix userspace/client/,$(1))

# All of the client but its commands, and the reader that libcgraph stands behind.
FUZZ_LEFT_OUT := commands/% formats/dot/allocator.c formats/dot/dot.c \
	main.c options.c trace/% track/%
FUZZ_SOURCES := userspace/tests/fuzz/fuzz_reader.c \
	$(filter-out $(call client_files,$(FUZZ_LEFT_OUT)),$(CLIENT_SOURCES))
FUZZ_TRACK_USES := base/% commands/backend.c input/codec.c track/%
FUZZ_TRACK_SOURCES := userspace/tests/fuzz/fuzz_track.c \
	$(filter $(call client_files,$(FUZZ_TRACK_USES)),$(CLIENT_SOURCES))
FUZZ_SECONDS ?= 30

.PHONY: fuzz
fuzz: ## Fuzz each reader for FUZZ_SECONDS; READERS='edges track' picks some
	$(DEPS) build client fuzz
	$(MAKE) -s B=$(B)/fuzz CC=clang $(B)/fuzz/fuzz-reader $(B)/fuzz/fuzz-track \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link'
	userspace/tests/fuzz/run $(B)/fuzz $(FUZZ_SECONDS) $(READERS)

$(call san_objects,$(wildcard userspace/tests/fuzz/*.c)): LOCAL_CFLAGS += \
	-Iuserspace/client -Wno-missing-prototypes

$(B)/fuzz-reader: $(call san_objects,$(FUZZ_SOURCES))
$(B)/fuzz-track: $(call san_objects,$(FUZZ_TRACK_SOURCES)) $(LIB_SAN_OBJECTS)
$(B)/fuzz-reader $(B)/fuzz-track:
	$(LINK) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(CLIENT_LIBS)
