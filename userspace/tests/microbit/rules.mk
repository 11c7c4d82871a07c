# SPDX-License-Identifier: GPL-2.0 OR MIT

TEST_PROGRAMS += $(B)/microbit/collector-Os.elf $(B)/microbit/collector-O2.elf
