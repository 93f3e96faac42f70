# Speed, against the targets in docs/performance.md. Each part fails if it misses one.
.PHONY: bench bench-boards bench-run

# One after the other, so that they do not disturb each other.
bench:
	@status=0; for part in bench-run bench-boards bench-testing bench-explore $(if $(filter 0,$(VIZ)),,bench-viz); do \
		$(MAKE) --no-print-directory -j1 $$part || status=1; echo; \
	done; exit $$status

$(BUILD)/tests/bench/bench: $(call objects,$(filter-out %/boards.c %/ping-pong.c %/busy-loop.c,$(wildcard tests/bench/*.c))) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/tests/bench/ping-pong: tests/bench/ping-pong.c $(BUILD)/tests/source/firmware/semsim-cc
	@mkdir -p $(@D)
	@$(NATIVE_CC) freertos -std=c11 -O2 $(WARNINGS) -o $@ $<

$(BUILD)/tests/bench/boards: $(call objects,tests/bench/boards.c tests/bench/stopwatch.c tests/harness/packets.c) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

bench-boards: $(BUILD)/tests/bench/boards $(BUILD)/semsim
	@$^ $(BUILD)/tests/bench

bench-run: $(BUILD)/tests/bench/bench $(BUILD)/semsim $(BUILD)/tests/bench/ping-pong | native
	@$^ $(BUILD)/tests/bench
