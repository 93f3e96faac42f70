// CPU times. What is compared is timed in turns, and the best of each is kept, so that a
// slow spell of the machine favours neither side.
#ifndef TESTS_BENCH_STOPWATCH_H
#define TESTS_BENCH_STOPWATCH_H

#include <stddef.h>

typedef struct {
    // Ends with NULL. With none, it is two million bare swapcontext switches.
    const char *arguments[8];
    double seconds, mebibytes;
} timing;

// Aborts if a program fails.
void stopwatch_time(timing *all, size_t count);

#endif
