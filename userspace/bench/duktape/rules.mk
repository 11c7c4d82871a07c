# SPDX-License-Identifier: GPL-2.0 OR MIT
# Duktape's marker with and without the fallback. See docs/inplace-hosts.md.

.PHONY: bench-duktape
bench-duktape: ## Time Duktape's marker with the fallback and with its rescans
	$(MAKE) -s $(DUK_BENCHES)
	userspace/bench/duktape/run $(filter --quick,$(BENCH_MODE)) $(DUK_BENCHES)
