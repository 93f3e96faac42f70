#include "sim/tools/explore/outline.h"

#include "sim/support/numbers.h"

typedef struct {
    const scenario *plan;
    int64_t scale;
    outline *found;
    lock_window open; // to_ns is the present
    bool is_open;
    bool has_slept; // since the last take or give of a lock
    int32_t held[OUTLINE_MOST_WINDOWS];
    size_t held_count;
    lock_order *order; // may be NULL
} walker;

int64_t outline_sum_ns(int64_t first_ns, int64_t second_ns)
{
    return int64_min(first_ns + second_ns, TIME_LIMIT_NS);
}

static int64_t product_ns(int64_t time_ns, int64_t times)
{
    return times > 0 && time_ns > TIME_LIMIT_NS / times ? TIME_LIMIT_NS : time_ns * times;
}

static int64_t wait_ns(const scenario *plan, int64_t ticks)
{
    return ticks > 0 ? product_ns(plan->tick_ns, ticks + plan->kernel->extra_wait_ticks) : 0;
}

static void close_window(walker *self, bool ends_in_take)
{
    outline *found = self->found;
    self->open.ends_in_take = ends_in_take;
    if (self->is_open && self->open.to_ns > self->open.from_ns &&
        found->window_count < OUTLINE_MOST_WINDOWS)
        found->windows[found->window_count++] = self->open;
    self->is_open = false;
}

static void pass_nested_take(walker *self, const step *take)
{
    outline *found = self->found;
    found->nests_locks = true;
    if (take->amount != STEP_FOREVER)
        return;
    if (self->order)
        lock_order_note(self->order, take->actor, self->held, self->held_count, take->target, 0);
    bool has_window = self->is_open && self->open.to_ns > self->open.from_ns;
    if (has_window || self->has_slept || found->gap_count == COUNT_OF(found->gaps))
        return;
    found->gaps[found->gap_count++] = (lock_gap){(int32_t)(take - self->plan->steps.items)};
}

static void let_go(walker *self, int32_t lock)
{
    size_t at = self->held_count;
    while (at > 0 && self->held[at - 1] != lock)
        at--;
    if (at == 0)
        return;
    for (; at < self->held_count; at++)
        self->held[at - 1] = self->held[at];
    self->held_count--;
}

static void pass_lock(walker *self, const step *call)
{
    if (!self->plan->semaphores.items[call->target].declared.is_lock)
        return;
    bool is_take = call->kind == STEP_TAKE;
    if (is_take && self->held_count > 0)
        pass_nested_take(self, call);
    close_window(self, is_take);
    if (!is_take)
        let_go(self, call->target);
    else if (self->held_count < COUNT_OF(self->held))
        self->held[self->held_count++] = call->target;
    self->has_slept = false;
    self->open.from_ns = self->open.to_ns;
    self->is_open = is_take;
}

// Anyone can get in while the task sleeps, so a window with a sleep in it needs no aiming at.
static int64_t pass_sleep(walker *self, int64_t ticks)
{
    int64_t sleep_ns = wait_ns(self->plan, ticks);
    int64_t whole_ns = self->open.to_ns - self->open.to_ns % self->plan->tick_ns;
    int64_t base_ns = outline_sum_ns(outline_sum_ns(self->open.base_ns, whole_ns), sleep_ns);
    self->open = (lock_window){.base_ns = base_ns};
    self->is_open = false;
    self->has_slept = true;
    return sleep_ns;
}

static int64_t walk(walker *self, step_list steps);

static int64_t pass_take(walker *self, const step *take)
{
    walker failed = *self;
    failed.is_open = false;
    pass_lock(self, take);
    int64_t then_ns = walk(self, take->body);
    int64_t else_ns = walk(&failed, take->otherwise);
    return outline_sum_ns(wait_ns(self->plan, take->amount), int64_max(then_ns, else_ns));
}

static int64_t pass_repeat(walker *self, const step *loop)
{
    int64_t base_ns = self->open.base_ns;
    int64_t once_ns = walk(self, loop->body);
    int64_t rest_ns = loop->amount > 1 ? product_ns(once_ns, loop->amount - 1) : 0;
    if (self->open.base_ns == base_ns)
        self->open.to_ns = outline_sum_ns(self->open.to_ns, rest_ns);
    else
        self->open.base_ns =
            outline_sum_ns(self->open.base_ns, rest_ns - rest_ns % self->plan->tick_ns);
    return outline_sum_ns(once_ns, rest_ns);
}

static bool is_a_race(const step *call)
{
    return call->kind == STEP_RESET || call->kind == STEP_SUSPEND ||
           (call->kind == STEP_TAKE && call->otherwise.count > 0);
}

// Every branch adds its windows, and the walk goes on from the end of the first.
static int64_t pass_either(walker *self, step_list branches)
{
    const walker before = *self;
    int64_t longest_ns = 0;
    for (int32_t i = branches.count; i-- > 0;) {
        *self = before;
        longest_ns =
            int64_max(longest_ns, walk(self, self->plan->steps.items[branches.first + i].body));
    }
    return longest_ns;
}

// It holds others up as a lock does.
static int64_t pass_section(walker *self, const step *section)
{
    lock_window window = {.base_ns = self->open.base_ns, .from_ns = self->open.to_ns};
    int64_t length_ns = walk(self, section->body);
    window.to_ns = outline_sum_ns(window.from_ns, length_ns);
    if (length_ns > 0 && self->found->window_count < OUTLINE_MOST_WINDOWS)
        self->found->windows[self->found->window_count++] = window;
    return length_ns;
}

static int64_t pass_step(walker *self, int32_t index)
{
    const step *next = &self->plan->steps.items[index];
    self->found->can_be_overtaken |= self->open.to_ns > 0 && is_a_race(next);
    switch (next->kind) {
    case STEP_WORK: {
        int64_t work_ns = space_scale_ns(next->amount, self->scale);
        self->open.to_ns = outline_sum_ns(self->open.to_ns, work_ns);
        self->open.last_work = index;
        return work_ns;
    }
    case STEP_SLEEP:
        return pass_sleep(self, next->amount);
    case STEP_TAKE:
        return pass_take(self, next);
    case STEP_GIVE:
        pass_lock(self, next);
        return 0;
    case STEP_REPEAT:
        return pass_repeat(self, next);
    case STEP_EITHER:
        return pass_either(self, next->body);
    case STEP_CRITICAL:
    case STEP_LOCK_SCHEDULER:
        return pass_section(self, next);
    default:
        return 0;
    }
}

// Returns how long the steps take.
static int64_t walk(walker *self, step_list steps)
{
    int64_t length_ns = 0;
    for (int32_t i = 0; i < steps.count; i++)
        length_ns = outline_sum_ns(length_ns, pass_step(self, steps.first + i));
    return length_ns;
}

void outline_of(const scenario *plan, int32_t actor, int64_t scale, outline *found)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    walker self = {.plan = plan, .scale = scale, .found = found};
    *found = (outline){0};
    found->length_ns = walk(&self, interrupt ? interrupt->steps : plan->tasks.items[actor].steps);
    close_window(&self, false);
}

void outline_note_lock_order(const scenario *plan, int32_t task, lock_order *order)
{
    outline unused = {0};
    walker self = {.plan = plan, .scale = SCALE_WHOLE, .found = &unused, .order = order};
    walk(&self, plan->tasks.items[task].steps);
}
