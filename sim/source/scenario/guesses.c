#include "sim/source/scenario/guesses.h"

const json_guess scenario_guesses[] = {
    {"mutexes mutex locks resources",
     "write \"semaphores\": [{\"name\": $, \"kind\": \"mutex\"}], with one entry for each"},
    {"scheduler scheduling policy algorithm",
     "write \"priorities\": \"rate_monotonic\" or \"deadline_monotonic\"; EDF is not offered"},
    {"threads processes", "write \"tasks\""},
    {0},
};

const json_guess semaphore_guesses[] = {
    {"count value tokens init", "write \"initial\": $"},
    {"max maximum capacity size", "write \"limit\": $"},
    {"type", "write \"kind\": $"},
    {0},
};

const json_guess task_guesses[] = {
    {"wcet C compute cost execution_time", "write \"work\": $"},
    {"offset phase release arrival", "write \"start\": $"},
    {"T", "write \"period\": $"},
    {"D", "write \"deadline\": $"},
    {"loop repeat forever", "write \"steps\": [{\"repeat\": \"forever\", \"steps\": [...]}], or "
                            "give the task a \"period\""},
    {"jitter", "only an interrupt has jitter; let one give a semaphore that this task takes"},
    {0},
};

const json_guess interrupt_guesses[] = {
    {"wcet work compute", "write \"steps\": [{\"work\": $}]"},
    {"offset phase", "write \"start\": $"},
    {"priority", "write \"level\": $"},
    {0},
};

const json_guess step_guesses[] = {
    {"lock wait P down acquire pend", "write {\"take\": $}"},
    {"unlock signal V up release post", "write {\"give\": $}"},
    {"delay think", "write {\"sleep\": $}"},
    {"compute wcet run execute", "write {\"work\": $}"},
    {"loop forever while",
     "write {\"repeat\": \"forever\", \"steps\": [...]}, or a count in place of \"forever\""},
    {"print log", "a scenario prints nothing; a step can have a \"comment\""},
    {0},
};
