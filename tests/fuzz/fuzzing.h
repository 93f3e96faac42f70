// What the libFuzzer targets share. A broken promise aborts, so that the fuzzer keeps the input.
#ifndef TESTS_FUZZ_FUZZING_H
#define TESTS_FUZZ_FUZZING_H

#include "sim/source/source.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

// `detail` is printed if it does not hold.
void fuzzing_require(bool holds, const char *promise, const char *detail);

// Each requires valid UTF-8 with no control character but newlines, and empties its argument.
void fuzzing_print(text *out);
void fuzzing_print_problems(diagnostics *problems);

// A file of this process's own, removed at exit.
const char *fuzzing_scratch_path(void);

// Runs `from` for a bounded number of steps into `also` and all that `semsim run` would print.
// Returns the report as JSON, which the caller frees. It is empty if a trace is damaged.
text fuzzing_run(source *from, event_sink also, diagnostics *problems);

// Each runs `from` again, after fuzzing_run. `variety` picks the format.
void fuzzing_explain(source *from, diagnostics *problems);
void fuzzing_export(source *from, size_t variety, diagnostics *problems);

#endif
