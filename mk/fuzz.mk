# libFuzzer targets under the sanitizers. What they find is saved in $(FUZZ)/found.
FUZZ := $(BUILD)/fuzz
FUZZ_SECONDS ?= 600
FUZZ_TARGETS := scenario board $(if $(filter 0,$(VIZ)),,trace)
FUZZ_CFLAGS := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
FUZZ_OPTIONS = -max_total_time=$(FUZZ_SECONDS) -max_len=8192 -timeout=120 -mutate_depth=2 \
	-entropic_scale_per_exec_time=1 -print_final_stats=1

$(BUILD)/fuzz_%: private LDFLAGS += -fsanitize=fuzzer
$(BUILD)/fuzz_trace $(BUILD)/obj/tests/fuzz/fuzz_trace.o: private PACKAGES += $(VIZ_PACKAGES)

.SECONDEXPANSION:
$(BUILD)/fuzz_scenario $(BUILD)/fuzz_trace: $(BUILD)/fuzz_%: \
		$(call objects,tests/fuzz/fuzz_%.c tests/fuzz/fuzzing.c tests/fuzz/mutate.c) \
		$$(if $$(filter trace,$$*),$$(VIZ_LIBRARY)) $(CORE)
	@echo "  LINK  $@"
	@$(LINK)

$(BUILD)/fuzz_board: $(call objects,tests/fuzz/fuzz_board.c tests/fuzz/fuzzing.c) $(CORE)
	@echo "  LINK  $@"
	@$(LINK)

.PHONY: fuzz fuzz-scenario fuzz-trace fuzz-board
fuzz:
	@for target in $(FUZZ_TARGETS); do $(MAKE) --no-print-directory fuzz-$$target || exit; done

fuzz-scenario fuzz-trace fuzz-board: fuzz-%: $(BUILD)/semsim
	@$(MAKE) --no-print-directory BUILD=$(FUZZ) CC=clang CFLAGS='$(FUZZ_CFLAGS)' $(FUZZ)/fuzz_$*
	@tests/fuzz/seed $(BUILD)/semsim $(FUZZ)/corpus
	@mkdir -p $(FUZZ)/found
	LSAN_OPTIONS=print_suppressions=0 $(FUZZ)/fuzz_$* $(FUZZ_OPTIONS) \
		$(if $(filter board,$*),,-dict=$(FUZZ)/corpus/words) -artifact_prefix=$(FUZZ)/found/$*- \
		$(FUZZ)/corpus/$*
