// The simulated CPU under the kernel: virtual time, the tick, interrupts and task stacks.
// docs/timing.md has its rules.
#ifndef SIM_MACHINE_MACHINE_H
#define SIM_MACHINE_MACHINE_H

#include "kernel/kernel.h"
#include "sim/machine/fiber.h"

typedef struct machine machine;

// The caller owns each of the next three, and does not move it during a run.
typedef struct machine_task {
    kernel_task task;
    fiber fiber; // kept from run to run; the owner calls fiber_free
    heap_node start;
} machine_task;

typedef struct machine_interrupt {
    int32_t id; // also decides between equal levels, the smaller first
    int32_t level;
    void (*handler)(void *argument); // runs on the stack that it interrupts
    void *argument;
    const int64_t *at_ns; // when it is raised, ascending
    size_t at_count;
    int64_t start_ns, period_ns;            // used instead when period_ns is not 0
    int64_t (*lateness_ns)(void *argument); // NULL, or asked once for each arrival, ahead of it
    heap_node arrival, pending;
} machine_interrupt;

typedef struct {
    int64_t tick_ns;
    int64_t end_ns;          // at most INT64_MAX / 4
    size_t stack_bytes;      // of each task, with room for the ISRs that nest on it
    bool has_bounded_stacks; // no task can overflow its stack, so none needs a guard
    bool every_tick;         // do not skip the ticks at which nothing happens

    // NULL, or called masked, as an ISR is, each time before idle lets time pass.
    void (*idle_hook)(machine *m);
} machine_config;

typedef enum {
    MACHINE_TIME_UP,
    MACHINE_AT_REST, // nothing more can happen
    MACHINE_HALTED,  // by a fault or by machine_halt
} machine_outcome;

// All zeroes needs machine_reset. Others may read `kernel`, `now_ns`, `actor`, `current`
// and `lost_ticks`.
struct machine {
    kernel kernel;
    int64_t now_ns;
    int32_t actor;         // the id of the task or interrupt that has the CPU; ID_NONE is idle
    machine_task *current; // whose stack is in use, perhaps `idle`

    machine_config config;
    int64_t due_ns;      // the sooner of the next two
    int64_t tick_due_ns; // the first tick that has been neither delivered nor skipped
    int64_t other_due_ns;
    int64_t lost_ticks; // by which the kernel's count is behind the clock
    heap starts, arrivals, pending;
    int64_t level; // of the running ISR
    int64_t depth; // of ISRs, the tick included
    bool masked;
    bool wants_switch;
    bool held_back; // something came due while interrupts were masked
    machine_outcome outcome;
    fiber host;
    machine_task idle; // the kernel knows it as NULL
};

// Forgets every task and interrupt, and starts a new kernel at time 0.
void machine_reset(machine *m, const machine_config *config, const kernel_config *for_kernel);
void machine_free(machine *m);

// `body` must end with task_exit. The task runs once it is started, here or with task_start.
void machine_add_task(machine *m, machine_task *task, int32_t id, kernel_priority priority,
                      void (*body)(void *argument), void *argument);
void machine_start_at(machine *m, machine_task *task, int64_t start_ns); // a whole tick

// The fields down to lateness_ns are set by the caller.
void machine_add_interrupt(machine *m, machine_interrupt *interrupt);

// Call it after changing an interrupt's times. They replace the arrival that was next.
void machine_time_interrupt(machine *m, machine_interrupt *interrupt);

// Runs until the end, and abandons the tasks where they are.
machine_outcome machine_run(machine *m);

// The rest are for tasks and ISRs.

// Makes it pending. Its ISR starts at the next machine_deliver.
void machine_raise(machine *m, machine_interrupt *interrupt);

// In the tick or the idle hook. Shows that interrupt as raised and running, until that ends.
void machine_act_as(machine *m, int32_t interrupt);

void machine_deliver_now(machine *m);

// Delivers the interrupts that are due. Others may run before it returns.
static inline void machine_deliver(machine *m)
{
    if (m->now_ns >= m->due_ns)
        machine_deliver_now(m);
}

// Uses that much CPU time. What is due at its very end is left undelivered.
void machine_work(machine *m, int64_t work_ns);

// As machine_work, until the clock shows that time, however long the caller is preempted.
void machine_spin_until(machine *m, int64_t until_ns);

_Noreturn void machine_halt(machine *m);

// The machine's owner defines these, as a port defines the kernel's.

// The CPU has passed to m->actor, which may be the same as before if an ISR runs again.
void machine_on_switch(machine *m);
void machine_on_raise(machine *m, int32_t interrupt, bool is_lost);
void machine_on_time(machine *m); // now_ns has been set, perhaps to what it was
// Nothing will ever run again. Returns until when, from now to the end, time should still pass.
int64_t machine_on_rest(machine *m);

static inline machine *machine_of(kernel *k)
{
    return CONTAINER_OF(k, machine, kernel);
}

#endif
