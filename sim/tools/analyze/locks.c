// The ceiling of each lock, whom it can hold up, and whether it can deadlock.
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

static void find_kept_locks(bounds *self)
{
    for (size_t task = 0; task < self->plan->tasks.count; task++)
        self->kept_locks[task] = NONE;
    for (size_t index = 0; index < self->needs.sections.count; index++) {
        const section *held = &self->needs.sections.items[index];
        if (self->needs.locks[held->lock].misuse.kind)
            self->kept_locks[held->task] = held->lock;
    }
}

void bounds_study_locks(bounds *self)
{
    const scenario *plan = self->plan;
    self->rule = rule_of(plan);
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
    find_kept_locks(self);
}
