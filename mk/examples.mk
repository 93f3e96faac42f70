# Builds scenarios/ into the program, in the order of the course.
COURSE_FOLDERS := $(addprefix scenarios/,lessons textbook pathfinder surprises pitfalls patterns)
EXAMPLE_FOLDERS := $(wildcard $(COURSE_FOLDERS)) \
	$(filter-out $(COURSE_FOLDERS),$(sort $(shell find scenarios -type d)))
EXAMPLES := $(filter-out %.schema.json,\
	$(foreach folder,$(EXAMPLE_FOLDERS),$(sort $(wildcard $(folder)/*.json)))) \
	scenarios/boards/board-inversion.SVDat

# A folder changes when a file is removed from it.
$(BUILD)/obj/embedded_examples.c: mk/embed-examples $(EXAMPLES) $(EXAMPLE_FOLDERS)
	@mkdir -p $(@D)
	@mk/embed-examples $(EXAMPLES) >$@

$(BUILD)/obj/embedded_examples.o: $(BUILD)/obj/embedded_examples.c
	@$(COMPILE) -c -o $@ $<

$(CORE): $(BUILD)/obj/embedded_examples.o
