// Software timers, and the commands by which the daemon task is told of them.
#ifndef KERNEL_API_FREERTOS_DAEMON_H
#define KERNEL_API_FREERTOS_DAEMON_H

#include "kernel/api/freertos/private.h"

struct tmrTimerControl {
    api_semaphore *inner; // first, as in a queue. It counts 1 while the timer is active
    list_node link;       // among the running timers, or else a ring of its own
    int64_t period_ticks, expiry_tick;
    const char *name;
    void *id;
    TimerCallbackFunction_t callback;
    bool reloads, is_static;
};

typedef struct {
    TimerHandle_t timer; // NULL for a pended function
    enum semsim_timer_command command;
    int64_t ticks; // the tick of a start, or a new period
    PendedFunction_t function;
    void *first;
    uint32_t second;
} daemon_command;

// Any context. Puts it in the daemon's queue, and says whether there was room in time.
BaseType_t daemon_send(kernel *k, daemon_command command, uint64_t ticks);

#endif
