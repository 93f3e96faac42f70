# Each tests/DIR/test_NAME.c is a libcheck program of its own, built as $(BUILD)/tests/DIR/test_NAME.
SUITE_SOURCES := $(filter-out tests/target/% $(if $(filter 0,$(VIZ)),tests/viz/%),\
	$(sort $(shell find tests -name "test_*.c")))
SUITES := $(patsubst tests/%.c,$(BUILD)/tests/%,$(SUITE_SOURCES))
TEST_SUPPORT := $(BUILD)/obj/test_support.a

$(BUILD)/obj/tests/%.o $(BUILD)/tests/%: private PACKAGES += check
$(TEST_SUPPORT): $(call objects,$(wildcard tests/harness/*.c))

$(SUITES): $(BUILD)/tests/%: $(BUILD)/obj/tests/%.o $(TEST_SUPPORT) $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

$(BUILD)/tests/kernel/test_observer: $(call objects,kernel/observer.c)

.PHONY: test
test: all $(SUITES)
	@BUILD=$(BUILD) tests/run $(SUITES)
