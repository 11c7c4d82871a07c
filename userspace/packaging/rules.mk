# SPDX-License-Identifier: GPL-2.0 OR MIT
# Installing and packaging. See docs/install.md. PREFIX, DESTDIR and the like
# reach the script through the environment, and it has their defaults.

INSTALLER = VERSION=$(VERSION) SONAME=$(SONAME) userspace/packaging/install

.PHONY: install install-userspace install-module install-dkms uninstall deb

install: install-module install-userspace ## Install the module and userspace

install-userspace: all ## Install the client, the library and the headers in PREFIX
	@$(INSTALLER) userspace

install-module: ## Install the module for the kernel tree KDIR, and the udev rule
	@$(INSTALLER) check $(KDIR)
	$(MAKE) module
	@$(INSTALLER) module $(KDIR)

install-dkms: ## Hand the module to DKMS instead, which follows kernel upgrades
	@$(INSTALLER) dkms

uninstall: ## Remove what the install targets put in place for this PREFIX
	@$(INSTALLER) uninstall

deb: ## Build Debian packages in build/deb, and check them with lintian
	$(DEPS) build client deb
	userspace/packaging/build-deb $(VERSION) $(B)/deb
