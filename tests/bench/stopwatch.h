// Times programs by the wall clock, and the baseline that they are held against.
#ifndef TESTS_BENCH_STOPWATCH_H
#define TESTS_BENCH_STOPWATCH_H

typedef struct {
    double seconds;   // the best of several runs
    double mebibytes; // the largest resident size of any
} timing;

// `arguments` ends with NULL. Output is thrown away, and a failure aborts.
timing stopwatch_run(const char *const *arguments);

// Two million bare swapcontext switches, which any host port built on ucontext must pay.
double stopwatch_baseline_seconds(void);

#endif
