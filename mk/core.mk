# The library under both programs.
IS_GCC := $(shell $(CC) -v 2>&1 | grep '^gcc version')

# The simulator takes the kernel's notes itself, in place of kernel/observer.c.
$(CORE): $(call objects,$(filter-out kernel/observer.c,$(KERNEL_SOURCES)) $(SIM_SOURCES) $(CLI_SOURCES))
