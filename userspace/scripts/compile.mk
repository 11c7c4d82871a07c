# SPDX-License-Identifier: GPL-2.0 OR MIT
# How userspace C is compiled: x/y.c becomes $(B)/obj/x/y.o, and with ASan and
# UBSan $(B)/san/x/y.o. A folder adds flags to its own objects in LOCAL_CFLAGS.

CFLAGS ?= -O2 -g
PKG_CONFIG ?= pkg-config
WARNINGS := -Wall -Wextra -Wshadow -Wmissing-prototypes -Wstrict-prototypes \
	-Wno-unused-parameter -Wvla
SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all \
	-fno-omit-frame-pointer
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -Imodule \
	-Iuserspace/lib $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(LOCAL_CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS)

objects = $(patsubst %.c,$(B)/obj/%.o,$(1))
san_objects = $(patsubst %.c,$(B)/san/%.o,$(1))

$(B)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) -c -o $@ $<

$(B)/san/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE) $(SANITIZE) -c -o $@ $<

-include $(shell find $(B)/obj $(B)/san -name '*.d' 2>/dev/null)
