// The calls of semsim.h.
#include "sim/source/firmware/include/semsim.h"

#include "sim/source/firmware/runtime.h"

#include <string.h>

enum {
    MOST_LEVEL = 9999
};

struct semsim_interrupt {
    recorded_actor recorded;
    machine_interrupt on_machine;
    void (*handler)(void *argument), (*plain_handler)(void);
    void *argument;
    ARRAY(int64_t) times_ns; // ascending; the machine works through them
};

static runtime *enter(void)
{
    runtime *self = runtime_get();
    runtime_count_call(self);
    return self;
}

static void require(bool holds, const char *rule)
{
    if (!holds)
        board_fault("bad_argument", NULL, "%s", rule);
}

static int64_t to_ns(uint64_t us)
{
    return us < TIME_LIMIT_NS / 1000 ? (int64_t)us * 1000 : TIME_LIMIT_NS;
}

void semsim_work_us(uint64_t us)
{
    board_work_ns(to_ns(us));
}

uint64_t semsim_now_us(void)
{
    return (uint64_t)enter()->recorder.machine.now_ns / 1000;
}

void semsim_set_deadline_us(uint64_t us)
{
    runtime *self = enter();
    native_task *caller = runtime_caller(self);
    if (!caller)
        board_fault("bad_argument", NULL, "semsim_set_deadline_us is for a task to call");
    pacing_set_deadline(&self->recorder.analysis, caller->recorded.id, to_ns(us));
}

void semsim_stop(int status)
{
    runtime *self = runtime_get();
    native_task *caller = runtime_caller(self);
    if (caller)
        jobs_wait_begins(&self->recorder.analysis, caller->recorded.id); // its job ends here
    runtime_stop(self, END_STOPPED, status);
}

static void run_handler(void *argument)
{
    semsim_interrupt *interrupt = argument;
    runtime *self = runtime_get();
    bool outer_owes_yield = self->owes_yield;
    self->owes_yield = false;
    self->handler_depth++;
    interrupt->handler(interrupt->argument);
    if (self->recorder.machine.masked)
        board_fault("bad_argument", NULL, "an ISR must not return with interrupts masked");
    self->handler_depth--;
    if (self->owes_yield)
        self->recorder.decls.actors.items[interrupt->recorded.id].forgets_yield = true;
    self->owes_yield = outer_owes_yield;
}

board_interrupt *board_new_interrupt(const char *name, int level, void (*handler)(void *argument),
                                     void *argument)
{
    runtime *self = enter();
    semsim_interrupt *interrupt = board_keep(sizeof *interrupt);
    declared_actor declared = {.name = journal_keep_name(&self->journal, name, "interrupt"),
                               .is_interrupt = true,
                               .priority = level};
    ARRAY_PUSH(self->tasks, NULL);
    interrupt->handler = handler;
    interrupt->argument = argument;
    interrupt->on_machine = (machine_interrupt){
        .id = recorder_add_actor(&self->recorder, &interrupt->recorded, &declared),
        .level = level,
        .handler = run_handler,
        .argument = interrupt};
    machine_add_interrupt(&self->recorder.machine, &interrupt->on_machine);
    return interrupt;
}

static void call_plain_handler(void *interrupt)
{
    ((semsim_interrupt *)interrupt)->plain_handler();
}

board_interrupt *interrupts_attach(const char *name, int level, void (*handler)(void))
{
    semsim_interrupt *interrupt = board_new_interrupt(name, level, call_plain_handler, NULL);
    interrupt->plain_handler = handler;
    interrupt->argument = interrupt;
    return interrupt;
}

semsim_interrupt *semsim_attach_interrupt(const char *name, int level, void (*handler)(void))
{
    require(handler && level >= 1 && level <= MOST_LEVEL,
            "an interrupt needs an ISR, and a level from 1 to 9999");
    return interrupts_attach(name, level, handler);
}

static machine *enter_for(const semsim_interrupt *interrupt, uint64_t at_us)
{
    machine *m = &enter()->recorder.machine;
    require(interrupt != NULL, "an interrupt must be attached before it is raised");
    require(to_ns(at_us) >= m->now_ns / 1000 * 1000,
            "an interrupt cannot be raised at a time that has passed");
    return m;
}

void semsim_raise(semsim_interrupt *interrupt)
{
    machine *m = enter_for(interrupt, UINT64_MAX);
    if (board_where() == CONTEXT_MAIN) {
        semsim_raise_at_us(interrupt, (uint64_t)m->now_ns / 1000);
        return;
    }
    machine_deliver(m);
    machine_raise(m, &interrupt->on_machine);
    machine_deliver(m);
}

// The machine has taken the next arrival off the list, if one is planned.
static size_t count_times_left(const machine_interrupt *plan)
{
    return plan->period_ns ? 0 : plan->at_count + heap_holds(&plan->arrival);
}

static void add_arrival(semsim_interrupt *interrupt, int64_t at_ns)
{
    machine_interrupt *plan = &interrupt->on_machine;
    size_t left = count_times_left(plan), past = interrupt->times_ns.count - left;
    int64_t *times_ns = interrupt->times_ns.items;
    if (past && left)
        memmove(times_ns, times_ns + past, left * sizeof *times_ns);
    ARRAY_RESIZE(interrupt->times_ns, left + 1);
    times_ns = interrupt->times_ns.items;
    size_t at = left;
    for (; at > 0 && times_ns[at - 1] > at_ns; at--)
        times_ns[at] = times_ns[at - 1];
    times_ns[at] = at_ns;
    plan->at_ns = times_ns;
    plan->at_count = left + 1;
}

void interrupts_plan(board_interrupt *interrupt, int64_t at_ns, int64_t period_ns)
{
    runtime *self = runtime_get();
    at_ns = timing_move_arrival(self, interrupt->recorded.id, at_ns, period_ns);
    if (period_ns)
        interrupt->on_machine.start_ns = at_ns;
    else
        add_arrival(interrupt, at_ns);
    interrupt->on_machine.period_ns = period_ns;
    machine_time_interrupt(&self->recorder.machine, &interrupt->on_machine);
}

void semsim_raise_at_us(semsim_interrupt *interrupt, uint64_t at_us)
{
    enter_for(interrupt, at_us);
    interrupts_plan(interrupt, to_ns(at_us), 0);
}

void semsim_raise_every_us(semsim_interrupt *interrupt, uint64_t first_us, uint64_t period_us)
{
    enter_for(interrupt, first_us);
    require(period_us > 0, "an interrupt's period must be above 0");
    interrupts_plan(interrupt, to_ns(first_us), to_ns(period_us));
}

void board_raise(board_interrupt *interrupt)
{
    semsim_raise(interrupt);
}

void board_plan_interrupt(board_interrupt *interrupt, int64_t first_ns, int64_t period_ns)
{
    machine_interrupt *plan = &interrupt->on_machine;
    bool will_come = first_ns < BOARD_NEVER;
    plan->start_ns = first_ns > board_now_ns() ? first_ns : board_now_ns();
    plan->period_ns = will_come ? period_ns : 0;
    plan->at_ns = &plan->start_ns;
    plan->at_count = will_come && !period_ns;
    machine_time_interrupt(&runtime_get()->recorder.machine, plan);
}

bool board_is_masked(void)
{
    return runtime_get()->recorder.machine.masked;
}

void semsim_name_semaphore(void *semaphore, const char *name)
{
    enter();
    board_name_semaphore(api_linked.find_semaphore(semaphore), name);
}

void semsim_set_role(void *semaphore, semsim_role role)
{
    runtime *self = enter();
    api_semaphore *found = api_linked.find_semaphore(semaphore);
    require(role == SEMSIM_LOCK ||
                (role == SEMSIM_SIGNAL && !semaphore_kind_is_mutex(found->semaphore.kind)),
            "a role is SEMSIM_LOCK or SEMSIM_SIGNAL, and a mutex is always a lock");
    objects_set_role(self, found, role == SEMSIM_LOCK);
}
