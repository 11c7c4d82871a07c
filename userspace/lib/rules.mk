# SPDX-License-Identifier: GPL-2.0 OR MIT
# libswmark. The project's own programs link LIB_OBJECTS or LIB_SAN_OBJECTS,
# which also give them the markers; other programs use the shared library.

# The requests reach their caller through the library, so test rigs go without.
REQUEST_SOURCES := $(wildcard module/core/request_*.c) module/core/dispatch.c \
	module/core/session.c
CORE_SOURCES := $(filter-out $(REQUEST_SOURCES),$(wildcard module/core/*.c \
	module/dynamic/*.c module/markers/*.c module/markers/lanes/*.c))
LIB_SOURCES := $(wildcard userspace/lib/*.c) $(REQUEST_SOURCES) $(CORE_SOURCES)
LIB_OBJECTS := $(call objects,$(LIB_SOURCES))
LIB_SAN_OBJECTS := $(call san_objects,$(LIB_SOURCES))
SONAME := libswmark.so.1

$(LIB_OBJECTS): LOCAL_CFLAGS += -fPIC -fno-semantic-interposition

.PHONY: library
library: $(B)/$(SONAME)

$(B)/$(SONAME): $(LIB_OBJECTS) userspace/lib/libswmark.map
	$(LINK) -shared -Wl,-soname,$(SONAME),-z,defs \
		-Wl,--version-script=userspace/lib/libswmark.map \
		-o $@ $(LIB_OBJECTS)
