// The one run of a C program: the board of kernel/api, on the simulated machine.
#ifndef SIM_SOURCE_FIRMWARE_RUNTIME_H
#define SIM_SOURCE_FIRMWARE_RUNTIME_H

#include "sim/machine/recorder.h"
#include "sim/source/firmware/code.h"
#include "sim/source/firmware/environment.h"
#include "sim/source/firmware/journal.h"

#include <signal.h>

// Every stack is this large, and 16 times what the program asks for on top. Only the pages that
// are touched take up memory.
#define RUNTIME_STACK_BYTES ((size_t)1024 * 1024)

typedef struct {
    recorded_actor recorded;
    api_task api;
} native_task;

typedef struct {
    api_semaphore api;
    bool has_role;     // the program has said, or it has shown itself to be a lock
    bool seems_signal; // someone has given it who had not taken it
    bool was_asked_unfilled;
    int64_t fills;     // how often
    int32_t filler;    // who last did
    index_list takers; // the latest tasks to take it
} native_semaphore;

typedef enum {
    PHASE_SETUP,
    PHASE_RUNNING,
    PHASE_ENDED,
} runtime_phase;

typedef struct runtime {
    recorder recorder;
    journal journal;
    environment options;
    timed_code code;
    runtime_phase phase;
    ARRAY(native_task *) tasks; // by id, with NULL for an interrupt
    ARRAY(native_semaphore *) semaphores;
    ARRAY(native_task *) ended; // whose stacks are still to be freed
    ARRAY(void *) kept;

    // Code of the program's that runs in the tick or in idle appears as one of these interrupts.
    recorded_actor *tick, *idle;
    void (*idle_hook)(void);
    bool is_in_idle_hook;
    uint32_t handler_depth; // of the program's own handlers
    bool owes_yield;

    const char *halt_file; // NULL unless the latest call was board_may_halt
    int halt_line;

    int64_t instant_ns, instant_calls;
    volatile sig_atomic_t has_moved;   // since the watchdog last looked
    volatile sig_atomic_t stop_signal; // that asks for the run to end, or 0
    bool has_warned_of_length;
    bool returns_to_main;
    int status;
} runtime;

// The first call sets it up, and exits if the environment is wrong.
runtime *runtime_get(void);

// Ends the run from any context. The exit status is `status` if the reason is END_STOPPED.
_Noreturn void runtime_stop(runtime *self, end_reason reason, int status);

// For the watchdog, and to stop a loop that takes no time.
void runtime_count_call(runtime *self);

// Before a call that makes events: in the tick or the idle hook, gives them an actor.
void runtime_name_caller(runtime *self);

// The caller's events are from that place in the source, which may be NULL, until its next call.
void runtime_note_call(runtime *self, const code_site *site);

// The task that is calling, or NULL.
native_task *runtime_caller(runtime *self);

// Keeps what the program can see, and the semaphores' roles, in step with an event.
void objects_follow(runtime *self, const event *happened);
void objects_set_role(runtime *self, api_semaphore *semaphore, bool is_lock);

// Catches a spin, a crash, a stack overflow and Ctrl-C.
void guard_start(void);
void guard_stop(void);    // before the report, which Ctrl-C must not yet cut short
void guard_release(void); // after it
void guard_check_stack(runtime *self);

#endif
