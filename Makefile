# Each file in mk/ adds one group of targets. Everything built goes to $(BUILD).
BUILD ?= build
VIZ ?= 1
PREFIX ?= /usr/local
VERSION := 1.0.0

# With `setup` among the goals, the others wait for it, and get a make that sees the new packages.
ifneq ($(filter setup,$(MAKECMDGOALS)),)
.NOTPARALLEL:
.PHONY: $(MAKECMDGOALS)
setup:
	@VIZ=$(VIZ) WEB=$(if $(filter web %-web,$(MAKECMDGOALS)),1,0) mk/setup
$(filter-out setup,$(MAKECMDGOALS)): setup
	@$(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$$(getconf _NPROCESSORS_ONLN)) $@
else

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow
# Asked in each recipe's shell, so that a target needs only its own packages.
package_cflags = $$(pkg-config --cflags $(1) | sed 's/\(^\| \)-I/ -isystem /g')
package_libs = $$(pkg-config --libs $(1))
PACKAGES = libcjson
BASE_FLAGS = -std=c11 -I. -D_GNU_SOURCE -DSEMSIM_VERSION='"$(VERSION)"' $(WARNINGS)
COMPILE = $(CC) $(BASE_FLAGS) $(call package_cflags,$(PACKAGES)) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.o,$^) $(filter %.a,$^) \
	$(call package_libs,$(PACKAGES)) -pthread -lm

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
KERNEL_SOURCES := $(wildcard kernel/*.c kernel/behaviour/*.c kernel/objects/*.c)
SIM_SOURCES := $(sort $(filter-out sim/cli/% sim/source/firmware/%,$(shell find sim -name "*.c")))
CLI_SOURCES := $(filter-out sim/cli/main.c,$(wildcard sim/cli/*.c))
CORE := $(BUILD)/obj/core.a

.PHONY: all clean
.DELETE_ON_ERROR:
all: $(BUILD)/semsim

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(COMPILE) -c -o $@ $<

$(BUILD)/%.a:
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/semsim: $(call objects,sim/cli/main.c) $(CORE)
	@echo "  LINK  $@"
	@$(LINK)

clean:
	rm -rf $(BUILD)

include $(sort $(wildcard mk/*.mk))
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
endif
