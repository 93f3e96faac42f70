// The files of scenarios/, built into the program so that example:NAME works wherever it is.
#ifndef SIM_SOURCE_SCENARIO_EXAMPLES_H
#define SIM_SOURCE_SCENARIO_EXAMPLES_H

#include "sim/support/diagnostics.h"

#define EXAMPLE_PREFIX "example:"

typedef struct {
    const char *name;  // "inversion": the file's name with no folder, lesson number or ".json"
    const char *group; // its folder: "lessons"
    const char *path;  // "scenarios/lessons/07-inversion.json"
    const char *bytes; // followed by a zero byte
    size_t size;
} example;

// In the order of the course, ending with one whose name is NULL. mk/examples.mk generates it.
extern const example examples[];
extern const example recorded_examples[]; // traces from boards, which are no scenarios

// `name` comes without the prefix, in any letter case and with "-" or "_". NULL if there is none.
const example *examples_find(const char *name);

// The same for what a user typed, with or without the prefix. NULL after adding to `problems`.
const example *examples_require(const char *typed, diagnostics *problems);

#endif
