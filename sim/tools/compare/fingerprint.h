// A hash of a run's behaviour: who has the CPU when, at which priorities, how each call returns,
// and who misses a deadline. It uses names, so the order of declarations in a file makes no
// difference.
#ifndef SIM_TOOLS_COMPARE_FINGERPRINT_H
#define SIM_TOOLS_COMPARE_FINGERPRINT_H

#include "sim/trace/declarations.h"

typedef struct fingerprint fingerprint;

fingerprint *fingerprint_new(void); // for one run
void fingerprint_free(fingerprint *print);

void fingerprint_add(fingerprint *print, const declarations *decls, const event *happened);
event_sink fingerprint_sink(fingerprint *print);

// After EVENT_END. Two runs behave alike if these are equal.
uint64_t fingerprint_value(const fingerprint *print);

// A moment is an instant that changes the hash. Its value covers the run up to there, so the first
// moment at which two runs differ can be narrowed down without keeping them all.
typedef struct {
    int64_t t_ns;
    uint64_t value;
} fingerprint_moment;

typedef struct {
    bool is_cpu_only;     // priorities, calls, misses and the end do not count
    int64_t skip, stride; // after `skip` moments, keep the last of every `stride`
    size_t most;
    ARRAY(fingerprint_moment) kept; // the caller frees it
} fingerprint_log;

// Before the first event. `log` must outlive the run.
void fingerprint_keep_log(fingerprint *print, fingerprint_log *log);

#endif
