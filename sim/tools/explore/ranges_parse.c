#include "sim/tools/explore/ranges.h"

#include "sim/support/decimal.h"
#include "sim/support/encoding.h"
#include "sim/support/suggest.h"
#include "sim/tools/explore/picks.h"
#include "sim/trace/words.h"

#include <stdlib.h>
#include <string.h>

#define MOST_SCALE (10000 * SCALE_WHOLE)

typedef struct {
    const scenario *plan;
    text *why;
    axis along;
} parser;

// Cuts `chars` in two at `mark`, which may be NULL, and returns the second part.
static char *cut(char *mark, size_t length)
{
    if (!mark)
        return NULL;
    *mark = '\0';
    return mark + length;
}

static int32_t find_actor(const scenario *plan, const char *name)
{
    for (int32_t actor = 0; actor < scenario_actor_count(plan); actor++)
        if (strcmp(scenario_actor(plan, actor)->name, name) == 0)
            return actor;
    return NONE;
}

static bool refuse_name(const parser *self, const char *name)
{
    suggestion search = {.typed = name};
    for (int32_t actor = 0; actor < scenario_actor_count(self->plan); actor++)
        suggest_offer(&search, scenario_actor(self->plan, actor)->name);
    text_printf(self->why, "there is no task or interrupt \"%s\"", name);
    if (search.best)
        text_printf(self->why, "; did you mean \"%s\"?", search.best);
    return false;
}

static bool read_step(parser *self, char *name, axis_kind kind)
{
    const scenario *plan = self->plan;
    step_kind sought = kind == AXIS_GAP ? STEP_TAKE : STEP_WORK;
    const char *path = cut(strstr(name, ".steps["), 1);
    int32_t actor = find_actor(plan, name);
    if (actor == NONE)
        return refuse_name(self, name);
    for (int32_t i = 0; i < (int32_t)plan->steps.count; i++) {
        const step *each = &plan->steps.items[i];
        if (each->actor == actor && each->kind == sought && strcmp(each->path, path) == 0) {
            self->along = axis_make(plan, kind, actor, i);
            return true;
        }
    }
    text_printf(self->why, "%s has no %s step at %s; steps count from 0", name,
                kind == AXIS_GAP ? "take" : "work", path);
    return false;
}

static bool read_choice(parser *self, char *name, bool is_jitter)
{
    const scenario *plan = self->plan;
    char *dot = is_jitter ? NULL : strstr(name, ".steps[");
    const char *path = dot ? cut(dot, 1) : "";
    int32_t actor = find_actor(plan, name);
    if (actor == NONE)
        return refuse_name(self, name);
    scenario_choices all = choices_list(plan);
    bool is_found = false;
    for (size_t i = 0; !is_found && i < all.count; i++) {
        const choice *open = &all.items[i];
        is_found = open->actor == actor &&
                   strcmp(open->step == NONE ? "" : plan->steps.items[open->step].path, path) == 0;
        if (is_found)
            self->along = picks_axis(plan, open, 0, 1);
    }
    free(all.items);
    if (!is_found && dot)
        text_printf(self->why, "%s has no \"either\" or range of work at %s; steps count from 0",
                    name, path);
    else if (!is_found)
        text_printf(self->why, "%s has no \"jitter\"%s", name,
                    is_jitter ? "" : "; name a step, as in low.steps[0].pick");
    return is_found;
}

static bool read_subject(parser *self, char *name, const char *key)
{
    if (words_match(key, "pick") || words_match(key, "jitter"))
        return read_choice(self, name, words_match(key, "jitter"));
    if (words_match(key, "work_before") && strstr(name, ".steps["))
        return read_step(self, name, AXIS_GAP);
    bool is_work = words_match(key, "work");
    if (!is_work && !words_match(key, "start") && !words_match(key, "at")) {
        text_printf(self->why,
                    "only \"start\", \"work\", \"pick\" and \"jitter\" can vary, not \"%s\"", key);
        return false;
    }
    int32_t actor = find_actor(self->plan, name);
    if (actor == NONE)
        return is_work && strstr(name, ".steps[") ? read_step(self, name, AXIS_STEP)
                                                  : refuse_name(self, name);
    self->along = axis_make(self->plan, is_work ? AXIS_WORK : AXIS_START, actor, NONE);
    return true;
}

static const char *parse_scale(const char *chars, int64_t *scale)
{
    decimal number;
    const char *rest = decimal_read(encoding_skip_spaces(chars), &number);
    rest = rest ? encoding_skip_spaces(rest) : "";
    if (*rest != '%' || *encoding_skip_spaces(rest + 1) || number.is_negative)
        return "all of an actor's work varies by a percentage, as in low.work=50%..100%, and one "
               "step by a time, as in low.steps[0].work=1..3";
    decimal_fit fit = decimal_scale(number, SCALE_PERCENT, scale);
    if (fit == DECIMAL_FRACTION)
        return "a percentage has at most six decimals";
    return fit == DECIMAL_TOO_LARGE || *scale > MOST_SCALE ? "the limit is 1000000%" : NULL;
}

static bool starts_a_task(const parser *self)
{
    return self->along.kind == AXIS_START && !scenario_interrupt_of(self->plan, self->along.actor);
}

static bool read_pick(const parser *self, const char *chars, int64_t *value)
{
    choice open = picks_choice_of(self->plan, &self->along);
    bool is_branch = open.kind == CHOICE_BRANCH;
    char *end = NULL;
    *value = is_branch ? strtoll(chars, &end, 10) : 0;
    bool is_read = is_branch ? end != chars && !*encoding_skip_spaces(end)
                             : !time_parse(chars, self->plan->tick_ns, value);
    if (is_read && *value >= open.least && *value <= open.most)
        return true;
    text_printf(self->why, "\"%s\" will not do: the file allows ", chars);
    axis_add_value(&self->along, open.least, self->why);
    text_add(self->why, "..");
    axis_add_value(&self->along, open.most, self->why);
    return false;
}

static bool read_value(const parser *self, const char *chars, int64_t *value)
{
    int64_t tick_ns = self->plan->tick_ns;
    const char *problem = self->along.kind == AXIS_WORK ? parse_scale(chars, value)
                                                        : time_parse(chars, tick_ns, value);
    if (problem) {
        text_printf(self->why, "\"%s\" will not do: %s", chars, problem);
        return false;
    }
    if (starts_a_task(self) && *value % tick_ns != 0) {
        text_printf(self->why, "a task starts on a whole tick, and %s is not one: the tick is %s",
                    TIME_TEXT(*value), TIME_TEXT(tick_ns));
        return false;
    }
    return true;
}

// Round, and if it can be, such that it lands on the end of the range.
static int64_t default_stride(const parser *self, int64_t span)
{
    if (self->along.kind == AXIS_BRANCH)
        return 1;
    if (starts_a_task(self))
        return self->plan->tick_ns;
    int64_t stride = space_round_stride(span / (self->along.kind == AXIS_WORK ? 10 : 20));
    int64_t finer = space_round_stride(stride - 1);
    return span % stride != 0 && span % finer == 0 ? finer : stride;
}

static bool read_range(parser *self, char *first)
{
    const char *stride_typed = cut(strchr(first, ':'), 1);
    const char *last = cut(strstr(first, ".."), 2);
    int64_t from = 0;
    int64_t to = 0;
    bool (*read_end)(const parser *, const char *, int64_t *) =
        axis_is_pick(&self->along) ? read_pick : read_value;
    if (!read_end(self, first, &from) || !read_end(self, last ? last : first, &to))
        return false;
    if (from > to) {
        text_add(self->why, "the range is empty: the smaller end comes first");
        return false;
    }
    int64_t stride = default_stride(self, to - from);
    if (stride_typed &&
        !(self->along.kind == AXIS_BRANCH ? read_pick : read_value)(self, stride_typed, &stride))
        return false;
    if (stride == 0) {
        text_add(self->why, "the step after \":\" must be more than 0");
        return false;
    }
    axis_set_range(&self->along, from, to, stride);
    if (!stride_typed)
        axis_include(&self->along, to);
    return true;
}

static int64_t highest(const axis *along, int64_t otherwise)
{
    return along ? axis_value(along, along->count - 1) : otherwise;
}

static bool keeps_times_in_bounds(const space *grid, const axis *along)
{
    const scenario *plan = grid->plan;
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, along->actor);
    if (along->kind == AXIS_START)
        return !interrupt || interrupt->at_count == 0 ||
               interrupt->at_ns[interrupt->at_count - 1] - along->original + highest(along, 0) <=
                   TIME_LIMIT_NS;

    int64_t scale = highest(space_find(grid, AXIS_WORK, along->actor, NONE), SCALE_WHOLE);
    for (int32_t i = 0; scale > SCALE_WHOLE && i < (int32_t)plan->steps.count; i++) {
        const step *each = &plan->steps.items[i];
        if (each->actor == along->actor && each->kind == STEP_WORK &&
            highest(space_find(grid, AXIS_STEP, along->actor, i), each->amount) >
                TIME_LIMIT_NS / (scale / SCALE_WHOLE + 1))
            return false;
    }
    return true;
}

static const char *add_axis(space *grid, axis *along)
{
    if (along->time == 0 && space_find(grid, along->kind, along->actor, along->step))
        return "an earlier --vary has given that its range";
    if (grid->axes.count == SPACE_MOST_AXES)
        return "no more than 512 things can vary";
    ARRAY_PUSH(grid->axes, *along);
    bool is_in_bounds = keeps_times_in_bounds(grid, along);
    *along = (axis){0};
    return is_in_bounds ? NULL : "that would make a time of over 73 years";
}

// A choice takes a list, with a value or a range for each time that a run comes to it.
static const char *add_row(parser *self, space *grid, char *ranges)
{
    if (!axis_is_pick(&self->along))
        return read_range(self, ranges) ? add_axis(grid, &self->along) : "";
    choice open = picks_choice_of(self->plan, &self->along);
    int32_t times = 1;
    for (const char *comma = strchr(ranges, ','); comma; comma = strchr(comma + 1, ','))
        times++;
    const char *problem = NULL;
    for (int32_t time = 0; ranges && !problem; time++) {
        char *rest = cut(strchr(ranges, ','), 1);
        self->along = picks_axis(self->plan, &open, time, times);
        problem = read_range(self, ranges) ? add_axis(grid, &self->along) : "";
        ranges = rest;
    }
    return problem;
}

bool ranges_parse(space *grid, const char *typed, text *why)
{
    parser self = {.plan = grid->plan, .why = why};
    char *name = memory_copy_text(typed);
    char *range = cut(strrchr(name, '='), 1);
    const char *key = cut(strrchr(name, '.'), 1);
    const char *problem = NULL;
    if (!range || !key)
        problem = "write NAME.start=FROM..TO[:STEP] or NAME.work=FROM%..TO%[:STEP%]";
    else if (read_subject(&self, name, key))
        problem = add_row(&self, grid, range);
    else
        problem = "";
    free(self.along.extras.items);
    free(name);
    if (problem)
        text_add(why, problem);
    return !problem;
}
