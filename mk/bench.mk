# Speed, against the targets in docs/performance.md. Each part fails if it misses one.
.PHONY: bench bench-run

# One after the other, so that they do not disturb each other.
bench:
	@status=0; for part in bench-run bench-testing $(if $(filter 0,$(VIZ)),,bench-viz); do \
		$(MAKE) --no-print-directory -j1 $$part || status=1; echo; \
	done; exit $$status

$(BUILD)/tests/bench/bench: $(call objects,$(wildcard tests/bench/*.c)) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

bench-run: $(BUILD)/tests/bench/bench $(BUILD)/semsim
	@$^ $(BUILD)/tests/bench
