// Sends the host what happens, as events whose times are slots, whose limits on waiting are ticks
// and whose priorities are the kernel's.
#ifndef TESTS_TARGET_FIRMWARE_RECORDER_H
#define TESTS_TARGET_FIRMWARE_RECORDER_H

#include "kernel/kernel.h"
#include "sim/trace/event.h"

extern const kernel_observer recorder_observer;

void recorder_add(event_kind kind, int32_t actor, int32_t object);
void recorder_return(event_op op, int32_t object, kernel_result result, int32_t count);

// The actor that has the CPU, or NONE for idle; and a change of it.
int32_t recorder_actor(void);
void recorder_run(int32_t actor);

#endif
