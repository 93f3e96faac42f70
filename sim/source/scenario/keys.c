#include "sim/source/scenario/keys.h"

const char *const scenario_keys[] = {
    "version",  "$schema",    "name",       "kernel", "protocol",   "most_urgent", "tick",
    "duration", "time_slice", "semaphores", "tasks",  "interrupts", "expect",      NULL};
const char *const semaphore_keys[] = {"name",  "kind", "initial", "limit",
                                      "order", "role", "ceiling", NULL};
const char *const task_keys[] = {"name", "priority", "start", "period", "deadline", "steps", NULL};
const char *const interrupt_keys[] = {"name",  "at",    "period", "start",
                                      "level", "yield", "steps",  NULL};

const char *const step_words[STEP_KIND_COUNT + 1] = {
    "work", "sleep", "yield", "take", "give", "reset", "delete", "set_priority", "repeat"};
const char *const step_keys[STEP_KIND_COUNT][5] = {
    [STEP_WORK] = {"work"},
    [STEP_SLEEP] = {"sleep"},
    [STEP_YIELD] = {"yield"},
    [STEP_TAKE] = {"take", "timeout", "then", "else"},
    [STEP_GIVE] = {"give"},
    [STEP_RESET] = {"reset", "to"},
    [STEP_DELETE] = {"delete"},
    [STEP_SET_PRIORITY] = {"set_priority", "task"},
    [STEP_REPEAT] = {"repeat", "steps"},
};

const char *const most_urgent_words[] = {"largest", "smallest", NULL};
const char *const order_words[] = {"priority", "fifo", NULL};
const char *const role_words[] = {"signal", "lock", NULL};
