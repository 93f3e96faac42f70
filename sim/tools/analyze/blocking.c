// How long lower-priority tasks can hold each task up.
#include "sim/support/numbers.h"
#include "sim/tools/analyze/bounds.h"
#include "sim/tools/analyze/matching.h"

#include <stdlib.h>

static bool can_block(const bounds *self, const section *held, int32_t urgency)
{
    const lock_bound *lock = &self->locks[held->lock];
    return demand_task_urgency(self->plan, held->task) < urgency &&
           (self->rule == RULE_ONE_SECTION ? lock->ceiling : lock->reach) >= urgency;
}

static void lower_level(const bounds *self, task_bound *bound, int32_t holder, obstacle why)
{
    bound->level = demand_task_urgency(self->plan, holder);
    bound->lowered_by = why;
}

// A kernel that does not work a priority out afresh gets it wrong when locks are nested, and
// switches late when a waiter has timed out. The holder may then run at any priority from its own
// up, and for any part of its work. So it counts as ahead, and so does all that can preempt it.
static void allow_for_kernel(const bounds *self, task_bound *bound)
{
    const lock_order *order = &self->needs.order;
    for (size_t index = 0; index < order->edges.count; index++) {
        const lock_pair *pair = &order->edges.items[index].pair;
        if (can_block(self, &(section){pair->task, pair->wanted, 0}, bound->level))
            lower_level(self, bound, pair->task,
                        (obstacle){OBSTACLE_KERNEL_NESTING, pair->task, pair->held, pair->wanted});
    }
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        if (!can_block(self, held, bound->level))
            continue;
        int32_t taker = self->needs.locks[held->lock].timed_taker;
        int32_t kept = self->kept_locks[held->task];
        if (taker != NONE)
            lower_level(self, bound, held->task,
                        (obstacle){OBSTACLE_KERNEL_TIMEOUT, taker, held->lock, NONE});
        else if (kept != NONE)
            lower_level(self, bound, held->task,
                        (obstacle){OBSTACLE_KERNEL_NESTING, held->task, kept, held->lock});
    }
}

// A real kernel that works priorities out afresh can still miss the end of a boost: a waiter that
// has timed out, and is then raised through a lock of its own, is no longer seen as the cause.
static void allow_for_nested_timeouts(const bounds *self, task_bound *bound)
{
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        int32_t taker = self->needs.locks[held->lock].nested_timed_taker;
        if (taker != NONE && can_block(self, held, bound->level))
            lower_level(self, bound, held->task,
                        (obstacle){OBSTACLE_KERNEL_TIMEOUT, taker, held->lock, NONE});
    }
}

static void check_cooperative(const bounds *self, int32_t urgency, obstacle *why)
{
    for (int32_t other = 0; (size_t)other < self->plan->tasks.count; other++)
        if (self->plan->tasks.items[other].declared.is_cooperative &&
            demand_task_urgency(self->plan, other) < urgency)
            obstacle_note(why, OBSTACLE_COOPERATIVE, other, NONE);
}

// If any holder has a task between it and the waiter, the lowest-priority one has.
static void blame_holder(const bounds *self, const section *held, obstacle *why)
{
    if (why->kind == OBSTACLE_NO_PROTOCOL && why->actor != NONE &&
        demand_task_urgency(self->plan, held->task) < demand_task_urgency(self->plan, why->actor))
        why->kind = OBSTACLE_NONE;
    obstacle_note(why, OBSTACLE_NO_PROTOCOL, held->task, held->lock);
}

// What keeps the task's own jobs from ending, whatever the others do.
static obstacle find_own_obstacle(const bounds *self, int32_t task)
{
    const actor_demand *own = &self->needs.actors[task];
    obstacle why = pace_is_known(&self->paces.actors[task]) ? own->waits_in_job : own->waits;
    if (own->suspended.kind || own->killed.kind)
        return own->suspended.kind ? own->suspended : own->killed;
    return why;
}

static obstacle find_obstacle(const bounds *self, int32_t task, int32_t level)
{
    obstacle why = self->needs.everywhere;
    if (!why.kind && level <= self->needs.highest_set)
        why = self->needs.sets_priority;
    if (!why.kind)
        why = find_own_obstacle(self, task);
    for (size_t lock = 0; lock < self->plan->semaphores.count && !why.kind; lock++)
        if (self->locks[lock].reach >= level && self->needs.locks[lock].top_user != NONE)
            why = self->needs.locks[lock].misuse;
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        if (!can_block(self, held, level))
            continue;
        if (self->rule == RULE_NO_PROTOCOL ||
            !semaphore_kind_is_mutex(self->plan->semaphores.items[held->lock].declared.kind))
            blame_holder(self, held, &why);
        if (held->length_ns == TIME_NEVER)
            obstacle_note(&why, OBSTACLE_TOO_LARGE, held->task, held->lock);
    }
    check_cooperative(self, level, &why);
    return why;
}

// Masks and scheduler locks count as sections on one more lock, which every task needs.
static section_list find_sections(const bounds *self, int32_t level)
{
    section_list found = {0};
    for (size_t index = 0; index < self->needs.sections.count; index++)
        if (can_block(self, &self->needs.sections.items[index], level))
            ARRAY_PUSH(found, self->needs.sections.items[index]);
    for (int32_t other = 0; (size_t)other < self->plan->tasks.count; other++) {
        int64_t length_ns = self->needs.actors[other].masked_ns;
        if (length_ns != NONE && demand_task_urgency(self->plan, other) < level)
            ARRAY_PUSH(found, (section){other, (int32_t)self->plan->semaphores.count, length_ns});
    }
    return found;
}

// Adds to `sum_ns` what it takes to raise `longest_ns` to the section's length.
static void raise_longest(int64_t *sum_ns, int64_t *longest_ns, const section *held)
{
    if (held->length_ns > *longest_ns) {
        *sum_ns = capped_sum(*sum_ns, held->length_ns - *longest_ns);
        *longest_ns = held->length_ns;
    }
}

static void add_up_sections(const bounds *self, const section_list *sections, task_bound *bound)
{
    size_t locks = self->plan->semaphores.count;
    int64_t *of_task_ns = memory_zeroed(self->plan->tasks.count, sizeof(int64_t));
    int64_t *of_lock_ns = memory_zeroed(locks + 1, sizeof(int64_t));
    for (size_t index = 0; index < sections->count; index++) {
        const section *held = &sections->items[index];
        raise_longest(&bound->over_tasks_ns, &of_task_ns[held->task], held);
        raise_longest(&bound->over_locks_ns, &of_lock_ns[held->lock], held);
        section *longest = (size_t)held->lock == locks ? &bound->longest_masked : &bound->longest;
        if (longest->task == NONE || held->length_ns > longest->length_ns)
            *longest = *held;
    }
    free(of_task_ns);
    free(of_lock_ns);
}

// Under `ceiling` a holder is not raised at once, so another task can preempt it and then mask.
static int64_t apply_rule(const bounds *self, const task_bound *bound)
{
    int64_t lock_ns = bound->longest.length_ns, masked_ns = bound->longest_masked.length_ns;
    if (self->rule == RULE_ONE_SECTION && self->plan->protocol == PROTOCOL_CEILING)
        return int64_min(lock_ns + masked_ns, bound->over_tasks_ns);
    if (self->rule == RULE_ONE_SECTION)
        return int64_max(lock_ns, masked_ns);
    if (self->rule == RULE_SUM_OF_TASKS)
        return bound->over_tasks_ns;
    return int64_min(bound->over_locks_ns, bound->over_tasks_ns);
}

static int64_t late_switch_ns(const bounds *self, int32_t task)
{
    int64_t ticks = self->needs.actors[task].is_woken_late;
    for (int32_t other = 0; (size_t)other < self->plan->tasks.count; other++)
        if (demand_task_urgency(self->plan, other) < self->tasks[task].level)
            ticks += self->needs.actors[other].wakes_late;
    return capped_product(ticks, self->plan->tick_ns);
}

static void bound_sections(const bounds *self, int32_t task, task_bound *bound)
{
    const scenario *plan = self->plan;
    section_list sections = find_sections(self, bound->level);
    add_up_sections(self, &sections, bound);
    bound->late_switch_ns = late_switch_ns(self, task);
    if (capped_sum(bound->over_tasks_ns, bound->late_switch_ns) == TIME_NEVER ||
        bound->over_locks_ns == TIME_NEVER)
        obstacle_note(&bound->why, OBSTACLE_TOO_LARGE, NONE, NONE);
    else
        bound->blocking_ns = bound->below_ns = apply_rule(self, bound) + bound->late_switch_ns;
    if (!bound->why.kind && self->rule == RULE_SMALLER_SUM && !bound->lowered_by.kind) {
        int64_t sum_ns =
            matching_heaviest_ns(&sections, plan->tasks.count, plan->semaphores.count + 1);
        bound->exact_blocking_ns = sum_ns == NONE ? NONE : sum_ns + bound->late_switch_ns;
    }
    free(sections.items);
}

// A lower-priority task can run while the release is overdue.
static void add_lateness(const bounds *self, int32_t task, task_bound *bound)
{
    for (int32_t other = 0; (size_t)other < self->plan->tasks.count; other++)
        if (demand_task_urgency(self->plan, other) < demand_task_urgency(self->plan, task))
            bound->overdue_ns = self->paces.actors[task].lateness_ns;
    bound->blocking_ns += bound->overdue_ns;
    if (bound->exact_blocking_ns != NONE)
        bound->exact_blocking_ns += bound->overdue_ns;
}

void bounds_compute_blocking(bounds *self, int32_t task)
{
    const kernel_traits *kernel = self->plan->kernel;
    task_bound *bound = &self->tasks[task];
    *bound = (task_bound){.blocking_ns = NONE,
                          .response_ns = NONE,
                          .exact_blocking_ns = NONE,
                          .below_ns = NONE,
                          .lock_wait_ns = NONE,
                          .level = demand_task_urgency(self->plan, task),
                          .longest = {NONE, NONE, 0},
                          .longest_masked = {NONE, NONE, 0}};
    int32_t level = 0;
    do {
        level = bound->level;
        bound->why = find_obstacle(self, task, level);
        if (!bound->why.kind && !(kernel->inheritance_chains && kernel->inheritance_recomputes))
            allow_for_kernel(self, bound);
        else if (!bound->why.kind && !kernel->has_protocols)
            allow_for_nested_timeouts(self, bound);
    } while (bound->level < level);
    if (self->paces.actors[task].lateness_ns == TIME_NEVER)
        obstacle_note(&bound->why, OBSTACLE_LOST_TICKS, task, NONE);
    if (!bound->why.kind)
        bound_sections(self, task, bound);
    if (!bound->why.kind)
        add_lateness(self, task, bound);
}
