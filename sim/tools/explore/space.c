#include "sim/tools/explore/space.h"

#include "sim/support/numbers.h"
#include "sim/support/shellword.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static int64_t first_start_ns(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    if (!interrupt)
        return plan->tasks.items[actor].start_ns;
    return interrupt->at_count > 0 ? interrupt->at_ns[0] : interrupt->start_ns;
}

axis axis_make(const scenario *plan, axis_kind kind, int32_t actor, int32_t work)
{
    axis made = {.kind = kind, .actor = actor, .step = work, .times = 1, .original = SCALE_WHOLE};
    if (kind == AXIS_START)
        made.original = first_start_ns(plan, actor);
    else if (kind == AXIS_STEP)
        made.original = plan->steps.items[work].amount;
    else if (kind == AXIS_GAP)
        made.original = 0;
    axis_set_range(&made, made.original, made.original, 1);
    return made;
}

void axis_set_range(axis *along, int64_t from, int64_t to, int64_t stride)
{
    along->count = (to - from) / stride + 1;
    along->from = from;
    along->to = from + (along->count - 1) * stride;
    along->stride = stride;
    along->home = axis_nearest(along, along->original);
}

static bool is_on_grid(const axis *along, int64_t value)
{
    return axis_value(along, axis_nearest(along, value)) == value;
}

void axis_include(axis *along, int64_t value)
{
    if (is_on_grid(along, value))
        return;
    ARRAY_PUSH(along->extras, value);
    size_t at = along->extras.count - 1;
    for (; at > 0 && along->extras.items[at - 1] > value; at--)
        along->extras.items[at] = along->extras.items[at - 1];
    along->extras.items[at] = value;
    along->count++;
    along->home = axis_nearest(along, along->original);
}

// How many values of the regular range lie below an extra one.
static int64_t regular_below(const axis *along, int64_t extra)
{
    if (extra < along->from)
        return 0;
    return ((extra < along->to ? extra : along->to) - along->from) / along->stride + 1;
}

int64_t axis_value(const axis *along, int64_t index)
{
    for (size_t i = 0; i < along->extras.count; i++) {
        int64_t below = regular_below(along, along->extras.items[i]);
        if (index == below)
            return along->extras.items[i];
        if (index < below)
            break;
        index--;
    }
    return along->from + index * along->stride;
}

int64_t axis_nearest(const axis *along, int64_t value)
{
    int64_t low = 0;
    int64_t high = along->count - 1;
    while (high - low > 1) {
        int64_t middle = low + (high - low) / 2;
        if (axis_value(along, middle) <= value)
            low = middle;
        else
            high = middle;
    }
    return value - axis_value(along, low) <= axis_value(along, high) - value ? low : high;
}

void axis_open(axis *along, int64_t most, int64_t grain)
{
    along->least = along->from;
    along->most = int64_max(along->to, most - most % grain);
    along->grain = grain;
}

bool axis_allows(const axis *along, int64_t value)
{
    if (along->grain > 0 && value >= along->least && value <= along->most)
        return value % along->grain == 0;
    return is_on_grid(along, value);
}

bool axis_shift(const axis *along, int64_t *value, int64_t shift)
{
    int64_t moved = *value + shift;
    if (along->period_ns > 0 && !axis_allows(along, moved)) {
        int64_t phase_ns = (moved - along->least) % along->period_ns;
        moved = along->least + phase_ns + (phase_ns < 0 ? along->period_ns : 0);
    }
    if (!axis_allows(along, moved))
        return false;
    *value = moved;
    return true;
}

int64_t axis_width(const axis *along)
{
    return along->grain > 0 ? (along->most - along->least) / along->grain + 1 : along->count;
}

int64_t axis_spot(const axis *along, int64_t number)
{
    return along->grain > 0 ? along->least + number * along->grain : axis_value(along, number);
}

int64_t axis_spot_near(const axis *along, int64_t value)
{
    if (along->grain == 0)
        return axis_nearest(along, value);
    return (int64_clamp(value, along->least, along->most) - along->least) / along->grain;
}

void axis_add_name(const scenario *plan, const axis *along, text *out)
{
    if (along->kind == AXIS_CPU) {
        text_add(out, "cpu");
        return;
    }
    text_add(out, scenario_actor(plan, along->actor)->name);
    if (along->step != NONE)
        text_printf(out, ".%s", plan->steps.items[along->step].path);
    static const char *const keys[] = {
        [AXIS_START] = "start",     [AXIS_STEP] = "work",   [AXIS_WORK] = "work",
        [AXIS_GAP] = "work_before", [AXIS_BRANCH] = "pick", [AXIS_RANGE] = "pick",
        [AXIS_JITTER] = "jitter",   [AXIS_DELAY] = "delay"};
    text_printf(out, ".%s", keys[along->kind]);
}

static void add_percent(int64_t scale, text *out)
{
    text_printf(out, "%" PRId64, scale / SCALE_PERCENT);
    int64_t rest = scale % SCALE_PERCENT;
    if (rest > 0)
        text_add(out, ".");
    for (int64_t unit = SCALE_PERCENT / 10; rest > 0; rest %= unit, unit /= 10)
        text_printf(out, "%" PRId64, rest / unit);
    text_add(out, "%");
}

static void add_rate(int64_t hz, text *out)
{
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz"};
    size_t unit = 0;
    for (; hz % 1000 == 0 && unit + 1 < COUNT_OF(units); unit++)
        hz /= 1000;
    text_printf(out, "%" PRId64 "%s", hz, units[unit]);
}

static void add_delay(const axis_delay *delay, text *out)
{
    text_printf(out, "%s@%s", shellword_time(delay->by_ns).chars, delay->line);
    if (delay->point)
        text_printf(out, "#%" PRId64, delay->point);
}

void axis_add_value(const axis *along, int64_t value, text *out)
{
    if (along->kind == AXIS_WORK)
        add_percent(value, out);
    else if (along->kind == AXIS_CPU)
        add_rate(value, out);
    else if (along->kind == AXIS_DELAY && value > 0)
        add_delay(&along->delays.items[value - 1], out);
    else if (along->kind == AXIS_BRANCH)
        text_printf(out, "%" PRId64, value);
    else
        text_add(out, shellword_time(value).chars);
}

void axis_add_range(const axis *along, text *out)
{
    if (along->kind == AXIS_DELAY) {
        text_printf(out, "up to %s, at any line that it runs",
                    shellword_time(along->delays.items[along->delays.count - 1].by_ns).chars);
        return;
    }
    axis_add_value(along, along->from, out);
    if (along->to > along->from) {
        text_add(out, "..");
        axis_add_value(along, along->to, out);
    }
    if (along->to > along->from && along->kind != AXIS_BRANCH) {
        text_add(out, ":");
        axis_add_value(along, along->stride, out);
    }
    for (size_t i = 0; i < along->extras.count; i++) {
        text_add(out, text_separator(i + 1, along->extras.count + 1));
        axis_add_value(along, along->extras.items[i], out);
    }
}

space space_make(const scenario *plan)
{
    return (space){.plan = plan, .tick_ns = plan->tick_ns, .task_count = plan->tasks.count};
}

axis *space_find(const space *grid, axis_kind kind, int32_t actor, int32_t work)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        axis *along = &grid->axes.items[i];
        if (along->kind == kind && along->actor == actor && along->step == work)
            return along;
    }
    return NULL;
}

int64_t space_size(const space *grid)
{
    int64_t size = 1;
    for (size_t i = 0; i < grid->axes.count; i++)
        if (__builtin_mul_overflow(size, grid->axes.items[i].count, &size))
            return INT64_MAX;
    return size;
}

bool space_has_gaps(const space *grid)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        if (along->grain > 0 && along->grain < along->stride && !along->is_probe)
            return true;
    }
    return false;
}

void space_free(space *grid)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        free(grid->axes.items[i].extras.items);
        free(grid->axes.items[i].delays.items);
    }
    free(grid->listed.items);
    free(grid->axes.items);
    *grid = (space){0};
}

int64_t *space_new_point(const space *grid)
{
    int64_t *point = memory_zeroed(grid->axes.count + 1, sizeof *point);
    for (size_t i = 0; i < grid->axes.count; i++)
        point[i] = axis_value(&grid->axes.items[i], grid->axes.items[i].home);
    return point;
}

void space_set_original(const space *grid, int64_t *point)
{
    for (size_t i = 0; i < grid->axes.count; i++)
        point[i] = grid->axes.items[i].original;
}

void space_copy_point(const space *grid, int64_t *to, const int64_t *from)
{
    memcpy(to, from, grid->axes.count * sizeof *to);
}

void space_point_at(const space *grid, int64_t number, int64_t *point)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        point[i] = axis_value(along, (number % along->count + along->home) % along->count);
        number /= along->count;
    }
}

void space_pick_always(const space *grid, int64_t *point, size_t index)
{
    const axis *along = &grid->axes.items[index];
    size_t first = index - (size_t)along->time;
    for (size_t i = first; i < first + (size_t)along->times; i++)
        if (axis_allows(&grid->axes.items[i], point[index]))
            point[i] = point[index];
}

size_t space_changed_values(const space *grid, const int64_t *point, size_t first)
{
    const axis *row = &grid->axes.items[first];
    size_t count = row->time == 0 ? (size_t)row->times : 0;
    bool has_changed = false;
    for (size_t i = 0; i < count; i++)
        has_changed |= point[first + i] != row[i].original;
    while (count > 1 && point[first + count - 1] == point[first + count - 2])
        count--;
    return has_changed ? count : 0;
}

bool space_is_probe(const space *grid, const int64_t *point)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        if ((along->is_probe && point[i] != along->original) ||
            (along->kind == AXIS_CPU && grid->is_open && point[i] < along->original))
            return true;
    }
    return false;
}

// How many it has before its last zeroes: at most 19.
static int digits_of(int64_t value)
{
    while (value != 0 && value % 10 == 0)
        value /= 10;
    int digits = 0;
    for (; value != 0; value /= 10)
        digits++;
    return digits;
}

int64_t space_distance(const space *grid, const int64_t *point)
{
    const int64_t whole_axis = INT64_C(1) << 40;
    const int64_t one_move = whole_axis * SPACE_MOST_AXES;
    int64_t distance = space_is_probe(grid, point) ? 2 * one_move * SPACE_MOST_AXES : 0;
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        if (point[i] == along->original)
            continue;
        double away = (double)llabs(point[i] - along->original);
        double span = (double)(along->to - along->from + along->stride);
        int digits = is_on_grid(along, point[i]) ? 0 : digits_of(point[i]);
        double share = (digits + away / (away + span)) / 20;
        if (along->kind == AXIS_DELAY) // further than a slower CPU
            share += 0.5;
        distance += one_move + (int64_t)(share * (double)whole_axis);
    }
    return distance;
}

void space_add_changes(const space *grid, const int64_t *point, text *out)
{
    const char *separator = "";
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        size_t count = space_changed_values(grid, point, i);
        if (count == 0)
            continue;
        text_add(out, separator);
        axis_add_name(grid->plan, along, out);
        for (size_t time = 0; time < count; time++) {
            text_add(out, time == 0 ? "=" : ",");
            axis_add_value(along, point[i + time], out);
        }
        separator = " ";
    }
}

int64_t space_scale_ns(int64_t work_ns, int64_t scale)
{
    // In three parts, none of which can overflow unless the result does.
    int64_t fraction = scale % SCALE_WHOLE;
    int64_t scaled_ns = work_ns * (scale / SCALE_WHOLE) + work_ns / SCALE_WHOLE * fraction +
                        work_ns % SCALE_WHOLE * fraction / SCALE_WHOLE;
    return scaled_ns == 0 && work_ns > 0 ? 1 : scaled_ns;
}

int64_t space_round_stride(int64_t limit)
{
    int64_t power = 1;
    while (power <= limit / 10)
        power *= 10;
    if (limit / power >= 5)
        return 5 * power;
    return limit / power >= 2 ? 2 * power : power;
}
