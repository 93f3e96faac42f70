.PHONY: test-scenarios bench-testing

test: test-scenarios
test-scenarios: $(BUILD)/semsim
	@$(BUILD)/semsim test scenarios

bench-testing: $(BUILD)/semsim
	@tests/bench/testing $(BUILD)/semsim
