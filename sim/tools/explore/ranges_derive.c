#include "sim/tools/explore/ranges.h"

#include "sim/support/numbers.h"
#include "sim/tools/explore/gaps.h"
#include "sim/tools/explore/listener.h"

#include <stdlib.h>

enum {
    MOST_ARRIVALS = 200, // in the regular range of one interrupt
    MOST_SCALES = 50,
    MOST_EXTRAS = 8,
    MOST_PROBES = 8,
    MOST_HINTS = 4096,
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
    if (reach == 0)
        return;

    axis along = axis_make(self->plan, AXIS_WORK, task, NONE);
    stride = space_round_stride(int64_max(stride, reach / MOST_SCALES * 2));
    reach += (stride - reach % stride) % stride;
    axis_set_range(&along, SCALE_WHOLE - reach, SCALE_WHOLE, stride);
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

static void aim_axis(const space *grid, int64_t *point, const axis *along, int64_t value)
{
    if (along)
        point[along - grid->axes.items] = axis_nearest(along, value);
}

static void aim_start(const space *grid, int64_t *point, int32_t actor, int64_t start_ns)
{
    aim_axis(grid, point, space_find(grid, AXIS_START, actor, NONE),
             phase_ns(grid->plan, actor, start_ns));
}

static void keep_hint(space *grid, const int64_t *point)
{
    for (size_t i = 0; i < grid->axes.count; i++)
        ARRAY_PUSH(grid->hints, point[i]);
}

static bool wants_hints(const space *grid)
{
    return grid->hints.count < MOST_HINTS * grid->axes.count;
}

// Starts the task first, with work that puts a tick in its window. Returns that tick.
static int64_t open_window(const deriver *self, int64_t *point, int32_t task, size_t index)
{
    const space *grid = self->grid;
    const lock_window *window = &self->outlines[task].windows[index];
    int64_t tick_ns = self->plan->tick_ns;
    const axis *work = space_find(grid, AXIS_WORK, task, NONE);
    int64_t scale =
        work ? axis_value(work, axis_nearest(work, aimed_scale(window, tick_ns))) : SCALE_WHOLE;
    aim_start(grid, point, task, 0);
    aim_axis(grid, point, work, scale);
    aim_axis(grid, point, space_find(grid, AXIS_STEP, task, window->last_work), TIME_LIMIT_NS);

    outline scaled;
    outline_of(self->plan, task, scale, &scaled);
    window = &scaled.windows[index];
    return outline_sum_ns(window->base_ns, (window->from_ns / tick_ns + 1) * tick_ns);
}

// Each actor that could get into the window arrives there alone, and then they all do.
static void hint_at_window(const deriver *self, int32_t task, size_t index)
{
    space *grid = self->grid;
    int64_t *together = space_new_point(grid);
    int64_t tick_ns = open_window(self, together, task, index);
    for (int32_t other = 0; other < self->actors && wants_hints(grid); other++) {
        if (!can_preempt(self->plan, other, task))
            continue;
        int64_t *alone = space_new_point(grid);
        if (other < self->tasks) {
            aim_start(grid, alone, other, open_window(self, alone, task, index));
        } else {
            aim_start(grid, alone, task, 0);
            aim_start(grid, alone, other, middle_ns(&self->outlines[task].windows[index]));
        }
        keep_hint(grid, alone);
        free(alone);
        aim_start(grid, together, other, tick_ns);
    }
    keep_hint(grid, together);
    free(together);
}

static void hint_at_gap(const deriver *self, int32_t task, const lock_gap *gap)
{
    space *grid = self->grid;
    const axis *along = space_find(grid, AXIS_GAP, task, gap->take);
    for (int32_t other = 0; along && other < self->actors && wants_hints(grid); other++) {
        if (!can_preempt(self->plan, other, task))
            continue;
        int64_t *point = space_new_point(grid);
        aim_axis(grid, point, along, TIME_LIMIT_NS);
        aim_start(grid, point, task, 0);
        aim_start(grid, point, other, gap->tick_ns);
        keep_hint(grid, point);
        free(point);
    }
}

static void add_hints(const deriver *self)
{
    int64_t *all_at_once = space_new_point(self->grid);
    for (int32_t actor = 0; actor < self->actors; actor++)
        aim_start(self->grid, all_at_once, actor, 0);
    keep_hint(self->grid, all_at_once);
    free(all_at_once);

    for (int32_t task = 0; task < self->tasks; task++) {
        const outline *of = &self->outlines[task];
        for (size_t i = 0; i < of->window_count && wants_hints(self->grid); i++)
            hint_at_window(self, task, i);
        for (size_t i = 0; i < of->gap_count; i++)
            hint_at_gap(self, task, &of->gaps[i]);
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
    bool fits = grid->axes.count <= SPACE_MOST_AXES;
    if (fits)
        add_hints(&self);
    free(self.outlines);
    return fits;
}
