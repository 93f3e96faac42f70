.PHONY: test-scenarios bench-testing bench-explore

test: test-scenarios
test-scenarios: $(BUILD)/semsim
	@$(BUILD)/semsim test scenarios

bench-testing: $(BUILD)/semsim
	@tests/bench/testing $(BUILD)/semsim

$(BUILD)/tests/bench/score: $(call objects,$(wildcard tests/bench/planted/*.c)) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

bench-explore: $(BUILD)/tests/bench/score
	@$<
