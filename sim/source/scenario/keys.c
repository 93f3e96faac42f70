#include "sim/source/scenario/keys.h"

const char *const scenario_keys[] = {
    "version", "$schema",    "name",       "kernel",     "protocol", "most_urgent",
    "tick",    "duration",   "time_slice", "semaphores", "tasks",    "interrupts",
    "expect",  "priorities", "seed",       "program",    NULL};
const char *const semaphore_keys[] = {"name",  "kind", "initial", "limit",
                                      "order", "role", "ceiling", NULL};
const char *const task_keys[] = {"name",     "priority", "start", "period",
                                 "deadline", "steps",    "work",  NULL};
const char *const interrupt_keys[] = {"name",  "at",    "period", "start", "level",
                                      "yield", "steps", "jitter", "pick",  NULL};

const char *const program_keys[] = {"sources", "flags", "folder", "cpu", "starts", "delays", NULL};
const char *const handler_keys[] = {"handler", "name", "at", "period", "start", "level", NULL};
const char *const start_keys[] = {"interrupt", "at", NULL};
const char *const delay_keys[] = {"in", "line", "point", "by", NULL};

const char *const step_words[STEP_KIND_COUNT + 1] = {
    "work",   "sleep",    "yield",          "take",    "give",   "reset", "delete", "set_priority",
    "repeat", "critical", "lock_scheduler", "suspend", "resume", "kill",  "either"};
const char *const step_keys[STEP_KIND_COUNT][5] = {
    [STEP_WORK] = {"work", "pick"},
    [STEP_SLEEP] = {"sleep"},
    [STEP_YIELD] = {"yield"},
    [STEP_TAKE] = {"take", "timeout", "then", "else"},
    [STEP_GIVE] = {"give"},
    [STEP_RESET] = {"reset", "to"},
    [STEP_DELETE] = {"delete"},
    [STEP_SET_PRIORITY] = {"set_priority", "task"},
    [STEP_REPEAT] = {"repeat", "steps"},
    [STEP_CRITICAL] = {"critical"},
    [STEP_LOCK_SCHEDULER] = {"lock_scheduler"},
    [STEP_SUSPEND] = {"suspend"},
    [STEP_RESUME] = {"resume"},
    [STEP_KILL] = {"kill"},
    [STEP_EITHER] = {"either", "pick"},
};

const char *const most_urgent_words[] = {"largest", "smallest", NULL};
const char *const order_words[] = {"priority", "fifo", NULL};
const char *const role_words[] = {"signal", "lock", NULL};
const char *const priorities_words[] = {"rate_monotonic", "deadline_monotonic", NULL};
