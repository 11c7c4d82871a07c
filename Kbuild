# SPDX-License-Identifier: GPL-2.0 OR MIT

obj-m := swmark.o

objects-in = $(patsubst $(src)/%.c,%.o,$(sort $(wildcard $(src)/$(1)/*.c)))

markers := $(call objects-in,module/markers)
swmark-y := $(call objects-in,module) $(call objects-in,module/core) $(markers)

ccflags-y := -I$(src)/module -Wframe-larger-than=1024

# The KUnit suites are a module of their own. Packages leave them out.
ifdef CONFIG_KUNIT
suites := $(call objects-in,kunit)
obj-m += $(if $(suites),swmark_kunit.o)
swmark_kunit-y := $(suites)
endif

# A marker calls nothing: no memset() in place of a loop, no ftrace hook and no
# stack protector, for which it has no array anyway. It is optimised for speed
# whatever the kernel is, since interrupts are off while it runs. A red zone,
# which User-Mode Linux allows, would hide part of a frame from the check.
marker-flags := -O2 -ffreestanding -fno-stack-protector -fstack-usage \
	$(call cc-option,-mno-red-zone) \
	$(call cc-option,-fno-tree-loop-distribute-patterns) \
	$(call cc-option,-fcallgraph-info,-ffunction-sections)
$(foreach o,$(markers),$(eval CFLAGS_$(o) := $(marker-flags)))
$(foreach o,$(markers),$(eval CFLAGS_REMOVE_$(o) := $(CC_FLAGS_FTRACE)))

instrumented := $(CONFIG_KASAN)$(CONFIG_UBSAN)$(CONFIG_KCSAN)$(CONFIG_KMSAN)
instrumented := $(instrumented)$(CONFIG_KCOV)$(CONFIG_GCOV_KERNEL)

quiet_cmd_check_stack = STACK   $(obj)/module/markers
      cmd_check_stack = OBJDUMP=$(OBJDUMP) $(CONFIG_SHELL) $< \
	$(if $(instrumented),--instrumented) $(filter %.o,$^) && touch $@

# The module is not linked unless the markers pass.
$(obj)/markers.checked: $(src)/module/check-stack $(addprefix $(obj)/,$(markers))
	$(call cmd,check_stack)
$(obj)/swmark.o: | $(obj)/markers.checked
clean-files := markers.checked $(markers:.o=.su) $(markers:.o=.ci)
