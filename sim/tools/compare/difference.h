// The first moment at which two runs diverge, in words. fingerprint.h says what counts.
#ifndef SIM_TOOLS_COMPARE_DIFFERENCE_H
#define SIM_TOOLS_COMPARE_DIFFERENCE_H

#include "sim/source/source.h"

// A run that can be repeated, so that none has to be kept in memory.
typedef struct {
    const char *where; // how a sentence names it: "on zephyr", "in the golden trace", "now"
    source *from;      // or NULL, and then it is the events below
    const declarations *decls;
    const event *events; // the last being EVENT_END
    size_t count;
} difference_side;

// All zeroes is ready for use; text_free(&found.words) ends it.
typedef struct {
    bool differs;
    int64_t t_ns;
    // "At 3 ms logger gives spi. On freertos it stays at priority 3; on zephyr it falls to 1 while
    // control still waits for bus." Names are not escaped.
    text words;
} difference;

// Runs each side a few times, so earlier results of source_run on them end. `options` may be
// NULL; only its should_stop is used. False if that stops it, or after adding an error to
// `problems`. Safe on any thread.
bool difference_find(const difference_side *first, const difference_side *second,
                     const run_options *options, difference *found, diagnostics *problems);

// The same, but only who has the CPU counts: this is where a difference begins to matter.
bool difference_find_in_cpu(const difference_side *first, const difference_side *second,
                            const run_options *options, difference *found, diagnostics *problems);

#endif
