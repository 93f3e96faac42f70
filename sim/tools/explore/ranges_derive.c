#include "sim/tools/explore/ranges.h"

#include "sim/support/numbers.h"
#include "sim/tools/explore/gaps.h"
#include "sim/tools/explore/listener.h"

#include <stdlib.h>

#define LEAST_SCALE (SCALE_WHOLE / 2)

enum {
    MOST_ARRIVALS = 200, // in the regular range of one interrupt
    MOST_SCALES = 50,
    MOST_EXTRAS = 8,
    MOST_PROBES = 32,
};

typedef struct {
    space *grid;
    const scenario *plan;
    int32_t tasks, actors;
    outline *outlines;
    size_t probes, gaps;
} deriver;

static int64_t width_ns(const lock_window *window)
{
    return window->to_ns - window->from_ns;
}

static int64_t period_ns(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    return interrupt ? interrupt->period_ns : scenario_actor(plan, actor)->period_ns;
}

// The same moment in an actor's first period, if it has one.
static int64_t phase_ns(const scenario *plan, int32_t actor, int64_t time_ns)
{
    int64_t period = period_ns(plan, actor);
    return period > 0 ? time_ns % period : time_ns;
}

static int64_t busy_ns(const deriver *self, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(self->plan, actor);
    const outline *of = &self->outlines[actor];
    int64_t length_ns = of->length_ns;
    for (size_t i = 0; !interrupt && i < of->gap_count; i++)
        length_ns = outline_sum_ns(length_ns, self->plan->tick_ns);
    if (!interrupt || interrupt->at_count == 0)
        return length_ns;
    return outline_sum_ns(length_ns,
                          interrupt->at_ns[interrupt->at_count - 1] - interrupt->at_ns[0]);
}

// Late enough to begin at any moment of what the others do, but inside its own period and the run.
static int64_t latest_start_ns(const deriver *self, int32_t actor, int64_t earliest_ns)
{
    const scenario *plan = self->plan;
    int64_t others_ns = 0;
    int64_t longest_period_ns = 0;
    for (int32_t other = 0; other < self->actors; other++) {
        if (other != actor) {
            others_ns = outline_sum_ns(others_ns, busy_ns(self, other));
            longest_period_ns = int64_max(longest_period_ns, period_ns(plan, other));
        }
    }
    int64_t latest_ns =
        int64_max(outline_sum_ns(others_ns, plan->tick_ns - 1), longest_period_ns - 1);
    if (period_ns(plan, actor) > 0)
        latest_ns = int64_min(latest_ns, period_ns(plan, actor) - 1);
    latest_ns = int64_min(outline_sum_ns(earliest_ns, latest_ns),
                          plan->duration_is_default ? TIME_NEVER : plan->duration_ns - 1);
    return int64_max(earliest_ns, int64_min(latest_ns, TIME_LIMIT_NS - busy_ns(self, actor)));
}

// Late enough, too, to meet the others where the file has them, so that one move will do.
static int64_t furthest_start_ns(const deriver *self, int32_t actor, int64_t earliest_ns,
                                 int64_t latest_ns)
{
    const scenario *plan = self->plan;
    int64_t last_start_ns = 0;
    for (int32_t other = 0; other < self->actors; other++)
        last_start_ns = int64_max(last_start_ns, axis_make(plan, AXIS_START, other, NONE).original);
    int64_t furthest_ns = outline_sum_ns(last_start_ns, latest_ns);
    if (period_ns(plan, actor) > 0)
        furthest_ns = int64_min(furthest_ns, earliest_ns + period_ns(plan, actor) - 1);
    if (!plan->duration_is_default)
        furthest_ns = int64_min(furthest_ns, plan->duration_ns - 1 - busy_ns(self, actor));
    return int64_max(latest_ns, int64_min(furthest_ns, TIME_LIMIT_NS - busy_ns(self, actor)));
}

static int64_t middle_ns(const lock_window *window)
{
    return outline_sum_ns(window->base_ns, window->from_ns + width_ns(window) / 2);
}

// An interrupt can come at any time, so it can be aimed straight at a window that its steps miss.
static void set_arrivals(const deriver *self, axis *along, int64_t earliest_ns, int64_t latest_ns)
{
    int64_t span_ns = latest_ns - earliest_ns;
    int64_t stride_ns = space_round_stride(int64_min(self->plan->tick_ns / 2, span_ns / 8));
    if (span_ns / stride_ns > MOST_ARRIVALS)
        stride_ns = space_round_stride(span_ns / MOST_ARRIVALS * 5 / 2);
    axis_set_range(along, earliest_ns, latest_ns, stride_ns);

    for (int32_t task = 0; task < self->tasks; task++) {
        const outline *of = &self->outlines[task];
        for (size_t i = 0; i < of->window_count && along->extras.count < MOST_EXTRAS; i++) {
            int64_t aim_ns = phase_ns(self->plan, along->actor, middle_ns(&of->windows[i]));
            if (width_ns(&of->windows[i]) <= stride_ns && aim_ns >= earliest_ns &&
                aim_ns <= latest_ns)
                axis_include(along, aim_ns);
        }
    }
}

static void keep_axis(deriver *self, axis *along)
{
    axis_include(along, along->original);
    if (along->count > 1)
        ARRAY_PUSH(self->grid->axes, *along);
    else
        free(along->extras.items);
}

static void vary_start(deriver *self, int32_t actor)
{
    if (listener_signal(self->plan, actor) != NONE)
        return;
    axis along = axis_make(self->plan, AXIS_START, actor, NONE);
    int64_t earliest_ns = listener_ready_ns(self->plan, actor, along.original);
    int64_t latest_ns = latest_start_ns(self, actor, earliest_ns);
    if (actor < self->tasks)
        axis_set_range(&along, earliest_ns, latest_ns, self->plan->tick_ns);
    else
        set_arrivals(self, &along, earliest_ns, latest_ns);
    axis_open(&along, furthest_start_ns(self, actor, earliest_ns, latest_ns),
              actor < self->tasks ? self->plan->tick_ns : 1);
    along.period_ns = period_ns(self->plan, actor);
    keep_axis(self, &along);
}

static bool can_preempt(const scenario *plan, int32_t other, int32_t task)
{
    int32_t lead = scenario_actor(plan, other)->priority - scenario_actor(plan, task)->priority;
    return other != task && (scenario_interrupt_of(plan, other) ||
                             (plan->smallest_is_urgent ? lead <= 0 : lead >= 0));
}

static bool can_meet(const deriver *self, int32_t task, bool must_nest_locks)
{
    for (int32_t other = 0; other < self->tasks; other++)
        if (can_preempt(self->plan, other, task) &&
            (!must_nest_locks || self->outlines[other].nests_locks))
            return true;
    return false;
}

static bool holds_a_tick(const lock_window *window, int64_t tick_ns)
{
    return (window->from_ns / tick_ns + 1) * tick_ns < window->to_ns;
}

static int64_t scale_of(int64_t part_ns, int64_t whole_ns)
{
    return (int64_t)((double)part_ns / (double)whole_ns * (double)SCALE_WHOLE);
}

// The roundest scale, up to 100%, that puts a tick early in the window; 100% if there is none.
static int64_t aimed_scale(const lock_window *window, int64_t tick_ns)
{
    int64_t tick_before_ns = window->from_ns - window->from_ns % tick_ns;
    if (holds_a_tick(window, tick_ns) || tick_before_ns == 0)
        return SCALE_WHOLE;
    int64_t below = scale_of(tick_before_ns, window->from_ns) - 1;
    int64_t above = scale_of(tick_before_ns, window->from_ns + (width_ns(window) + 1) / 2);
    int64_t unit = SCALE_PERCENT;
    while (unit > 1 && below - below % unit <= above)
        unit /= 10;
    return below - below % unit;
}

// Tasks start on ticks, so only less work before a short window can move it onto one. The range
// moves it by a whole tick, since other tasks may push it about too.
static void vary_work(deriver *self, int32_t task)
{
    const outline *of = &self->outlines[task];
    int64_t tick_ns = self->plan->tick_ns;
    int64_t reach = 0;
    int64_t stride = 10 * SCALE_PERCENT;
    for (size_t i = 0; i < of->window_count; i++) {
        const lock_window *window = &of->windows[i];
        if (width_ns(window) < tick_ns) {
            reach = int64_max(reach, scale_of(tick_ns, int64_max(window->to_ns, 2 * tick_ns)));
            stride = int64_min(stride, scale_of(width_ns(window), window->to_ns));
        }
    }
    if (reach == 0 && !of->can_be_overtaken)
        return;
    if (reach == 0)
        reach = stride = LEAST_SCALE;

    axis along = axis_make(self->plan, AXIS_WORK, task, NONE);
    stride = space_round_stride(int64_max(stride, reach / MOST_SCALES * 2));
    reach += (stride - reach % stride) % stride;
    axis_set_range(&along, SCALE_WHOLE - reach, SCALE_WHOLE, stride);
    axis_open(&along, SCALE_WHOLE, 1);
    along.least = int64_min(along.least, LEAST_SCALE);
    for (size_t i = 0; i < of->window_count && along.extras.count < MOST_EXTRAS; i++)
        if (width_ns(&of->windows[i]) < tick_ns)
            axis_include(&along, aimed_scale(&of->windows[i], tick_ns));
    keep_axis(self, &along);
}

// Less work cannot move a window that is over before the task's first tick. On a board, anything
// that delays the task would, so a possible deadlock is worth making the window longer for.
static void add_probes(deriver *self, int32_t task)
{
    const outline *of = &self->outlines[task];
    int64_t tick_ns = self->plan->tick_ns;
    for (size_t i = 0; i < of->window_count && self->probes < MOST_PROBES; i++) {
        const lock_window *window = &of->windows[i];
        if (!window->ends_in_take || window->to_ns >= tick_ns ||
            space_find(self->grid, AXIS_STEP, task, window->last_work))
            continue;
        axis along = axis_make(self->plan, AXIS_STEP, task, window->last_work);
        along.is_probe = true;
        axis_include(&along, along.original + tick_ns - window->from_ns);
        axis_open(&along, along.original + tick_ns, 1);
        keep_axis(self, &along);
        self->probes++;
    }
}

// One tick of work has a tick in it, wherever the other tasks push it.
static void add_gaps(deriver *self, int32_t task)
{
    const outline *of = &self->outlines[task];
    for (size_t i = 0; i < of->gap_count && self->gaps < MOST_PROBES; i++, self->gaps++) {
        axis along = axis_make(self->plan, AXIS_GAP, task, of->gaps[i].take);
        along.is_probe = true;
        axis_include(&along, self->plan->tick_ns);
        keep_axis(self, &along);
    }
}

bool ranges_derive(space *grid)
{
    const scenario *plan = grid->plan;
    deriver self = {.grid = grid,
                    .plan = plan,
                    .tasks = (int32_t)plan->tasks.count,
                    .actors = scenario_actor_count(plan)};
    if (self.actors > SPACE_MOST_AXES)
        return false;
    self.outlines = memory_zeroed((size_t)self.actors + 1, sizeof *self.outlines);
    for (int32_t actor = 0; actor < self.actors; actor++)
        outline_of(plan, actor, SCALE_WHOLE, &self.outlines[actor]);
    gaps_keep_risky(plan, self.outlines);

    for (int32_t actor = 0; actor < self.actors; actor++)
        vary_start(&self, actor);
    for (int32_t task = 0; task < self.tasks; task++) {
        if (can_meet(&self, task, false))
            vary_work(&self, task);
        if (can_meet(&self, task, true)) {
            add_probes(&self, task);
            add_gaps(&self, task);
        }
    }
    free(self.outlines);
    grid->is_open = true;
    return grid->axes.count <= SPACE_MOST_AXES;
}
