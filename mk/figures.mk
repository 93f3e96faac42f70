# The pictures in the docs, the demonstration, and the speed of drawing.
.PHONY: figures demo bench-viz bench-picture

figures: all
	@sed -e '/^#/d' -e '/^$$/d' -e 's|^|-o docs/figures/|' docs/figures/list.txt | \
		xargs -t -L 1 $(BUILD)/semsim render

DEMO := example:inversion
DEMO_PICTURE = $(abspath $(BUILD)/inversion.png)

demo: all
	@$(BUILD)/semsim run $(DEMO)
ifneq ($(VIZ),0)
	@echo
	@if [ -z "$$DISPLAY$$WAYLAND_DISPLAY" ] || ! $(BUILD)/semsim view $(DEMO); then \
		$(BUILD)/semsim render $(DEMO) -o "$(DEMO_PICTURE)" && \
		echo "The timeline is in $(DEMO_PICTURE)"; \
	fi
endif

$(BUILD)/tests/viz/bench_picture: $(call objects,tests/viz/bench_picture.c) $(VIZ_LIBRARY) \
		$(TEST_SUPPORT) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

bench-picture: $(BUILD)/tests/viz/bench_picture
	@$<

bench-viz: bench-picture
