# The graphical program, which `semsim view` and `semsim render` start. VIZ=0 leaves it out.
VIZ_PACKAGES := sdl2 pangocairo cairo-svg cairo-pdf
VIZ_SOURCES := $(filter-out viz/main.c viz/web/%,$(wildcard viz/*.c viz/*/*.c))
VIZ_LIBRARY := $(BUILD)/obj/viz.a

$(BUILD)/obj/viz/%.o $(BUILD)/semsim-view: private PACKAGES += $(VIZ_PACKAGES)
$(BUILD)/obj/tests/viz/%.o $(BUILD)/tests/viz/%: private PACKAGES += $(VIZ_PACKAGES)

# The least versions. Pango and GLib also warn of any call that is newer.
VIZ_VERSIONS := 'sdl2 >= 2.0.20' 'pango >= 1.44' 'glib-2.0 >= 2.60' 'cairo >= 1.16'
$(BUILD)/obj/viz/%.o: private BASE_FLAGS += \
	-DPANGO_VERSION_MIN_REQUIRED=PANGO_VERSION_1_44 -DPANGO_VERSION_MAX_ALLOWED=PANGO_VERSION_1_44 \
	-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_60 -DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_60
.PHONY: viz-versions
$(call objects,viz/main.c $(VIZ_SOURCES)): | viz-versions
viz-versions:
	@pkg-config --print-errors --short-errors --exists $(VIZ_VERSIONS) || { echo "The viewer needs" \
		$(VIZ_VERSIONS)". Run \"make setup\", or leave it out with \"make VIZ=0\"" >&2; exit 1; }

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
