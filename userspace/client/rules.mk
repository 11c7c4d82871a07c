# SPDX-License-Identifier: GPL-2.0 OR MIT
# The client, and a copy under ASan and UBSan for the tests.

CLIENT_SOURCES := $(sort $(shell find userspace/client -name '*.c'))
CLIENT_OBJECTS := $(call objects,$(CLIENT_SOURCES))
CLIENT_SAN_OBJECTS := $(call san_objects,$(CLIENT_SOURCES))

# xxHash is compiled in from its header, so it is not among the libraries.
CLIENT_PACKAGES := expat libcgraph liblzma libzstd yajl zlib
CLIENT_CFLAGS = -Iuserspace/client $(patsubst -I%,-isystem %, \
	$(shell $(PKG_CONFIG) --cflags $(CLIENT_PACKAGES) libxxhash))
CLIENT_CFLAGS += $(shell $(PKG_CONFIG) --max-version=8.99 libcgraph && \
	echo -DHAVE_AGMEMDISC)
CLIENT_LIBS = $(shell $(PKG_CONFIG) --libs $(CLIENT_PACKAGES))

$(CLIENT_OBJECTS) $(CLIENT_SAN_OBJECTS): LOCAL_CFLAGS += $(CLIENT_CFLAGS)
$(CLIENT_OBJECTS) $(CLIENT_SAN_OBJECTS): | client-libraries

.PHONY: client-libraries
client-libraries:
	@$(PKG_CONFIG) --exists $(CLIENT_PACKAGES) libxxhash || { \
		echo "The client's libraries are missing. On Debian, run:" \
			"$(DEPS) build client" >&2; exit 1; }

$(B)/swmark: $(CLIENT_OBJECTS) $(LIB_OBJECTS)
	$(LINK) -o $@ $^ $(CLIENT_LIBS)

$(B)/swmark-san: $(CLIENT_SAN_OBJECTS) $(LIB_SAN_OBJECTS)
	$(LINK) $(SANITIZE) -o $@ $^ $(CLIENT_LIBS)

TEST_PROGRAMS += $(B)/swmark-san
