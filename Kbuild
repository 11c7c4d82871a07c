# SPDX-License-Identifier: GPL-2.0 OR MIT

obj-m := swmark.o

objects-in = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/$(1)/*.c)))

markers := $(call objects-in,module/markers) $(call objects-in,module/markers/*)
swmark-y := $(call objects-in,module) $(call objects-in,module/core) $(markers)

ccflags-y := -I$(src)/module -Wframe-larger-than=1024

# The KUnit suites are a module of their own, and are built only on request.
ifeq ($(SWMARK_KUNIT),y)
$(if $(CONFIG_KUNIT),,$(error SWMARK_KUNIT=y needs a kernel with CONFIG_KUNIT))
obj-m += swmark_kunit.o
swmark_kunit-y := $(call objects-in,kunit)
endif

# The suites have an instance of the in-place marker, which the same rules bind.
checked := $(markers) $(filter kunit/inplace_instance.o,$(swmark_kunit-y))

# A marker calls nothing: no memset() in place of a loop, no ftrace hook and no
# stack protector, for which it has no array anyway. It is optimised for speed
# whatever the kernel is, since interrupts are off while it runs. A red zone,
# which User-Mode Linux allows, would hide part of a frame from the check, and
# LTO would leave it no frames at all. Where the compiler writes no call graph,
# the check reads the code, and would take a jump table for a call.
marker-flags := -O2 -ffreestanding -fno-stack-protector -fstack-usage \
	$(DISABLE_STACKLEAK_PLUGIN) $(DISABLE_KSTACK_ERASE) \
	$(call cc-option,-mno-red-zone) \
	$(call cc-option,-fno-tree-loop-distribute-patterns) \
	$(call cc-option,-fcallgraph-info,-ffunction-sections -fno-jump-tables)
$(foreach o,$(checked),$(eval CFLAGS_$(o) := $(marker-flags)))
$(foreach o,$(checked),$(eval CFLAGS_REMOVE_$(o) := $(CC_FLAGS_FTRACE) $(CC_FLAGS_LTO)))

instrumented := $(CONFIG_KASAN)$(CONFIG_UBSAN)$(CONFIG_KCSAN)$(CONFIG_KMSAN)
instrumented := $(instrumented)$(CONFIG_KCOV)$(CONFIG_GCOV_KERNEL)

quiet_cmd_check_stack = STACK   $(obj)/module/markers
      cmd_check_stack = OBJDUMP=$(OBJDUMP) $(CONFIG_SHELL) $< \
	$(if $(filter y,$(SWMARK_STRICT)),--strict) \
	$(if $(instrumented),--instrumented) $(filter %.o,$^); touch $@

# The module is not linked unless the markers pass.
$(obj)/markers.checked: $(src)/module/check-stack $(addprefix $(obj)/,$(checked)) FORCE
	$(call if_changed,check_stack)
targets += markers.checked
$(obj)/swmark.o: | $(obj)/markers.checked
clean-files := $(checked:.o=.su) $(checked:.o=.ci)
