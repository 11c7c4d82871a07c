# SPDX-License-Identifier: GPL-2.0 OR MIT
# The client from file to answer, beside igraph. See docs/client.md.

.PHONY: bench-reader
bench-reader: ## Time the client beside igraph, from an edge list to the answer
	$(DEPS) build client bench-reader
	$(MAKE) -s $(B)/swmark $(B)/edge-list $(B)/igraph-reach
	userspace/bench/reader/run $(BENCH_MODE) $(B)

$(B)/obj/userspace/bench/reader/igraph_reach.o: LOCAL_CFLAGS += \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags igraph))

$(B)/igraph-reach: $(B)/obj/userspace/bench/reader/igraph_reach.o
	$(LINK) -o $@ $^ $(shell $(PKG_CONFIG) --libs igraph)

$(B)/edge-list: $(B)/obj/userspace/bench/reader/edge_list.o
	$(LINK) -o $@ $^
