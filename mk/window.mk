# The real window under Xvfb, the cost of its frames, and its pictures in the docs.
WINDOW_TOOLS := $(BUILD)/tests/viz/window

$(WINDOW_TOOLS)/drop $(BUILD)/obj/tests/viz/window/drop.o: private PACKAGES += x11
$(WINDOW_TOOLS)/%: $(BUILD)/obj/tests/viz/window/%.o $(VIZ_TEST_SUPPORT) $(VIZ_LIBRARY) \
		$(TEST_SUPPORT) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)
.SECONDARY: $(call objects,$(wildcard tests/viz/window/*.c))

.PHONY: test-window bench-window figures-window
test-window: $(BUILD)/semsim $(BUILD)/semsim-view $(WINDOW_TOOLS)/shoot $(WINDOW_TOOLS)/drop
	@BUILD=$(BUILD) tests/viz/window/drive

bench-viz: bench-window
bench-window: $(WINDOW_TOOLS)/bench
	@$<

figures: figures-window
figures-window: $(WINDOW_TOOLS)/shoot
	@BUILD=$(BUILD) tests/viz/window/figures docs/figures
