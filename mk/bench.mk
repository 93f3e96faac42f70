# Speed, against the targets in docs/performance.md. Each part fails if it misses one.
.PHONY: bench bench-run

# One after the other, so that they do not disturb each other.
bench:
	@status=0; for part in bench-run bench-testing $(if $(filter 0,$(VIZ)),,bench-viz); do \
		$(MAKE) --no-print-directory -j1 $$part || status=1; echo; \
	done; exit $$status

$(BUILD)/tests/bench/bench: $(call objects,$(filter-out %/ping-pong.c %/busy-loop.c,$(wildcard tests/bench/*.c))) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/tests/bench/ping-pong: tests/bench/ping-pong.c $(BUILD)/tests/source/firmware/semsim-cc
	@mkdir -p $(@D)
	@$(NATIVE_CC) freertos -std=c11 -O2 $(WARNINGS) -o $@ $<

bench-run: $(BUILD)/tests/bench/bench $(BUILD)/semsim $(BUILD)/tests/bench/ping-pong | native
	@$^ $(BUILD)/tests/bench
