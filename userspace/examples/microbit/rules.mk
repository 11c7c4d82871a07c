# SPDX-License-Identifier: GPL-2.0 OR MIT
# A collector for QEMU's micro:bit, a Cortex-M0. See docs/inplace-hosts.md.

MICROBIT := userspace/examples/microbit
MICROBIT_CC := arm-linux-gnueabi-gcc -mcpu=cortex-m0 -mthumb -ffreestanding \
	-fno-pie -static -nostdlib -Wl,--build-id=none -Imodule $(WARNINGS)

.PHONY: microbit
microbit: $(B)/microbit/collector-Os.elf ## Run a collector on an emulated Cortex-M0
	qemu-system-arm -machine microbit -display none -serial stdio -no-reboot -kernel $<

# The stem is the level of optimisation.
$(B)/microbit/collector-%.elf: $(wildcard $(MICROBIT)/*) module/swmark_inplace.h \
		userspace/examples/inplace/cells.h
	$(DEPS) microbit
	@mkdir -p $(@D)
	$(MICROBIT_CC) -$* -T $(MICROBIT)/microbit.ld -o $@ $(filter %.c,$^)
