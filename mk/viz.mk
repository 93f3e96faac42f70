# The graphical program, which `semsim view` and `semsim render` start. VIZ=0 leaves it out.
VIZ_PACKAGES := sdl2 pangocairo cairo-svg cairo-pdf
VIZ_SOURCES := $(filter-out viz/main.c viz/web/%,$(wildcard viz/*.c viz/*/*.c))
VIZ_LIBRARY := $(BUILD)/obj/viz.a

$(BUILD)/obj/viz/%.o $(BUILD)/semsim-view: private PACKAGES += $(VIZ_PACKAGES)
$(BUILD)/obj/tests/viz/%.o $(BUILD)/tests/viz/%: private PACKAGES += $(VIZ_PACKAGES)

$(VIZ_LIBRARY): $(call objects,$(VIZ_SOURCES))

$(BUILD)/semsim-view: $(call objects,viz/main.c) $(VIZ_LIBRARY) $(CORE)
	@echo "  LINK  $@"
	@$(LINK)

# What the suites in tests/viz share. They name the core again, since the linker reads archives
# in order.
VIZ_TEST_SUPPORT := $(BUILD)/obj/viz_test_support.a
$(VIZ_TEST_SUPPORT): $(call objects,$(filter-out tests/viz/test_% tests/viz/bench%,\
	$(wildcard tests/viz/*.c)))
$(filter $(BUILD)/tests/viz/%,$(SUITES)): $(VIZ_TEST_SUPPORT) $(VIZ_LIBRARY)
$(BUILD)/tests/viz/%: private LINK += $(VIZ_LIBRARY) $(TEST_SUPPORT) $(CORE) \
	$(call package_libs,$(PACKAGES)) -lm

ifneq ($(VIZ),0)
all: $(BUILD)/semsim-view
endif

.PHONY: bench-viz bench-picture
$(BUILD)/tests/viz/bench_picture: $(call objects,tests/viz/bench_picture.c) $(VIZ_LIBRARY) \
		$(TEST_SUPPORT) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

bench-picture: $(BUILD)/tests/viz/bench_picture
	@$<

bench-viz: bench-picture
