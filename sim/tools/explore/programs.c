#include "sim/tools/explore/programs.h"

#include "sim/source/program/program.h"
#include "sim/support/hash.h"
#include "sim/support/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    ARRIVAL_STEPS = 20,
    SINGLE_POINTS = 4, // the first so many of a line can each be delayed alone
    MIDDLE_DELAY_TICKS = 8,
    LEAST_HZ = 1000,
};

#define MOST_HZ INT64_C(10000000000)

space programs_make_space(const scenario *plan, const program_survey *seen)
{
    space grid = space_make(plan);
    grid.seen = seen;
    return grid;
}

static axis make_axis(axis_kind kind, int32_t actor, int64_t original)
{
    return (axis){.kind = kind, .actor = actor, .step = NONE, .times = 1, .original = original};
}

// Before start-up is over, a board has not enabled the interrupt. A device that answers a request
// may be faster than the program says, but not slower. No arrival is pushed out of the run.
static void vary_start(space *grid, const surveyed_plan *planned)
{
    const program_survey *seen = grid->seen;
    int64_t at_ns = planned->at_ns;
    int64_t from_ns = int64_min(at_ns, int64_max(planned->made_ns, seen->settled_ns));
    int64_t span_ns = int64_max(seen->longest_gap_ns, 2 * grid->tick_ns);
    int64_t to_ns = at_ns + int64_clamp((seen->end_ns - planned->last_ns) / 2, 0, span_ns);
    if (planned->period_ns) {
        from_ns = int64_max(from_ns, at_ns - planned->period_ns + 1);
        to_ns = from_ns + planned->period_ns - 1;
    } else if (planned->is_reply) {
        from_ns = (planned->made_ns + at_ns) / 2;
        to_ns = at_ns;
    }
    if (from_ns >= to_ns)
        return;
    axis along = make_axis(AXIS_START, planned->actor, at_ns);
    int64_t stride_ns = space_round_stride((to_ns - from_ns) / ARRIVAL_STEPS);
    axis_set_range(&along, (from_ns + stride_ns - 1) / stride_ns * stride_ns, to_ns, stride_ns);
    axis_include(&along, at_ns);
    axis_open(&along, to_ns, 1);
    along.least = from_ns;
    along.period_ns = planned->period_ns;
    ARRAY_PUSH(grid->axes, along);
}

static void vary_rate(space *grid)
{
    int64_t hz = grid->plan->program->cpu_hz;
    axis along = make_axis(AXIS_CPU, NONE, hz);
    axis_set_range(&along, int64_max(hz / 2, LEAST_HZ), int64_min(2 * hz, MOST_HZ), hz / 4);
    axis_include(&along, hz);
    axis_open(&along, along.to, along.from % LEAST_HZ == 0 && hz % LEAST_HZ == 0 ? LEAST_HZ : 1);
    ARRAY_PUSH(grid->axes, along);
}

// Long enough for every other task and interrupt to come.
static int64_t longest_delay_ns(const space *grid)
{
    int64_t delay_ns = int64_min(grid->seen->longest_gap_ns * 5 / 4, grid->seen->end_ns / 3);
    return (int64_max(delay_ns / grid->tick_ns, 1) + 1) * grid->tick_ns;
}

static void add_delays(const program_survey *seen, axis *along, int64_t point, int64_t by_ns)
{
    for (size_t i = 0; i < seen->lines.count; i++) {
        const surveyed_line *line = &seen->lines.items[i];
        if (line->actor == along->actor && line->points >= point)
            ARRAY_PUSH(along->delays, (axis_delay){line->label, point, by_ns, line->taken});
    }
}

// The mildest come first, since a finding is shrunk toward those.
static void vary_preemption(space *grid, int32_t actor)
{
    axis along = make_axis(AXIS_DELAY, actor, 0);
    along.is_probe = true;
    int64_t longest_ns = longest_delay_ns(grid);
    for (int64_t point = 1; point <= SINGLE_POINTS; point++)
        add_delays(grid->seen, &along, point, grid->tick_ns);
    add_delays(grid->seen, &along, 0, grid->tick_ns);
    if (MIDDLE_DELAY_TICKS * grid->tick_ns < longest_ns)
        add_delays(grid->seen, &along, 0, MIDDLE_DELAY_TICKS * grid->tick_ns);
    add_delays(grid->seen, &along, 0, longest_ns);
    axis_set_range(&along, 0, (int64_t)along.delays.count, 1);
    if (along.delays.count)
        ARRAY_PUSH(grid->axes, along);
}

static void list_delays(space *grid, bool is_longest)
{
    int64_t longest_ns = longest_delay_ns(grid);
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        for (size_t value = along->delays.count; value > 0; value--)
            if ((along->delays.items[value - 1].by_ns == longest_ns) == is_longest)
                ARRAY_PUSH(grid->listed, (axis_move){i, (int64_t)value});
    }
}

// An access to memory makes no event, so no mark would lead an interrupt there.
static void list_arrivals(space *grid, size_t sample)
{
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        for (size_t at = 0; along->kind == AXIS_START && at < grid->seen->lines.count; at++) {
            const surveyed_line *line = &grid->seen->lines.items[at];
            int64_t value = along->original, t_ns = line->samples_ns[sample];
            if (t_ns > 0 && line->actor != along->actor &&
                axis_shift(along, &value, t_ns - 1 - value))
                ARRAY_PUSH(grid->listed, (axis_move){i, value});
        }
    }
}

void programs_derive(space *grid)
{
    const program_survey *seen = grid->seen;
    vary_rate(grid);
    for (size_t i = 0; i < seen->plans.count && grid->axes.count < SPACE_MOST_AXES; i++)
        vary_start(grid, &seen->plans.items[i]);
    for (size_t actor = 0; actor < grid->task_count && grid->axes.count < SPACE_MOST_AXES; actor++)
        vary_preemption(grid, (int32_t)actor);
    list_delays(grid, true);
    for (size_t sample = 0; sample < TIMING_SAMPLES; sample++)
        list_arrivals(grid, sample);
    list_delays(grid, false);
    grid->is_open = true;
}

static const char *parse_subject(const space *grid, const char *name, axis *along)
{
    *along = make_axis(AXIS_CPU, NONE, grid->plan->program->cpu_hz);
    bool is_found = strcmp(name, "cpu") == 0;
    for (size_t i = 0; i < grid->seen->plans.count && !is_found; i++) {
        const surveyed_plan *planned = &grid->seen->plans.items[i];
        const char *own = scenario_actor(grid->plan, planned->actor)->name;
        *along = make_axis(AXIS_START, planned->actor, planned->at_ns);
        is_found =
            strncmp(name, own, strlen(own)) == 0 && strcmp(name + strlen(own), ".start") == 0;
    }
    if (!is_found)
        return "of a program, cpu=16MHz..64MHz can vary, and NAME.start=0..2ms for an interrupt "
               "with planned arrivals";
    return space_find(grid, along->kind, along->actor, NONE)
               ? "an earlier --vary has given that its range"
               : NULL;
}

// Cuts `chars` in two at `mark`, and returns the second part, or NULL.
static char *cut_at(char *chars, const char *mark)
{
    char *found = strstr(chars, mark);
    if (found)
        *found = '\0';
    return found ? found + strlen(mark) : NULL;
}

static const char *parse_range(const space *grid, char *range, axis *along)
{
    const char *stride = cut_at(range, ":"), *last = cut_at(range, "..");
    const char *parts[] = {range, last ? last : range, stride};
    int64_t values[COUNT_OF(parts)] = {0};
    for (size_t i = 0; i < COUNT_OF(parts) && parts[i]; i++) {
        const char *mistake = along->kind == AXIS_CPU
                                  ? program_parse_cpu(parts[i], &values[i])
                                  : time_parse(parts[i], grid->tick_ns, &values[i]);
        if (mistake)
            return mistake;
    }
    if (values[0] > values[1])
        return "the range is empty: the smaller end comes first";
    if (stride && values[2] == 0)
        return "the step after \":\" must be more than 0";
    axis_set_range(along, values[0], values[1],
                   stride ? values[2]
                          : space_round_stride((values[1] - values[0]) / ARRIVAL_STEPS));
    if (!stride)
        axis_include(along, values[1]);
    return NULL;
}

bool programs_parse(space *grid, const char *typed, text *why)
{
    char *name = memory_copy_text(typed), *range = cut_at(name, "=");
    axis along;
    const char *mistake = parse_subject(grid, range ? name : "", &along);
    if (!mistake && range)
        mistake = parse_range(grid, range, &along);
    if (mistake)
        text_add(why, mistake);
    else
        ARRAY_PUSH(grid->axes, along);
    free(name);
    return !mistake;
}

static timing_entry entry_of(const space *grid, const axis *along, int64_t value)
{
    timing_entry entry = {.kind = TIMING_START, .time_ns = value};
    snprintf(entry.name, sizeof entry.name, "%s", scenario_actor(grid->plan, along->actor)->name);
    if (along->kind == AXIS_DELAY) {
        const axis_delay *delay = &along->delays.items[value - 1];
        entry.kind = TIMING_DELAY;
        entry.number = delay->point;
        entry.time_ns = delay->by_ns;
        snprintf(entry.detail, sizeof entry.detail, "%s", delay->line);
    }
    return entry;
}

static void put_entry(timing_list *timing, const timing_entry *entry)
{
    for (size_t i = 0; entry->kind == TIMING_START && i < timing->count; i++) {
        if (timing->items[i].kind == TIMING_START &&
            strcmp(timing->items[i].name, entry->name) == 0) {
            timing->items[i] = *entry;
            return;
        }
    }
    ARRAY_PUSH(*timing, *entry);
}

void programs_move(const space *grid, const int64_t *point, program_setup *setup)
{
    const program_setup *original = grid->plan->program;
    setup->cpu_hz = original->cpu_hz;
    setup->duration_ns = grid->seen->duration_ns;
    setup->timing.count = 0;
    for (size_t i = 0; i < original->timing.count; i++)
        put_entry(&setup->timing, &original->timing.items[i]);
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        if (along->kind == AXIS_CPU) {
            setup->cpu_hz = point[i];
        } else if (point[i] != along->original) {
            timing_entry entry = entry_of(grid, along, point[i]);
            put_entry(&setup->timing, &entry);
        }
    }
}

static int32_t number_of(const char *name)
{
    return (int32_t)(hash_mix(hash_name(name)) >> 33);
}

static int32_t semaphore_number(const declarations *decls, int32_t semaphore)
{
    return semaphore == NONE ? NONE : number_of(name_of_semaphore(decls, semaphore));
}

static uint64_t hash_wait(const declarations *decls, int32_t task, int32_t lock)
{
    return hash_pair(hash_name(name_of_actor(decls, task)),
                     (uint64_t)semaphore_number(decls, lock));
}

uint64_t programs_identity(const finding *found, const declarations *decls)
{
    uint64_t sum = 0;
    for (size_t i = 0; found->deadlock && i < found->deadlock->count; i++)
        sum += hash_wait(decls, found->deadlock->links[i].task, found->deadlock->links[i].lock);
    for (size_t i = 0; found->cycle && i < found->cycle->count; i++)
        sum += hash_wait(decls, found->cycle->items[i].task, found->cycle->items[i].wanted);
    if (found->deadlock || found->cycle)
        return sum;
    // A run has one finding for each variable, whoever lost its update first.
    if (found->kind == FINDING_LOST_UPDATE) {
        for (const char *letter = found->words; *letter; letter++)
            if (*letter == '[' && strchr(letter, ']'))
                letter = strchr(letter, ']');
            else
                sum = hash_pair(sum, (uint8_t)*letter);
        return sum;
    }
    finding named = *found;
    named.actor = number_of(name_of_actor(decls, found->actor));
    named.victim = number_of(name_of_actor(decls, found->victim));
    named.semaphore = semaphore_number(decls, found->semaphore);
    named.step = found->step == NONE ? NONE : number_of(decls->steps.items[found->step]);
    return finding_identity(&named);
}

// A correct program may rely on being fast enough, and check that it was. It may not rely on never
// being preempted at some point, which one tick's delay stands for.
bool programs_probe_counts(const space *grid, const int64_t *point, const finding *found,
                           const declarations *decls)
{
    if (found->kind == FINDING_DEADLOCK || found->kind == FINDING_LOST_UPDATE)
        return true;
    int64_t delays = 0;
    for (size_t i = 0; i < grid->axes.count; i++)
        if (grid->axes.items[i].kind == AXIS_DELAY && point[i] != 0)
            delays += grid->axes.items[i].delays.items[point[i] - 1].point ? 1 : 2;
    if (found->kind == FINDING_FAULT && strcmp(decls->fault_rule, PROGRAM_EXIT_RULE) == 0)
        return delays == 0;
    return (found->kind == FINDING_FAULT || found->kind == FINDING_STUCK) && delays <= 1;
}
