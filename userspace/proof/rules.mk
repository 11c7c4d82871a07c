# SPDX-License-Identifier: GPL-2.0 OR MIT
# The proof of the markers. See docs/proof.md.

.PHONY: prove prove-cold prove-mutants

prove: ## Prove with Frama-C whatever has changed since it was last proved
	$(DEPS) prove
	/usr/bin/python3 -B -m pytest -q userspace/tests/proof/with_frama_c.py
	userspace/proof/prove

prove-cold: ## Prove everything again, whatever the record and the cache say
	$(DEPS) prove
	rm -rf $(B)/proof
	SWMARK_CACHE=$(SWMARK_BUILD)/proof userspace/proof/prove --all

prove-mutants: prove ## Show that the proof fails without any one store or guard
	userspace/proof/mutants $(MUTATE)
