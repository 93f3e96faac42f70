# install, uninstall and deb. Any file in mk/ can add SOURCE:DESTINATION pairs to INSTALL_FILES,
# with the destination below PREFIX.
PACKAGING := $(BUILD)/packaging
INSTALL_FILES += $(BUILD)/semsim:bin/semsim \
	$(if $(filter 0,$(VIZ)),,$(BUILD)/semsim-view:bin/semsim-view) \
	$(PACKAGING)/manual:share/man/man1/semsim.1 \
	$(PACKAGING)/completion:share/bash-completion/completions/semsim \
	scenarios/scenario.schema.json:share/semsim/scenario.schema.json \
	$(foreach file,$(shell find scenarios -mindepth 2 -type f),$(file):share/semsim/$(file)) \
	$(foreach file,README.md CONTRIBUTING.md $(shell find docs -type f),$(file):share/doc/semsim/$(file))
install_sources = $(foreach pair,$(INSTALL_FILES),$(firstword $(subst :, ,$(pair))))

# The man page and the completion get their commands from the table that --help uses.
$(PACKAGING)/manual-table $(PACKAGING)/completion-table: \
		$(PACKAGING)/%-table: $(BUILD)/obj/mk/packaging/%.o $(CORE)
	@mkdir -p $(@D)
	@$(LINK)

$(PACKAGING)/manual $(PACKAGING)/completion: $(PACKAGING)/%: mk/packaging/%.in $(PACKAGING)/%-table
	@echo "  GEN   $@"
	@$@-table >$@.part
	@sed -e 's/@VERSION@/$(VERSION)/' -e '/@TABLE@/{r $@.part' -e 'd;}' $< >$@

.PHONY: installed-files install uninstall deb test-install
all: $(PACKAGING)/manual $(PACKAGING)/completion

# Expanded late, so that it sees the pairs of the files that are included after this one.
.SECONDEXPANSION:
installed-files: $$(install_sources)

install: installed-files
	@mk/packaging/files install "$(DESTDIR)$(install_prefix)" $(INSTALL_FILES)

# The viewer and the page go too, whatever is built now.
uninstall:
	@mk/packaging/files remove "$(DESTDIR)$(install_prefix)" $(INSTALL_FILES) :bin/semsim-view \
		:share/semsim/semsim.html

# Not every shell expands PREFIX=~/.local.
install_prefix = $(if $(filter ~/%,$(firstword $(PREFIX))),$(HOME)$(PREFIX:~%=%),$(PREFIX))

deb: installed-files
	@mk/packaging/deb $(VERSION) $(BUILD) $(INSTALL_FILES)

test-install:
	@VIZ=$(VIZ) tests/install/run
