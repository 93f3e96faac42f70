# The library under the programs and the tests. The simulator takes the kernel's notes itself, in
# place of kernel/observer.c.
CORE_SOURCES := $(filter-out kernel/observer.c,$(KERNEL_SOURCES)) $(SIM_SOURCES) $(CLI_SOURCES)
$(CORE): $(call objects,$(CORE_SOURCES))

# The engine is all the code that an event passes through, compiled again as one unit so that calls
# between files can be inlined. Linked ahead of $(CORE), it takes the place of those files. It needs
# gcc, and ENGINE=0 leaves it out.
IS_GCC := $(shell $(CC) -v 2>&1 | grep '^gcc version')
ENGINE ?= $(if $(IS_GCC),$(if $(filter -O0 --coverage -fsanitize% -flto%,$(CFLAGS)),0,1),0)
ENGINE_SOURCES := $(filter kernel/% sim/machine/% sim/analysis/% sim/source/scenario/run/%,$(CORE_SOURCES))
ENGINE_UNIT := $(if $(filter 1,$(ENGINE)),$(BUILD)/obj/unit/engine.o)

# Events are written a field at a time, and a CPU stalls if vector code then reads them whole.
UNIT_FLAGS := -flto -fno-jump-tables -fno-semantic-interposition -fno-tree-vectorize --param=max-inline-insns-auto=60
unit_parts = $(patsubst %.c,$(BUILD)/obj/unit/%.o,$(1))
LINK_UNIT = $(CC) $(CFLAGS) $(UNIT_FLAGS) -flto-partition=one -flinker-output=nolto-rel -nostdlib -r -o $@ $^

$(BUILD)/obj/unit/%.o: %.c mk/core.mk
	@mkdir -p $(@D)
	@$(COMPILE) $(UNIT_FLAGS) -c -o $@ $<

$(BUILD)/obj/unit/sim/analysis/analysis.o: private UNIT_FLAGS += -include mk/inline.h

$(BUILD)/obj/unit/engine.o: $(call unit_parts,$(ENGINE_SOURCES))
	@echo "  LINK  $@"
	@$(LINK_UNIT)

$(BUILD)/semsim: $(ENGINE_UNIT)
