// How long lower-priority tasks can hold each task up.
#include "sim/tools/analyze/bounds.h"

#include <stdlib.h>

static const declared_semaphore *declared(const bounds *self, int32_t lock)
{
    return &self->plan->semaphores.items[lock].declared;
}

static bool is_mutex(const bounds *self, int32_t lock)
{
    return semaphore_kind_is_mutex(declared(self, lock)->kind);
}

static blocking_rule rule_of(const scenario *plan)
{
    if (!plan->kernel->has_protocols || plan->protocol == PROTOCOL_INHERIT)
        return plan->kernel->mutex_is_handed_over ? RULE_SUM_OF_TASKS : RULE_SMALLER_SUM;
    return plan->protocol == PROTOCOL_NONE ? RULE_NO_PROTOCOL : RULE_ONE_SECTION;
}

static int32_t find_ceiling(bounds *self, int32_t lock, int32_t most_urgent)
{
    const scenario *plan = self->plan;
    lock_demand *used = &self->needs.locks[lock];
    if (used->top_user == NONE)
        return INT32_MIN;
    int32_t ceiling = demand_task_urgency(plan, used->top_user);
    if (!is_mutex(self, lock))
        return ceiling;
    if (self->rule == RULE_ONE_SECTION && plan->protocol == PROTOCOL_NON_PREEMPTIVE)
        return most_urgent;
    if (!kernel_minds_ceilings(plan->kernel, plan->protocol) || !declared(self, lock)->has_ceiling)
        return ceiling;
    int32_t written = demand_urgency(plan, declared(self, lock)->ceiling);
    if (written < ceiling && self->rule == RULE_ONE_SECTION)
        obstacle_note(&used->misuse, OBSTACLE_LOW_CEILING, used->top_user, lock);
    return written > ceiling ? written : ceiling;
}

// Whoever waits for an outer lock waits for the inner ones that its holder asks for.
static void spread_reach(bounds *self)
{
    const lock_order *order = &self->needs.order;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t index = 0; index < order->edges.count; index++) {
            const lock_pair *pair = &order->edges.items[index].pair;
            if (self->locks[pair->wanted].reach < self->locks[pair->held].reach) {
                self->locks[pair->wanted].reach = self->locks[pair->held].reach;
                has_changed = true;
            }
        }
    }
}

static void blame_pair(bounds *self, const lock_pair *pair, int32_t lock)
{
    obstacle *misuse = &self->needs.locks[lock].misuse;
    if (misuse->kind == OBSTACLE_NONE)
        *misuse = (obstacle){OBSTACLE_DEADLOCK, pair->task, pair->held, pair->wanted};
}

// The ceiling protocols rule out deadlock, but only among mutexes.
static void blame_mixed_nesting(bounds *self)
{
    const lock_order *order = &self->needs.order;
    for (size_t index = 0; index < order->edges.count; index++) {
        const lock_pair *pair = &order->edges.items[index].pair;
        int32_t plain = is_mutex(self, pair->held) ? pair->wanted : pair->held;
        if (is_mutex(self, plain))
            continue;
        obstacle_note(&self->needs.locks[pair->held].misuse, OBSTACLE_NO_PROTOCOL, NONE, plain);
        obstacle_note(&self->needs.locks[pair->wanted].misuse, OBSTACLE_NO_PROTOCOL, NONE, plain);
    }
}

static void blame_cycles(bounds *self)
{
    index_list tokens = {0};
    for (size_t lock = 0; lock < self->plan->semaphores.count; lock++)
        ARRAY_PUSH(tokens, self->needs.locks[lock].misuse.kind
                               ? INT32_MAX
                               : declared(self, (int32_t)lock)->initial);
    lock_order *order = &self->needs.order;
    if (!lock_order_find_cycles(order, &tokens, self->plan->tasks.count))
        obstacle_note(&self->needs.everywhere, OBSTACLE_TOO_LARGE, NONE, NONE);
    for (size_t index = 0; index < order->cycles.count; index++) {
        const lock_cycle *cycle = &order->cycles.items[index];
        for (size_t link = 0; link < cycle->count; link++)
            blame_pair(self, &cycle->items[link], cycle->items[link].held);
    }
    free(tokens.items);
}

static void study_locks(bounds *self)
{
    const scenario *plan = self->plan;
    int32_t most_urgent = INT32_MIN;
    for (int32_t task = 0; (size_t)task < plan->tasks.count; task++)
        if (demand_task_urgency(plan, task) > most_urgent)
            most_urgent = demand_task_urgency(plan, task);
    for (int32_t lock = 0; (size_t)lock < plan->semaphores.count; lock++)
        self->locks[lock].ceiling = self->locks[lock].reach = find_ceiling(self, lock, most_urgent);
    spread_reach(self);
    if (self->rule == RULE_ONE_SECTION)
        blame_mixed_nesting(self);
    else
        blame_cycles(self);
}

static bool can_block(const bounds *self, const section *held, int32_t urgency)
{
    const lock_bound *lock = &self->locks[held->lock];
    return demand_task_urgency(self->plan, held->task) < urgency &&
           (self->rule == RULE_ONE_SECTION ? lock->ceiling : lock->reach) >= urgency;
}

// A kernel that does not work a priority out afresh gets it wrong when locks are nested, and
// switches late when a waiter has timed out.
static void check_kernel(const bounds *self, int32_t urgency, obstacle *why)
{
    const kernel_traits *kernel = self->plan->kernel;
    const lock_order *order = &self->needs.order;
    if (kernel->inheritance_chains && kernel->inheritance_recomputes)
        return;
    for (size_t index = 0; index < order->edges.count && !why->kind; index++) {
        const lock_pair *pair = &order->edges.items[index].pair;
        if (can_block(self, &(section){pair->task, pair->wanted, 0}, urgency))
            *why = (obstacle){OBSTACLE_KERNEL_NESTING, pair->task, pair->held, pair->wanted};
    }
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        int32_t taker = self->needs.locks[held->lock].timed_taker;
        if (taker != NONE && can_block(self, held, urgency))
            obstacle_note(why, OBSTACLE_KERNEL_TIMEOUT, taker, held->lock);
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

static obstacle find_obstacle(const bounds *self, int32_t task)
{
    int32_t urgency = demand_task_urgency(self->plan, task);
    obstacle why = self->needs.everywhere;
    if (!why.kind)
        why = self->needs.actors[task].suspends;
    for (size_t lock = 0; lock < self->plan->semaphores.count && !why.kind; lock++)
        if (self->locks[lock].reach >= urgency)
            why = self->needs.locks[lock].misuse;
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        if (!can_block(self, held, urgency))
            continue;
        if (self->rule == RULE_NO_PROTOCOL || !is_mutex(self, held->lock))
            blame_holder(self, held, &why);
        if (held->length_ns == TIME_NEVER)
            obstacle_note(&why, OBSTACLE_TOO_LARGE, held->task, held->lock);
    }
    check_kernel(self, urgency, &why);
    check_cooperative(self, urgency, &why);
    return why;
}

// Adds to `sum_ns` what it takes to raise `longest_ns` to the section's length.
static void raise_longest(int64_t *sum_ns, int64_t *longest_ns, const section *held)
{
    if (held->length_ns > *longest_ns) {
        *sum_ns = demand_sum_ns(*sum_ns, held->length_ns - *longest_ns);
        *longest_ns = held->length_ns;
    }
}

static void add_up_sections(const bounds *self, int32_t task, task_bound *bound)
{
    int64_t *of_task_ns = memory_zeroed(self->plan->tasks.count, sizeof(int64_t));
    int64_t *of_lock_ns = memory_zeroed(self->plan->semaphores.count, sizeof(int64_t));
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        if (!can_block(self, held, demand_task_urgency(self->plan, task)))
            continue;
        raise_longest(&bound->over_tasks_ns, &of_task_ns[held->task], held);
        raise_longest(&bound->over_locks_ns, &of_lock_ns[held->lock], held);
        if (held->length_ns > bound->longest.length_ns)
            bound->longest = *held;
    }
    free(of_task_ns);
    free(of_lock_ns);
}

static int64_t apply_rule(blocking_rule rule, const task_bound *bound)
{
    if (rule == RULE_ONE_SECTION)
        return bound->longest.length_ns;
    if (rule == RULE_SMALLER_SUM && bound->over_locks_ns < bound->over_tasks_ns)
        return bound->over_locks_ns;
    return bound->over_tasks_ns;
}

void bounds_compute_blocking(bounds *self)
{
    self->rule = rule_of(self->plan);
    study_locks(self);
    for (int32_t task = 0; (size_t)task < self->plan->tasks.count; task++) {
        task_bound *bound = &self->tasks[task];
        *bound = (task_bound){.blocking_ns = NONE,
                              .response_ns = NONE,
                              .why = find_obstacle(self, task),
                              .longest = {NONE, NONE, 0}};
        if (!bound->why.kind)
            add_up_sections(self, task, bound);
        if (bound->over_tasks_ns == TIME_NEVER || bound->over_locks_ns == TIME_NEVER)
            obstacle_note(&bound->why, OBSTACLE_TOO_LARGE, NONE, NONE);
        if (!bound->why.kind)
            bound->blocking_ns = apply_rule(self->rule, bound);
    }
}
