# Checks beyond `make test`. Each that needs other flags builds in a folder of its own.
# The C programs of a past release are data, and stay as they were.
C_FILES := $(sort $(filter-out tests/compatibility/1.0.0/%,\
	$(shell find kernel mk sim viz tests scenarios -name '*.[ch]')))
SCRIPTS = .ci/run $(shell find mk tests -type f -perm -u+x)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all

.PHONY: format lint lint-format lint-includes lint-scripts sanitize coverage determinism freestanding

format:
	clang-format -i $(C_FILES)

lint-format:
	@clang-format --dry-run --Werror $(C_FILES) && echo "clang-format: $(words $(C_FILES)) files"

lint-includes:
	@mk/check-includes

lint-scripts:
	shellcheck $(SCRIPTS)

# A folder whose sources need more flags sets TIDY_FLAGS for its stamps.
TIDY_STAMPS = $(patsubst %,$(BUILD)/tidy/%.ok,\
	$(filter-out $(TARGET_ONLY_SOURCES),$(filter %.c,$(C_FILES))))
$(BUILD)/tidy/%.ok: % .clang-tidy $(filter %.h,$(C_FILES))
	@mkdir -p $(@D)
	@echo "  TIDY  $<"
	@clang-tidy --quiet $< -- $(BASE_FLAGS) $(TIDY_FLAGS) \
		$(call package_cflags,libcjson check $(VIZ_PACKAGES)) >$@ 2>&1 || { cat $@; exit 1; }

# The other kind of task switch is hidden from the first pass.
$(BUILD)/tidy/sim/machine/context_ucontext.c.ok: TIDY_FLAGS = -DSEMSIM_UCONTEXT

.SECONDEXPANSION:
lint: lint-format lint-includes lint-scripts tidy-target $$(TIDY_STAMPS)

sanitize:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g $(SANITIZERS)' test

# The counters are atomic, since `test` and `explore` run kernels on several threads.
COVERAGE := $(BUILD)/coverage
coverage:
	@[ ! -d $(COVERAGE) ] || find $(COVERAGE) -name '*.gcda' -delete
	@$(MAKE) --no-print-directory BUILD=$(COVERAGE) VIZ=0 CFLAGS='-O0 -g --coverage -fprofile-update=atomic' test
	gcovr --root . --filter kernel/ --fail-under-line 95 $(COVERAGE)

determinism:
	@+BUILD=$(BUILD) tests/determinism

freestanding:
	@CC='$(CC)' BUILD=$(BUILD) tests/freestanding $(KERNEL_SOURCES)

test: freestanding
