#include "tests/target/planner.h"
#include "kernel/cortex_m/cortex_m.h"

#include <check.h>

static int64_t common_divisor(int64_t one, int64_t other)
{
    return other ? common_divisor(other, one % other) : one;
}

static int64_t find_slot_ns(const scenario *from, int64_t duration_ns)
{
    int64_t slot_ns = common_divisor(from->tick_ns, duration_ns);
    for (size_t index = 0; index < from->steps.count; index++)
        if (from->steps.items[index].kind == STEP_WORK)
            slot_ns = common_divisor(slot_ns, from->steps.items[index].amount);
    for (size_t index = 0; index < from->interrupts.count; index++) {
        const scenario_interrupt *interrupt = &from->interrupts.items[index];
        slot_ns =
            common_divisor(common_divisor(slot_ns, interrupt->start_ns), interrupt->period_ns);
        for (size_t at = 0; at < interrupt->at_count; at++)
            slot_ns = common_divisor(slot_ns, interrupt->at_ns[at]);
    }
    return slot_ns;
}

static int32_t narrow(int64_t value)
{
    ck_assert_msg(value <= INT32_MAX, "%lld is too large for the interpreter", (long long)value);
    return (int32_t)value;
}

static int32_t slots(const planner *self, int64_t time_ns)
{
    return narrow(time_ns / self->slot_ns);
}

// Converts in either direction.
static int32_t urgency(const planner *self, int64_t priority)
{
    return (int32_t)(self->from->smallest_is_urgent ? -priority : priority);
}

static int32_t level(const planner *self, int64_t priority)
{
    return urgency(self, priority) - self->least_urgency;
}

static void widen(const planner *self, int64_t priority, int32_t *least, int32_t *most)
{
    int32_t own = urgency(self, priority);
    *least = own < *least ? own : *least;
    *most = own > *most ? own : *most;
}

static void plan_levels(planner *self)
{
    const scenario *from = self->from;
    int32_t least = INT32_MAX, most = INT32_MIN;
    for (size_t index = 0; index < from->tasks.count; index++)
        widen(self, from->tasks.items[index].declared.priority, &least, &most);
    int32_t top = most;
    for (size_t index = 0; index < from->steps.count; index++)
        if (from->steps.items[index].kind == STEP_SET_PRIORITY)
            widen(self, from->steps.items[index].amount, &least, &most);
    for (size_t index = 0; index < from->semaphores.count; index++)
        if (from->semaphores.items[index].declared.has_ceiling)
            widen(self, from->semaphores.items[index].declared.ceiling, &least, &most);
    self->least_urgency = least;
    self->made.level_count = most - least + 1;
    self->made.top_priority = top - least;
    self->made.cooperative_count = from->negative_is_cooperative && most > 0 ? most : 0;
    ck_assert_int_le(self->made.level_count, PLAN_MAX_LEVELS);
}

static plan_steps steps_of(step_list list)
{
    return (plan_steps){list.first, list.count};
}

static plan_step step_of(const planner *self, const step *from)
{
    static const plan_action actions[] = {
        [STEP_WORK] = PLAN_WORK,     [STEP_SLEEP] = PLAN_SLEEP,
        [STEP_YIELD] = PLAN_YIELD,   [STEP_TAKE] = PLAN_TAKE,
        [STEP_GIVE] = PLAN_GIVE,     [STEP_RESET] = PLAN_RESET,
        [STEP_DELETE] = PLAN_DELETE, [STEP_SET_PRIORITY] = PLAN_SET_PRIORITY,
        [STEP_REPEAT] = PLAN_REPEAT};
    plan_step made = {.action = (int32_t)actions[from->kind],
                      .target = from->target,
                      .body = steps_of(from->body),
                      .otherwise = steps_of(from->otherwise)};
    if (from->kind == STEP_WORK)
        made.amount = slots(self, from->amount);
    else if (from->kind == STEP_SET_PRIORITY)
        made.amount = level(self, from->amount);
    else
        made.amount = from->amount == STEP_FOREVER ? PLAN_FOREVER : narrow(from->amount);
    return made;
}

static plan_task task_of(const planner *self, const scenario_task *from)
{
    return (plan_task){.priority = level(self, from->declared.priority),
                       .start_tick = narrow(from->start_ns / self->from->tick_ns),
                       .period_ticks = narrow(from->declared.period_ns / self->from->tick_ns),
                       .steps = steps_of(from->steps)};
}

static plan_semaphore semaphore_of(const planner *self, const declared_semaphore *from)
{
    return (plan_semaphore){.kind = (int32_t)from->kind,
                            .initial = from->initial,
                            .limit = from->limit,
                            .is_fifo = from->is_fifo,
                            .has_ceiling = from->has_ceiling,
                            .ceiling = level(self, from->ceiling)};
}

// Between the tick and PendSV. The lowest bit of an NVIC priority never lets a handler preempt.
static int32_t nvic_priority(const scenario *from, int32_t own_level)
{
    int32_t above = 0;
    for (size_t index = 0; index < from->interrupts.count; index++)
        above += from->interrupts.items[index].declared.priority > own_level;
    return 2 * (above + 1);
}

static void plan_interrupts(planner *self)
{
    int32_t raises = 0;
    for (size_t index = 0; index < self->from->interrupts.count; index++) {
        const scenario_interrupt *from = &self->from->interrupts.items[index];
        ck_assert_uint_le((size_t)raises + from->at_count, PLAN_MAX_RAISES);
        self->made.interrupts[index] =
            (plan_interrupt){.nvic_priority = nvic_priority(self->from, from->declared.priority),
                             .forgets_yield = from->declared.forgets_yield,
                             .start_slot = slots(self, from->start_ns),
                             .period_slots = slots(self, from->period_ns),
                             .first_raise = raises,
                             .raise_count = (int32_t)from->at_count,
                             .steps = steps_of(from->steps)};
        for (size_t at = 0; at < from->at_count; at++)
            self->made.raise_slots[raises++] = slots(self, from->at_ns[at]);
    }
}

static int32_t count_within(size_t count, size_t most, const char *what)
{
    ck_assert_msg(count <= most, "the interpreter has room for %zu %s, not %zu", most, what, count);
    return (int32_t)count;
}

void planner_make(planner *self, const scenario *from, int64_t duration_ns)
{
    *self = (planner){.from = from, .slot_ns = find_slot_ns(from, duration_ns)};
    plan *made = &self->made;
    while (kernel_traits_at((size_t)made->kernel_index) != from->kernel)
        made->kernel_index++;
    made->protocol = (int32_t)from->protocol;
    made->slice_ticks = (int32_t)from->slice_ticks;
    made->tick_slots = count_within((size_t)(from->tick_ns / self->slot_ns),
                                    CORTEX_M_MAX_TICK_CYCLES / PLAN_SLOT_CYCLES, "slots in a tick");
    made->duration_slots = slots(self, duration_ns);
    made->task_count = count_within(from->tasks.count, PLAN_MAX_TASKS, "tasks");
    made->interrupt_count = count_within(from->interrupts.count, PLAN_MAX_INTERRUPTS, "interrupts");
    made->semaphore_count = count_within(from->semaphores.count, PLAN_MAX_SEMAPHORES, "semaphores");
    count_within(from->steps.count, PLAN_MAX_STEPS, "steps");
    plan_levels(self);
    plan_interrupts(self);
    for (size_t index = 0; index < from->tasks.count; index++)
        made->tasks[index] = task_of(self, &from->tasks.items[index]);
    for (size_t index = 0; index < from->semaphores.count; index++)
        made->semaphores[index] = semaphore_of(self, &from->semaphores.items[index].declared);
    for (size_t index = 0; index < from->steps.count; index++)
        made->steps[index] = step_of(self, &from->steps.items[index]);
}

event planner_translate(const planner *self, event from_target)
{
    event made = from_target;
    made.t_ns *= self->slot_ns;
    if ((made.kind == EVENT_BLOCK || made.kind == EVENT_SLEEP) && made.value != TIME_NEVER)
        made.value *= self->from->tick_ns;
    if (made.kind == EVENT_PRIORITY || made.kind == EVENT_BASE) {
        made.value = urgency(self, made.value + self->least_urgency);
        made.number = urgency(self, made.number + self->least_urgency);
    }
    return made;
}
