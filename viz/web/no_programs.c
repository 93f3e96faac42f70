// In place of sim/source/program: a browser has no compiler, and no processes to run a program in.
#include "sim/source/program/program.h"

#define REFUSAL "this page does not compile C"

// The shell turns C sources away before they get here.
bool program_is_source(const char *path)
{
    (void)path;
    return false;
}

// NOLINTNEXTLINE(readability-non-const-parameter)
const char *program_parse_cpu(const char *chars, int64_t *cpu_hz)
{
    (void)chars;
    (void)cpu_hz;
    return REFUSAL;
}

void program_options_free(program_options *options)
{
    (void)options;
}

void program_close(program *self)
{
    (void)self;
}

// The rest are only for a C source, and so are never called.

bool program_has_main(const char *path)
{
    (void)path;
    return false;
}

program *program_open(const char *path, program_setup *setup, const program_options *options,
                      diagnostics *problems)
{
    (void)setup;
    (void)options;
    diagnostics_error(problems, path, (place){0}, REFUSAL);
    return NULL;
}

void program_run_quietly(const program_setup *setup, analysis *run, declarations *decls,
                         const run_options *options)
{
    (void)setup;
    (void)run;
    (void)decls;
    (void)options;
}

FILE *program_start(program *self, const run_options *options, diagnostics *problems)
{
    (void)self;
    (void)options;
    (void)problems;
    return NULL;
}

bool program_finish(program *self, FILE *trace, end_reason reason, diagnostics *problems)
{
    (void)self;
    (void)trace;
    (void)reason;
    (void)problems;
    return false;
}

int program_status(const program *self)
{
    (void)self;
    return 0;
}

const word_list *program_inputs(const program *self)
{
    (void)self;
    return NULL;
}
