# SPDX-License-Identifier: GPL-2.0 OR MIT

# In a kernel tree, Kconfig says what to build. Outside one, it is a module with
# the device, and the KUnit suites are a second module that is built on request.
ifdef KBUILD_EXTMOD
CONFIG_SWMARK := m
CONFIG_SWMARK_DEVICE := y
CONFIG_SWMARK_KUNIT_TEST := $(if $(filter y,$(SWMARK_KUNIT)),m)
ccflags-y := -DCONFIG_SWMARK_DEVICE
ifeq ($(SWMARK_KUNIT),y)
$(if $(CONFIG_KUNIT),,$(error SWMARK_KUNIT=y needs a kernel with CONFIG_KUNIT))
endif
endif

# Before Linux 6.10, $(src) does not lead here from a separate build directory.
here := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
objects-in = $(patsubst $(here)/%.c,%.o,$(sort $(wildcard $(1:%=$(here)/%/*.c))))

freestanding := $(call objects-in,module/markers module/markers/* module/dynamic)
all-objects := $(call objects-in,module module/core) $(freestanding)
device := $(patsubst %,module/%.o,device sysfs user core/dispatch core/session) \
	module/core/request_%.o

obj-$(CONFIG_SWMARK) += swmark.o
swmark-y := $(filter-out $(device),$(all-objects))
swmark-$(CONFIG_SWMARK_DEVICE) += $(filter $(device),$(all-objects))

obj-$(CONFIG_SWMARK_KUNIT_TEST) += swmark_kunit.o
swmark_kunit-y := $(call objects-in,kunit)

ccflags-y += -I$(here)/module -Wframe-larger-than=1024

# The suites have an instance of the in-place marker, which the same rules bind.
checked := $(freestanding) $(if $(CONFIG_SWMARK_KUNIT_TEST),kunit/inplace_instance.o)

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

# Clang merges the tails of the sweep's branches and hoists what they need out of
# the loop. It then runs out of registers, and the frame passes the strict limit.
CFLAGS_module/dynamic/collect.o += \
	$(call cc-option,-mllvm -sink-common-insts=false) \
	$(call cc-option,-mllvm -disable-machine-licm)

instrumented := $(CONFIG_KASAN)$(CONFIG_UBSAN)$(CONFIG_KCSAN)$(CONFIG_KMSAN)
instrumented := $(instrumented)$(CONFIG_KCOV)$(CONFIG_GCOV_KERNEL)

quiet_cmd_check_stack = STACK   $(obj)/module/markers
      cmd_check_stack = OBJDUMP=$(OBJDUMP) $(CONFIG_SHELL) $< \
	$(if $(filter y,$(SWMARK_STRICT)),--strict) \
	$(if $(instrumented),--instrumented) $(filter %.o,$^); touch $@

# Nothing is linked unless the markers pass.
$(obj)/markers.checked: $(here)/module/check-stack $(addprefix $(obj)/,$(checked)) FORCE
	$(call if_changed,check_stack)
targets += markers.checked
$(obj)/swmark.o $(obj)/built-in.a: | $(obj)/markers.checked
clean-files := $(checked:.o=.su) $(checked:.o=.ci)
