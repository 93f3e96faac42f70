// A run's behaviour, boiled down: who has the CPU when, at which priorities, and how each call
// returns. It goes by names, so the order of a file and the other events make no difference.
#ifndef SIM_COMPARE_FINGERPRINT_H
#define SIM_COMPARE_FINGERPRINT_H

#include "sim/trace/cast.h"

typedef struct fingerprint fingerprint;

fingerprint *fingerprint_new(void); // for one run
void fingerprint_free(fingerprint *print);

void fingerprint_add(fingerprint *print, const cast *who, const event *happened);
event_sink fingerprint_sink(fingerprint *print);

// After EVENT_END. Two runs behave alike if these are equal.
uint64_t fingerprint_value(const fingerprint *print);

#endif
