# The library under both programs. All that an event passes through is in it file by file, and again
# as engines: one unit for each kernel, with a sink and without, in which everything can be inlined.
# Engines need gcc; ENGINE=0 leaves them out.
ENGINE_SOURCES := $(filter-out kernel/observer.c,$(wildcard kernel/*.c)) $(wildcard sim/machine/*.c) \
	$(patsubst %,sim/source/scenario/run/%.c,simulation interpreter) \
	$(patsubst %,sim/analysis/%.c,inversion measures state)
# The three tuning flags straighten the one large loop, and keep its variables off the stack.
ENGINE_FLAGS := -fwhole-program -ftracer -fira-region=one -fno-tree-vectorize -DMACHINE_NEVER_MASKS
IS_GCC := $(shell $(CC) -v 2>&1 | grep '^gcc version')
ENGINE ?= $(if $(IS_GCC),$(if $(filter -O0 --coverage -fsanitize% -flto%,$(CFLAGS)),0,1),0)
BEHAVIOURS := $(filter-out table,$(basename $(notdir $(wildcard kernel/behaviour/*.c))))
ENGINE_KERNELS := $(if $(filter 1,$(ENGINE)),$(BEHAVIOURS))
ENGINES := $(foreach name,$(ENGINE_KERNELS),$(name)_heard $(name)_unheard)
ENGINE_TABLE := $(BUILD)/obj/engine/table$(ENGINE)

engine_kernel = $(firstword $(subst _, ,$*))
$(ENGINES:%=$(BUILD)/obj/engine/%.o): $(BUILD)/obj/engine/%.o: $(ENGINE_SOURCES) mk/core.mk
	@mkdir -p $(@D)
	@echo "  CC    engine $*"
	@$(COMPILE) $(ENGINE_FLAGS) -DKERNEL_BEHAVIOUR=$(engine_kernel)_behaviour \
		$(if $(filter %_unheard,$*),-DRECORDER_UNHEARD) -Dsimulation_run=run_$* \
		$(patsubst %,-include %,kernel/behaviour/$(engine_kernel).c $(filter-out %/simulation.c,$(ENGINE_SOURCES))) \
		-c -o $@ sim/source/scenario/run/simulation.c

$(ENGINE_TABLE).c: mk/core.mk kernel/behaviour
	@mkdir -p $(@D)
	@printf '%s\n' '#include "kernel/behaviour.h"' '#include "sim/source/scenario/run/simulation.h"' \
		$(ENGINES:%='simulation_runner run_%;') 'const simulation_engine simulation_engines[] = {' \
		$(foreach name,$(ENGINE_KERNELS),'{&$(name)_behaviour.traits, run_$(name)_heard, run_$(name)_unheard},') \
		'{0}};' >$@

$(ENGINE_TABLE).o: $(ENGINE_TABLE).c
	@$(COMPILE) -c -o $@ $<

# The simulator takes the kernel's notes itself, in place of kernel/observer.c.
$(CORE): $(call objects,$(filter-out kernel/observer.c,$(KERNEL_SOURCES)) $(SIM_SOURCES) $(CLI_SOURCES)) \
	$(ENGINE_TABLE).o $(ENGINES:%=$(BUILD)/obj/engine/%.o)
