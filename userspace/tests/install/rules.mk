# SPDX-License-Identifier: GPL-2.0 OR MIT

.PHONY: test-install

test-install: deb ## As root: install the packages and a clone in chroots, and boot
	$(DEPS) vm test chroot
	/usr/bin/python3 -B -m pytest -vv userspace/tests/install/slow_system.py $(TESTS)
