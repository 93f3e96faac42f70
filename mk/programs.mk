# What `semsim run app.c` links a program with. It looks for the user's code in .text and for the
# user's variables in the debugging information, so these copies of the libraries have neither.
HOOKED_FILES := $(patsubst lib/%,lib/semsim/%,$(filter lib/%.a,$(NATIVE_FILES)) lib/libsemsim-hooks.a)
HOOKED := $(addprefix $(BUILD)/,$(HOOKED_FILES))
INSTALL_FILES += $(foreach file,$(HOOKED_FILES),$(BUILD)/$(file):$(file))
all native: $(HOOKED)

# The linker keeps .text_semsim apart from .text, and lintian still knows it as code.
define copy_for_hooks
	@mkdir -p $(@D)
	@$(OBJCOPY) --strip-debug --rename-section .text=.text_semsim $< $@
endef

$(filter-out %-hooks.a,$(HOOKED)): $(BUILD)/lib/semsim/%: $(BUILD)/lib/%
	$(copy_for_hooks)
$(BUILD)/lib/semsim/libsemsim-hooks.a: $(BUILD)/obj/hooks.a
	$(copy_for_hooks)

$(BUILD)/obj/hooks.a: $(call objects,sim/source/firmware/hooks/hooks.c)
$(call objects,sim/source/firmware/hooks/hooks.c): private override CFLAGS += -fno-lto

# A call's source line is found by following the frame pointers out to the user's code.
FRAMED_SOURCES := $(shell find kernel/api sim/source/firmware -name '*.c')
FRAMED := $(call objects,$(FRAMED_SOURCES)) $(call unit_parts,$(FRAMED_SOURCES))
$(FRAMED): private BASE_FLAGS += -fno-omit-frame-pointer
$(FRAMED): mk/programs.mk

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/source/program/test_*.c) tests/viz/test_window_trying.c): \
	| $(NATIVE) $(HOOKED) $(BUILD)/semsim

$(BUILD)/tidy/tests/source/program/programs/% $(BUILD)/tidy/tests/bench/busy-loop.c%: \
	TIDY_FLAGS = -Isim/source/firmware/include -Ikernel/api/freertos/include -isystem kernel/api/zephyr/include
