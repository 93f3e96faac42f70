# The pictures in the docs, and the demonstration.
.PHONY: figures figures-render demo

figures: figures-render

figures-render: all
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
