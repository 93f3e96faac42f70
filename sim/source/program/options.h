// What a command line says of the programs that it names.
#ifndef SIM_SOURCE_PROGRAM_OPTIONS_H
#define SIM_SOURCE_PROGRAM_OPTIONS_H

#include "sim/support/word_list.h"

#include <stdint.h>

#define PROGRAM_DEFAULT_CPU_HZ INT64_C(64000000)
#define PROGRAM_DEFAULT_DURATION "10s"

// All zeroes compiles one file with no flags.
typedef struct program_options {
    word_list mains;  // the file that stands for each program
    word_list shared; // further sources of each of those
    word_list flags;  // for the compiler
    int64_t cpu_hz;   // 0 for the default
    bool prints_on_standard_error;
    bool trusts_scenarios; // one may name a program
    bool is_test;          // it runs quietly, and another kernel is the caller's business
} program_options;

bool program_is_source(const char *path);      // by its ending
bool program_is_object_file(const char *word); // among the flags

// Whether the file seems to define main, or what an API has in its place.
bool program_has_main(const char *path);

// Reads "64MHz", "1.5 GHz" or a bare number of hertz. Returns NULL, or why `chars` is no rate.
const char *program_parse_cpu(const char *chars, int64_t *cpu_hz);

void program_options_free(program_options *options);

#endif
