// Words that people try before they have read the manual, each with what to write instead.
#ifndef SIM_SOURCE_SCENARIO_GUESSES_H
#define SIM_SOURCE_SCENARIO_GUESSES_H

#include "sim/support/json/fields.h"

extern const json_guess scenario_guesses[], semaphore_guesses[], task_guesses[],
    interrupt_guesses[], step_guesses[];

#endif
