# SPDX-License-Identifier: GPL-2.0 OR MIT

.PHONY: run kunit test-matrix

# Guests are emulated, unless KVM=1.
ifdef KVM
export SWMARK_KVM := $(KVM)
endif

# GRAPH, ROOT and ARGS reach the script through the environment, unmangled.
run: ## Mark a graph in a guest: the installed packages, or GRAPH=file ROOT=name
	@$(DEPS) build client vm
	@userspace/vm/demo

kunit: ## Run the KUnit suites with the kernel's kunit.py, in a scratch tree
	@$(DEPS) vm kernel
	@userspace/vm/kunit $(ARGS)

test-matrix: ## Test on every supported kernel, ABI and release; LEGS picks some
	$(DEPS) build client vm kernel test matrix cross
	userspace/vm/matrix $(LEGS)
