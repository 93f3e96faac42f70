# The libraries that C programs link with, one for each API. $(BUILD) gets the layout of an
# installation, so PKG_CONFIG_PATH=$(BUILD)/lib/pkgconfig works without one.
OBJCOPY ?= objcopy
KERNEL_APIS := freertos zephyr rtthread
APIS := $(KERNEL_APIS) espidf arduino
API_SOURCES := $(wildcard kernel/api/*.c kernel/api/*/*.c)
RUNTIME_SOURCES := $(filter-out %/main.c %/idle_sleep.c,$(wildcard kernel/api/*.c sim/source/firmware/*.c))
sources_of_api = $(wildcard kernel/api/$(1)/*.c) $(RUNTIME_SOURCES)

# A wrapper's library has all of FreeRTOS too, and its package the headers of what it stands on.
base_of = $(if $(filter $(1),$(KERNEL_APIS)),$(1),freertos)
headers_under_espidf := freertos
headers_under_arduino := espidf freertos
$(BUILD)/obj/native/freertos.o: $(call objects,$(wildcard kernel/api/cmsis/*.c) sim/source/firmware/idle_sleep.c)
$(BUILD)/obj/native/espidf.o: $(call objects,$(wildcard kernel/api/espidf/*.c))
$(BUILD)/obj/native/arduino.o: \
	$(call objects,$(filter-out %/start.c,$(wildcard kernel/api/espidf/*.c kernel/api/arduino/*.c)))
flags_arduino := -DARDUINO=10819

# Each API is a unit too, with the runtime under it: see mk/core.mk.
$(KERNEL_APIS:%=$(BUILD)/obj/unit/%.o):
	@echo "  LINK  $@"
	@$(LINK_UNIT)

# All else in a library is made local, so that a program can use any other name for its own.
exported_freertos := x[A-Z]* v[A-Z]* ux[A-Z]* pv[A-Z]* pc[A-Z]* ul[A-Z]* e[A-Z]*
exported_espidf := $(exported_freertos)
exported_arduino := $(exported_freertos)
exported_zephyr := k_* irq_* sys_* *printk __wrap_main
exported_rtthread := rt_* __wrap_main
# These calls are weak, so that a program's own stubs can take their place.
weak_freertos := os[A-Z]* sleep usleep uxTaskGetStackHighWaterMark xPortGet*FreeHeapSize
weak_zephyr := k_thread_stack_space_get
weak_rtthread := rt_memory_info
weak_espidf := $(weak_freertos) main esp_* gpio_* gptimer_*
weak_arduino := $(weak_espidf) millis micros delay delayMicroseconds yield pinMode digital[A-Z]* \
	analog[A-Z]* attachInterrupt* detachInterrupt randomSeed timer[A-Z]*
WRAPPED := access close open poll stat unlink write # see sim/source/firmware/posix.c

# These two kernels start first, and run main in a thread.
$(BUILD)/obj/native/zephyr.o $(BUILD)/obj/native/rtthread.o: $(call objects,sim/source/firmware/main.c)
libs_zephyr := -Wl,--wrap=main
libs_rtthread := -Wl,--wrap=main

title_freertos := FreeRTOS
title_zephyr := Zephyr
title_rtthread := RT-Thread
title_espidf := ESP-IDF
title_arduino := Arduino

api_headers = $(patsubst kernel/api/$(1)/include/%,include/semsim/$(1)/%,\
	$(shell find kernel/api/$(1)/include -name '*.h'))
NATIVE_FILES := include/semsim/semsim.h $(foreach api,$(APIS),\
	lib/libsemsim-$(api).a lib/pkgconfig/semsim-$(api).pc $(call api_headers,$(api)))
NATIVE := $(addprefix $(BUILD)/,$(NATIVE_FILES))
INSTALL_FILES += $(foreach file,$(NATIVE_FILES),$(BUILD)/$(file):$(file))

.PHONY: native
all native: $(NATIVE)

define api_rules
$(BUILD)/obj/unit/$(1).o: $(call unit_parts,$(call sources_of_api,$(1)))
$(BUILD)/obj/native/$(1).o: $(if $(ENGINE_UNIT),$(BUILD)/obj/unit/$(call base_of,$(1)).o $(ENGINE_UNIT),\
	$(call objects,$(call sources_of_api,$(call base_of,$(1)))))
$(BUILD)/lib/libsemsim-$(1).a: $(BUILD)/obj/native/$(1).o
$(BUILD)/include/semsim/$(1)/%.h: kernel/api/$(1)/include/%.h
	@mkdir -p $$(@D) && cp $$< $$@
endef
$(foreach api,$(APIS),$(eval $(call api_rules,$(api))))

$(BUILD)/include/semsim/semsim.h: sim/source/firmware/include/semsim.h
	@mkdir -p $(@D) && cp $< $@

$(APIS:%=$(BUILD)/obj/native/%.o): $(BUILD)/obj/native/%.o: $(CORE) mk/native.mk
	@mkdir -p $(@D)
	@echo "  LINK  $@"
	@$(CC) $(filter -flto% -m%,$(CFLAGS)) $(if $(IS_GCC),-flinker-output=nolto-rel) -nostdlib -r \
		$(WRAPPED:%=-Wl,--wrap=%) -o $@ $(filter %.o,$^) $(CORE)
	@$(OBJCOPY) --wildcard $(foreach name,semsim_* $(exported_$*) $(weak_$*),'--keep-global-symbol=$(name)') $@
	@$(OBJCOPY) --wildcard $(foreach name,$(weak_$*),'--weaken-symbol=$(name)') $@

# -idirafter. finds a FreeRTOSConfig.h or rtconfig.h in the folder where the compiler runs, and
# stack clash protection keeps a large frame from jumping over the guard below a task's stack.
$(BUILD)/lib/pkgconfig/semsim-%.pc: mk/native.mk Makefile
	@mkdir -p $(@D)
	@printf '%s\n' 'prefix=$${pcfiledir}/../..' '' 'Name: semsim-$*' \
		'Description: The $(title_$*) API on the semsim simulator' 'Version: $(VERSION)' \
		'Cflags: $(strip $(foreach api,$* $(headers_under_$*),-I$${prefix}/include/semsim/$(api)) -I$${prefix}/include/semsim \
			-idirafter. -fstack-clash-protection $(flags_$*))' \
		'Libs: $(strip -L$${prefix}/lib -lsemsim-$* $(libs_$*) $(filter -fsanitize=% --coverage,$(CFLAGS)))' >$@

# The suites in tests/source/firmware build programs as a user does, with `semsim-cc API FLAG... FILE...`.
NATIVE_CC := $(BUILD)/tests/source/firmware/semsim-cc
$(NATIVE_CC): tests/source/firmware/semsim-cc.in $(NATIVE)
	@mkdir -p $(@D)
	@sed -e 's|@CC@|$(CC)|' -e 's|@BUILD@|$(abspath $(BUILD))|' $< >$@ && chmod +x $@

# A program's name begins with that of its API.
NATIVE_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/source/firmware/programs/*.c scenarios/firmware/*.c))
$(NATIVE_PROGRAMS): $(BUILD)/%: %.c $(NATIVE_CC) $(wildcard tests/source/firmware/programs/*.h)
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(NATIVE_CC) $(patsubst cmsis,freertos,$(firstword $(subst _, ,$(@F)))) -std=c11 -g $(WARNINGS) -o $@ $<

$(patsubst %.c,$(BUILD)/%,$(wildcard tests/source/firmware/test_*.c)): \
	$(call objects,tests/source/firmware/building.c) | $(NATIVE_PROGRAMS) $(BUILD)/semsim

# What was recorded on the upstream kernels: a folder for each API, with any configuration beside it.
RECORDED_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/recordings/api/*/*.c tests/recordings/api/*/programs/*.c))
$(RECORDED_PROGRAMS): $(BUILD)/%: %.c $(NATIVE_CC)
	@mkdir -p $(@D)
	@echo "  CC    $<"
	@$(NATIVE_CC) $(patsubst cmsis,freertos,$(word 4,$(subst /, ,$<))) -I$(<D) -o $@ $<

$(BUILD)/tests/source/firmware/test_recorded: | $(RECORDED_PROGRAMS)

$(BUILD)/tidy/tests/recordings/api/%: TIDY_FLAGS = -Wno-conversion -Wno-unused-parameter -I$(<D) -Isim/source/firmware/include $(KERNEL_APIS:%=-Ikernel/api/%/include)
$(BUILD)/tidy/tests/source/firmware/programs/% $(BUILD)/tidy/scenarios/firmware/% \
	$(BUILD)/tidy/tests/bench/ping-pong.c%: \
	TIDY_FLAGS = -Isim/source/firmware/include $(KERNEL_APIS:%=-Ikernel/api/%/include)
$(BUILD)/tidy/tests/source/firmware/programs/espidf% $(BUILD)/tidy/scenarios/firmware/espidf% \
	$(BUILD)/tidy/tests/source/firmware/programs/arduino%: \
	TIDY_FLAGS = -Isim/source/firmware/include $(patsubst %,-Ikernel/api/%/include,arduino espidf freertos) $(flags_arduino)

$(BUILD)/tests/source/program/test_wrappers: | $(filter $(BUILD)/scenarios/%,$(NATIVE_PROGRAMS))
