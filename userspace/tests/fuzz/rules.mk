# SPDX-License-Identifier: GPL-2.0 OR MIT
# libFuzzer on the client's readers.

FUZZ_SOURCES := userspace/tests/fuzz/fuzz_reader.c $(addprefix userspace/client/, \
	codec.c detect.c dictionary.c encoding.c escape.c fields.c graph.c \
	header.c headings.c layout.c names.c numbered.c options.c read.c \
	read_dimacs.c read_mtx.c read_table.c report.c sample.c separator.c \
	shape.c stream.c suggest.c text.c util.c)
FUZZ_SECONDS ?= 30

.PHONY: fuzz
fuzz: ## Fuzz each reader for FUZZ_SECONDS; READERS='edges mtx' picks some
	$(DEPS) build client fuzz
	$(MAKE) -s B=$(B)/fuzz CC=clang $(B)/fuzz/fuzz-reader \
		CFLAGS='-O1 -g -fsanitize=fuzzer-no-link'
	userspace/tests/fuzz/run $(B)/fuzz $(FUZZ_SECONDS) $(READERS)

$(call san_objects,$(firstword $(FUZZ_SOURCES))): LOCAL_CFLAGS += -Iuserspace/client

$(B)/fuzz-reader: $(call san_objects,$(FUZZ_SOURCES))
	$(LINK) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(CLIENT_LIBS)
