# SPDX-License-Identifier: GPL-2.0 OR MIT
# Each folder under userspace/ adds its targets in a rules.mk. Try "make help".

B ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build
VERSION := $(shell sed -n 's/.*SWM_VERSION "\(.*\)"/\1/p' module/version.h)
DEPS := userspace/scripts/deps

export SWMARK_BUILD := $(abspath $(B))
MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.PHONY: all module test test-programs lint format clean help

all: $(B)/swmark library ## Build the client (build/swmark) and the library

include userspace/scripts/compile.mk
include userspace/lib/rules.mk
include $(filter-out userspace/lib/%,$(wildcard userspace/*/rules.mk))
include $(wildcard userspace/examples/*/rules.mk userspace/tests/*/rules.mk)

module: ## Build build/swmark.ko for the kernel tree KDIR
	userspace/scripts/build-module $(KDIR) $(B)/module/kdir
	cp $(B)/module/kdir/swmark.ko $(B)/

test: ## Install what is needed and run the tests, here and in guests
	$(DEPS) build client vm kernel test llvm
	$(MAKE) -s -j$(shell nproc) test-programs
	userspace/scripts/test $(TESTS)

test-programs: all $(TEST_PROGRAMS)

lint: ## Run the linters and the type checkers
	$(DEPS) build client vm lint
	userspace/scripts/lint

format: ## Format the C sources
	git ls-files '*.[ch]' | xargs clang-format -i

clean: ## Remove build/; the cached kernels stay
	rm -rf $(B)

help: ## List the targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /\1\t/p' $(MAKEFILE_LIST) | sort | expand -t 20
