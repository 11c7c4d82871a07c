# SPDX-License-Identifier: GPL-2.0 OR MIT
# The proof of the markers. See docs/proof.md.

.PHONY: prove prove-cold prove-mutants

prove: ## Prove the load, the markers and the in-place header with Frama-C
	$(DEPS) prove
	userspace/proof/prove

prove-cold: ## Prove everything again, taking no verdict from the cache
	rm -rf $(B)/proof
	SWMARK_CACHE=$(SWMARK_BUILD)/proof $(MAKE) prove

prove-mutants: prove ## Show that the proof fails without any one store or guard
	userspace/proof/mutants $(MUTATE)
