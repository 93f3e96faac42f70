#include "sim/tools/analyze/demand.h"

#include "sim/support/numbers.h"

#include <stdlib.h>

enum {
    UNROLL_BUDGET = 100000 // steps walked again, in loops that change which locks are held
};

typedef struct {
    int32_t lock, depth;
    int64_t serial; // tells one hold from the next on the same lock
    int64_t length_ns;
} open_section;

// The worst of all the paths to one point in a job.
typedef struct {
    int64_t work_ns;
    int32_t last_gives;
    bool ends_with_calls;
    bool has_left_section; // since its last work
    size_t depth;
    open_section open[LOCK_ORDER_DEPTH];
} path;

typedef struct {
    const scenario *plan;
    demand *out;
    int32_t actor;
    size_t *section_of; // for each lock, one past the index of its latest section
    int64_t serial, unrolled;
    int unrolling;
    int masks, scheduler_locks; // the sections around the step
    const step *main_loop;
    const bool *can_time_out; // NULL if every timeout can
} walker;

static void walk_list(walker *self, step_list steps, path *at);

static const declared_semaphore *declared(const walker *self, int32_t semaphore)
{
    return &self->plan->semaphores.items[semaphore].declared;
}

static bool is_handler(const walker *self)
{
    return (size_t)self->actor >= self->plan->tasks.count;
}

static actor_demand *own(const walker *self)
{
    return &self->out->actors[self->actor];
}

static void blame(walker *self, obstacle_kind kind, int32_t lock)
{
    obstacle_note(&self->out->locks[lock].misuse, kind, self->actor, lock);
}

static void blame_open(walker *self, obstacle_kind kind, const path *at)
{
    for (size_t index = 0; index < at->depth; index++)
        blame(self, kind, at->open[index].lock);
}

static void note_section(walker *self, int32_t lock, int64_t length_ns)
{
    demand *out = self->out;
    size_t *known = &self->section_of[lock];
    if (!*known || out->sections.items[*known - 1].task != self->actor) {
        ARRAY_PUSH(out->sections, (section){self->actor, lock, 0});
        *known = out->sections.count;
    }
    section *longest = &out->sections.items[*known - 1];
    longest->length_ns = int64_max(longest->length_ns, length_ns);
}

static void add_work(path *at, int64_t work_ns)
{
    at->work_ns = capped_sum(at->work_ns, work_ns);
    for (size_t index = 0; index < at->depth; index++)
        at->open[index].length_ns = capped_sum(at->open[index].length_ns, work_ns);
}

static open_section *find_open(path *at, int32_t lock)
{
    for (size_t index = 0; index < at->depth; index++)
        if (at->open[index].lock == lock)
            return &at->open[index];
    return NULL;
}

static bool is_trusted(const walker *self, const step *take)
{
    return take->amount > 0 && !self->masks && !self->scheduler_locks && self->can_time_out &&
           !self->can_time_out[take - self->plan->steps.items];
}

static void note_taker(walker *self, const step *take, const path *at)
{
    lock_demand *lock = &self->out->locks[take->target];
    if (lock->top_user == NONE || demand_task_urgency(self->plan, self->actor) >
                                      demand_task_urgency(self->plan, lock->top_user))
        lock->top_user = self->actor;
    if (is_trusted(self, take)) {
        ARRAY_PUSH(self->out->trusted_takes, (int32_t)(take - self->plan->steps.items));
        own(self)->has_trusted_take = true;
    } else if (take->amount > 0) {
        lock->timed_taker = self->actor;
        if (at->depth)
            lock->nested_timed_taker = self->actor;
    }
    int32_t held[LOCK_ORDER_DEPTH];
    for (size_t index = 0; index < at->depth; index++)
        held[index] = at->open[index].lock;
    lock_order_note(&self->out->order, self->actor, held, at->depth, take->target, 0);
    note_section(self, take->target, 0);
}

static void acquire(walker *self, const step *take, path *at)
{
    semaphore_kind kind = declared(self, take->target)->kind;
    open_section *open = find_open(at, take->target);
    note_taker(self, take, at);
    if (open) {
        open->depth++;
        if (kind != SEMAPHORE_RECURSIVE_MUTEX &&
            !(kind == SEMAPHORE_MUTEX && self->plan->kernel->plain_mutex_nests))
            blame(self, OBSTACLE_DEADLOCK, take->target);
    } else if (at->depth == LOCK_ORDER_DEPTH) {
        obstacle_note(&self->out->everywhere, OBSTACLE_TOO_LARGE, self->actor, take->target);
    } else {
        at->open[at->depth++] = (open_section){take->target, 1, self->serial++, 0};
    }
}

static void release(walker *self, int32_t lock, path *at)
{
    open_section *open = find_open(at, lock);
    if (!open) {
        blame(self, OBSTACLE_NOT_NESTED, lock);
        return;
    }
    if (--open->depth > 0)
        return;
    note_section(self, lock, open->length_ns);
    if (open != &at->open[at->depth - 1])
        blame_open(self, OBSTACLE_NOT_NESTED, at);
    for (at->depth--; open < &at->open[at->depth]; open++)
        open[0] = open[1];
}

static bool holds_the_same(const path *first, const path *second, bool same_holds)
{
    for (size_t index = 0; index < first->depth && index < second->depth; index++) {
        const open_section *one = &first->open[index], *other = &second->open[index];
        if (one->lock != other->lock || one->depth != other->depth ||
            (same_holds && one->serial != other->serial))
            return false;
    }
    return first->depth == second->depth;
}

static void merge(walker *self, path *at, const path *other)
{
    at->work_ns = int64_max(at->work_ns, other->work_ns);
    at->last_gives = (int32_t)int64_max(at->last_gives, other->last_gives);
    at->ends_with_calls |= other->ends_with_calls;
    at->has_left_section |= other->has_left_section;
    if (!holds_the_same(at, other, false)) {
        blame_open(self, OBSTACLE_NOT_NESTED, at);
        blame_open(self, OBSTACLE_NOT_NESTED, other);
        return;
    }
    for (size_t index = 0; index < at->depth; index++) {
        open_section *open = &at->open[index];
        open->length_ns = int64_max(open->length_ns, other->open[index].length_ns);
        open->serial = int64_max(open->serial, other->open[index].serial);
    }
}

// Most kernels end the run with a fault if the call does wait.
static void check_sections(walker *self, const step *call)
{
    const kernel_traits *kernel = self->plan->kernel;
    bool is_take = call->kind == STEP_TAKE;
    bool is_refused = !is_take || call->amount != 0 ||
                      (self->scheduler_locks && kernel->lock_forbids_mutexes &&
                       semaphore_kind_is_mutex(declared(self, call->target)->kind));
    if (!self->masks && !self->scheduler_locks)
        return;
    own(self)->sleeps_in_section |= call->kind == STEP_SLEEP;
    if (is_refused && !kernel->waits_in_sections)
        obstacle_note(&self->out->everywhere, OBSTACLE_WAIT_IN_SECTION, self->actor, NONE);
}

static void note_wait(walker *self, const step *call, const path *at)
{
    actor_demand *needs = own(self);
    obstacle_kind kind = call->kind == STEP_SLEEP ? OBSTACLE_SLEEPS : OBSTACLE_SIGNAL;
    int32_t signal = call->kind == STEP_TAKE ? call->target : NONE;
    obstacle_note(&needs->waits, kind, self->actor, signal);
    if (!self->main_loop || !step_is_wait(self->plan, call))
        obstacle_note(&needs->waits_in_job, kind, self->actor, signal);
    needs->longest_wait_ns = int64_max(needs->longest_wait_ns, step_wait_ns(self->plan, call));
    check_sections(self, call);
    blame_open(self, OBSTACLE_HOLDER_WAITS, at);
}

static void walk_take(walker *self, const step *take, path *at)
{
    path failed = *at;
    check_sections(self, take);
    bool is_lock = declared(self, take->target)->is_lock;
    bool is_section = is_lock && !is_handler(self) && declared(self, take->target)->initial > 0;
    if (is_lock && !is_section)
        blame(self, OBSTACLE_NOT_NESTED, take->target);
    if (is_lock && !is_section && self->main_loop) // no wait ends a job while it holds that
        obstacle_note(&own(self)->waits_in_job, OBSTACLE_NOT_NESTED, self->actor, take->target);
    if (is_section)
        acquire(self, take, at);
    else if (take->amount != 0)
        note_wait(self, take, at);
    walk_list(self, take->body, at);
    // Only a reset or a delete fails an endless wait, and on a lock they are a misuse already.
    if (is_section && (take->amount == STEP_FOREVER || is_trusted(self, take)))
        return;
    walk_list(self, take->otherwise, &failed);
    merge(self, at, &failed);
}

// Returns false if the body changed the locks held, so that the next round may differ.
static bool walk_round(walker *self, const step *loop, int64_t rounds_left, path *at)
{
    path before = *at;
    at->work_ns = 0;
    walk_list(self, loop->body, at);
    int64_t round_ns = at->work_ns;
    if (loop == self->main_loop)
        own(self)->work_ns = round_ns;
    at->work_ns = capped_sum(before.work_ns, round_ns);
    if (!holds_the_same(at, &before, true))
        return false;
    add_work(at, capped_product(rounds_left, round_ns));
    if (rounds_left && at->last_gives > before.last_gives)
        at->last_gives++;
    return true;
}

static void walk_repeat(walker *self, const step *loop, path *at)
{
    if (loop == self->main_loop)
        own(self)->setup_ns = at->work_ns;
    at->ends_with_calls |= !loop->amount || !loop->body.count;
    int64_t left = loop->amount == STEP_FOREVER ? TIME_NEVER : loop->amount;
    if (left > 0 && !walk_round(self, loop, --left, at)) {
        self->unrolling++;
        while (left > 0 && self->unrolled++ < UNROLL_BUDGET)
            left = walk_round(self, loop, left - 1, at) ? 0 : left - 1;
        self->unrolling--;
        if (left > 0)
            obstacle_note(&self->out->everywhere, OBSTACLE_TOO_LARGE, self->actor, NONE);
    }
    if (loop->amount == STEP_FOREVER)
        add_work(at, TIME_NEVER);
}

static void walk_either(walker *self, const step *either, path *at)
{
    const step *branches = &self->plan->steps.items[either->body.first];
    path before = *at;
    walk_list(self, branches[0].body, at);
    for (int32_t index = 1; index < either->body.count; index++) {
        path other = before;
        walk_list(self, branches[index].body, &other);
        merge(self, at, &other);
    }
}

// Like a give, its end belongs to the work before it. What it held back comes before the next step.
static void walk_section(walker *self, const step *masked, path *at)
{
    int *depth = masked->kind == STEP_CRITICAL ? &self->masks : &self->scheduler_locks;
    path before = *at;
    ++*depth;
    at->work_ns = 0;
    walk_list(self, masked->body, at);
    own(self)->masked_ns = int64_max(own(self)->masked_ns, at->work_ns);
    at->work_ns = capped_sum(before.work_ns, at->work_ns);
    --*depth;
    if (!holds_the_same(at, &before, true)) {
        blame_open(self, OBSTACLE_NOT_NESTED, at);
        blame_open(self, OBSTACLE_NOT_NESTED, &before);
    }
    at->last_gives++;
    at->ends_with_calls |= at->has_left_section;
    at->has_left_section = true;
}

static void walk_call(walker *self, const step *call, path *at)
{
    at->ends_with_calls = true;
    if (call->kind == STEP_TAKE)
        walk_take(self, call, at);
    else if (step_is_wait(self->plan, call))
        note_wait(self, call, at);
    else if (call->kind == STEP_YIELD)
        blame_open(self, OBSTACLE_HOLDER_WAITS, at);
    else if (call->kind == STEP_KILL && call->target == self->actor)
        blame_open(self, OBSTACLE_NOT_NESTED, at);
    else if (step_is_section(call->kind))
        walk_section(self, call, at);
    else if (step_uses_semaphore(call->kind) && declared(self, call->target)->is_lock)
        blame(self, OBSTACLE_NOT_NESTED, call->target);
}

static bool can_wake(step_kind kind)
{
    return kind == STEP_GIVE || kind == STEP_RESET || kind == STEP_RESUME ||
           kind == STEP_SET_PRIORITY;
}

static void walk_list(walker *self, step_list steps, path *at)
{
    self->unrolled += self->unrolling ? steps.count : 0;
    for (int32_t index = 0; index < steps.count; index++) {
        const step *next = &self->plan->steps.items[steps.first + index];
        if (self->masks && self->plan->kernel->defers_masked_wake && can_wake(next->kind))
            own(self)->wakes_late = !is_handler(self);
        if (next->kind == STEP_WORK && next->amount > 0) {
            add_work(at, next->amount);
            at->last_gives = 0;
            at->has_left_section = false;
            at->ends_with_calls = next->spread_ns == next->amount; // it may be no work at all
        } else if (next->kind == STEP_GIVE) {
            at->last_gives++;
            at->ends_with_calls |= at->has_left_section;
            if (declared(self, next->target)->is_lock)
                release(self, next->target, at);
        } else if (next->kind == STEP_REPEAT) {
            walk_repeat(self, next, at);
        } else if (next->kind == STEP_EITHER) {
            walk_either(self, next, at);
        } else {
            walk_call(self, next, at);
        }
    }
}

static void walk_actor(walker *self, step_list steps)
{
    path at = {.ends_with_calls = true};
    own(self)->masked_ns = NONE;
    self->main_loop = paths_main_loop(self->plan, self->actor);
    own(self)->lost_ns = paths_lost_ticks_ns(self->plan, self->actor);
    walk_list(self, steps, &at);
    blame_open(self, OBSTACLE_NOT_NESTED, &at);
    for (size_t index = 0; index < at.depth; index++)
        note_section(self, at.open[index].lock, TIME_NEVER);
    actor_demand *needs = &self->out->actors[self->actor++];
    if (!self->main_loop)
        needs->work_ns = at.work_ns;
    needs->last_gives = at.last_gives;
    needs->ends_with_calls = at.ends_with_calls;
}

void demand_read(demand *out, const scenario *plan)
{
    demand_read_trusting(out, plan, NULL);
}

void demand_read_trusting(demand *out, const scenario *plan, const bool *can_time_out)
{
    size_t semaphores = plan->semaphores.count;
    *out =
        (demand){.actors = memory_zeroed((size_t)scenario_actor_count(plan), sizeof(actor_demand)),
                 .locks = memory_zeroed(semaphores, sizeof(lock_demand))};
    for (size_t index = 0; index < semaphores; index++)
        out->locks[index] =
            (lock_demand){.top_user = NONE, .timed_taker = NONE, .nested_timed_taker = NONE};
    walker self = {.plan = plan,
                   .out = out,
                   .can_time_out = can_time_out,
                   .section_of = memory_zeroed(semaphores, sizeof(size_t))};
    for (size_t index = 0; index < plan->tasks.count; index++)
        walk_actor(&self, plan->tasks.items[index].steps);
    for (size_t index = 0; index < plan->interrupts.count; index++)
        walk_actor(&self, plan->interrupts.items[index].steps);
    free(self.section_of);
}

void demand_free(demand *self)
{
    free(self->actors);
    free(self->locks);
    free(self->sections.items);
    free(self->trusted_takes.items);
    lock_order_free(&self->order);
}
