# SPDX-License-Identifier: GPL-2.0 OR MIT

.PHONY: test-exporters

test-exporters: $(B)/swmark-san ## Run the client's jq advice on cargo, npm, Nix and others
	$(DEPS) test exporters
	/usr/bin/python3 -B -m pytest userspace/tests/client/slow_exporters.py $(TESTS)
