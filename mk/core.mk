# The library under both programs. What every event passes through is optimised as one unit, the
# engine, which more than halves a run. That needs gcc; ENGINE=0 compiles file by file.
ENGINE_SOURCES := $(KERNEL_SOURCES) $(wildcard sim/machine/*.c) \
	$(patsubst %,sim/run/%.c,jobs notes recorder steps) \
	$(patsubst %,sim/analysis/%.c,inversion measures state)
ENGINE_FLAGS := -flto -flto-partition=one -fvisibility=hidden -fno-tree-vectorize
IS_GCC := $(shell $(CC) -v 2>&1 | grep '^gcc version')
ENGINE ?= $(if $(IS_GCC),$(if $(filter -O0 --coverage -fsanitize% -flto%,$(CFLAGS)),0,1),0)

$(BUILD)/obj/engine/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(COMPILE) $(ENGINE_FLAGS) -DKERNEL_LINKED_OBSERVER -c -o $@ $<

$(BUILD)/obj/engine.o: $(ENGINE_SOURCES:%.c=$(BUILD)/obj/engine/%.o)
	@echo "  LINK  $@"
	@$(CC) $(CFLAGS) $(WARNINGS) $(ENGINE_FLAGS) -flinker-output=nolto-rel -nostdlib -r -o $@ $^

$(CORE): $(call objects,$(filter-out $(ENGINE_SOURCES),$(SIM_SOURCES)) $(CLI_SOURCES)) \
	$(if $(filter 1,$(ENGINE)),$(BUILD)/obj/engine.o,$(call objects,$(ENGINE_SOURCES)))
