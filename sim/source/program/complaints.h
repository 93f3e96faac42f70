// Reads what gcc, clang and their linkers print.
#ifndef SIM_SOURCE_PROGRAM_COMPLAINTS_H
#define SIM_SOURCE_PROGRAM_COMPLAINTS_H

#include "sim/source/program/process.h"
#include "sim/support/diagnostics.h"

void complaints_add_missing_headers(const char *messages, word_list *headers);

// Adds one error about `path`: the functions that are not defined, or else the first mistake.
void complaints_summarise(const char *messages, const char *path, diagnostics *problems);

#endif
