# SPDX-License-Identifier: GPL-2.0 OR MIT
# A client that counts its calls of swmark_apply().

TEST_PROGRAMS += $(B)/swmark-counting

$(B)/swmark-counting: $(call objects,userspace/tests/track/counting.c) \
		$(CLIENT_OBJECTS) $(LIB_OBJECTS)
	$(LINK) -Wl,--wrap=swmark_apply -o $@ $^ $(CLIENT_LIBS)
