# The kernel on a Cortex-M3. Only these targets need the cross compiler and QEMU.
CROSS ?= arm-none-eabi-
TARGET_CFLAGS ?= -Os -g
TARGET_BUILD := $(BUILD)/target
TARGET_FLAGS := -std=c11 -I. -mcpu=cortex-m3 -mthumb -ffreestanding $(WARNINGS)
# So that a libc header is an error even where newlib is installed.
COMPILER_HEADERS_ONLY = -nostdinc -isystem "$$($(CROSS)gcc -print-file-name=include)" \
	-isystem "$$($(CROSS)gcc -print-file-name=include-fixed)"
FIRMWARE := tests/target/firmware

target_objects = $(patsubst %.c,$(BUILD)/obj/cortex_m3/%.o,$(1))
firmware_objects = $(call target_objects,$(patsubst %,$(FIRMWARE)/%.c,$(1)))
# What a host compiler cannot build.
TARGET_ONLY_SOURCES := $(wildcard kernel/cortex_m/*.c $(FIRMWARE)/*.c)
TARGET_KERNEL := $(call target_objects,$(KERNEL_SOURCES) $(wildcard kernel/cortex_m/*.c))
# Compiled only, to show that they are freestanding: their board is the simulator.
TARGET_APIS := $(call target_objects,$(wildcard kernel/api/*.c kernel/api/*/*.c))
TARGET_IMAGES := $(patsubst %,$(TARGET_BUILD)/%.elf,example interpreter interpreter_broken stress stress_broken)
TARGET_SUITE_SOURCES := $(wildcard tests/target/test_*.c)
TARGET_SUITES := $(TARGET_SUITE_SOURCES:%.c=$(BUILD)/%)

.PHONY: test-target target-size tidy-target target-compiler

target-compiler:
	@command -v $(CROSS)gcc >/dev/null || \
		{ echo "$(CROSS)gcc is missing; on Debian, install gcc-arm-none-eabi" >&2; exit 1; }

$(BUILD)/obj/cortex_m3/%.o: %.c | target-compiler
	@mkdir -p $(@D)
	@echo "  CC    $< (Cortex-M3)"
	@$(CROSS)gcc $(TARGET_FLAGS) $(COMPILER_HEADERS_ONLY) -ffunction-sections -fdata-sections \
		$(TARGET_CFLAGS) -MMD -MP -c -o $@ $<

$(TARGET_APIS): private TARGET_FLAGS += -I$(<D)/include

$(TARGET_BUILD)/kernel.a: private override AR = $(CROSS)ar
$(TARGET_BUILD)/kernel.a: $(TARGET_KERNEL)

$(TARGET_BUILD)/example.elf: $(call firmware_objects,example)
$(TARGET_BUILD)/interpreter.elf: $(call firmware_objects,interpreter recorder slots)
$(TARGET_BUILD)/interpreter_broken.elf: $(call firmware_objects,interpreter recorder slots broken_switch)
$(TARGET_BUILD)/stress.elf: $(call firmware_objects,stress)
$(TARGET_BUILD)/stress_broken.elf: $(call firmware_objects,stress broken_mask)

# An image watches or breaks a function by defining __wrap_NAME, so kernel and port stay as they are.
WRAP_FLAGS = $$($(CROSS)nm $(filter %.o,$^) | sed -n 's/.* T __wrap_/-Wl,--wrap=/p')

# With neither libc nor libgcc, so a link also shows that the kernel needs only its port.
$(TARGET_IMAGES): $(call firmware_objects,board semihosting) $(TARGET_BUILD)/kernel.a \
		$(FIRMWARE)/mps2-an385.ld
	@echo "  LINK  $@"
	@$(CROSS)gcc $(TARGET_FLAGS) -nostdlib -T $(filter %.ld,$^) $(WRAP_FLAGS) \
		-o $@ $(filter %.o,$^) $(filter %.a,$^)

$(TARGET_SUITES): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(BUILD)/obj/test_support.a $(CORE) \
		$(call objects,$(filter-out $(TARGET_SUITE_SOURCES),$(wildcard tests/target/*.c)))
	@mkdir -p $(@D)
	@$(LINK)

test-target: $(TARGET_APIS) $(TARGET_IMAGES) $(TARGET_SUITES)
	@command -v qemu-system-arm >/dev/null || \
		{ echo "qemu-system-arm is missing; on Debian, install qemu-system-arm" >&2; exit 1; }
	@BUILD=$(BUILD) tests/run $(TARGET_SUITES)

target-size: $(call firmware_objects,sizes) $(TARGET_KERNEL)
	@echo "Cortex-M3, $(CROSS)gcc $$($(CROSS)gcc -dumpversion) $(TARGET_CFLAGS), in bytes"
	@CROSS=$(CROSS) tests/target/size $^

# clang-tidy on the sources that only the cross compiler builds.
tidy-target:
	clang-tidy --quiet $(TARGET_ONLY_SOURCES) -- --target=thumbv7m-none-eabi $(TARGET_FLAGS)
