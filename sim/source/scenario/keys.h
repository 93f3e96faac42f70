// The keys of each object in a scenario, beside "description" and "comment". Each ends with NULL.
#ifndef SIM_SOURCE_SCENARIO_KEYS_H
#define SIM_SOURCE_SCENARIO_KEYS_H

#include "sim/source/scenario/scenario.h"

enum {
    STEP_KIND_COUNT = STEP_EITHER + 1 // that a file can name
};

extern const char *const scenario_keys[];
extern const char *const semaphore_keys[];
extern const char *const task_keys[];
extern const char *const interrupt_keys[];
extern const char *const program_keys[], *const handler_keys[], *const start_keys[],
                                                                    *const delay_keys[];

// The key that makes a step of each kind, and all the keys that such a step can have.
extern const char *const step_words[STEP_KIND_COUNT + 1];
extern const char *const step_keys[STEP_KIND_COUNT][5];

// Keywords. The second of each is the one that sets a flag.
extern const char *const most_urgent_words[];
extern const char *const order_words[];
extern const char *const role_words[];
extern const char *const priorities_words[];

#endif
