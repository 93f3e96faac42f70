// Compiles a program's sources with hooks, unless the cache has them.
#ifndef SIM_SOURCE_PROGRAM_BUILD_H
#define SIM_SOURCE_PROGRAM_BUILD_H

#include "sim/source/program/cache.h"
#include "sim/source/program/process.h"

// All zeroes needs program_build.
typedef struct {
    program_cache cache; // its entry has the files "program" and "map"
    word_list inputs;    // the sources, headers and settings that were read, as far as it got
} built_program;

// What the compiler says goes to standard error as it is. False after adding to `problems`.
bool program_build(built_program *built, const word_list *sources, const word_list *flags,
                   diagnostics *problems);
void built_program_free(built_program *built);

#endif
