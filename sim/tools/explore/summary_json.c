#include "sim/tools/explore/exploration.h"

#include "sim/tools/explore/errands.h"
#include "sim/tools/explore/program_survey.h"
#include "sim/trace/words.h"

// Nanoseconds, or a percentage.
static void put_value(json_writer *json, const char *key, const axis *along, int64_t value)
{
    if (along->kind != AXIS_WORK) {
        json_put_integer(json, key, value);
        return;
    }
    text percent = {0};
    axis_add_value(along, value, &percent);
    percent.chars[percent.length - 1] = '\0';
    json_put_raw(json, key, percent.chars);
    text_free(&percent);
}

static void put_delay(json_writer *json, const char *key, const axis_delay *delay)
{
    json_begin_object(json, key);
    json_put_string(json, "line", delay->line);
    json_put_optional(json, "point", delay->point ? delay->point : NONE);
    json_put_integer(json, "by", delay->by_ns);
    json_end_object(json);
}

static void put_axis(json_writer *json, const space *grid, const axis *along)
{
    text name = {0};
    axis_add_name(grid->plan, along, &name);
    json_begin_object(json, NULL);
    json_put_string(json, "name", name.chars);
    json_put_string(json, "unit",
                    along->kind == AXIS_WORK     ? "percent"
                    : along->kind == AXIS_BRANCH ? "branch"
                    : along->kind == AXIS_CPU    ? "hz"
                    : along->kind == AXIS_DELAY  ? "delay"
                                                 : "ns");
    put_value(json, "from", along, along->from);
    put_value(json, "to", along, along->to);
    put_value(json, "step", along, along->stride);
    json_begin_array(json, "also");
    for (size_t i = 0; i < along->extras.count; i++)
        put_value(json, NULL, along, along->extras.items[i]);
    json_end_array(json);
    json_put_integer(json, "values", along->count);
    json_put_integer(json, "times", along->times);
    json_put_bool(json, "deadlock_only", along->is_probe);
    json_end_object(json);
    text_free(&name);
}

static void put_timing(json_writer *json, const char *key, const space *grid, const int64_t *point)
{
    if (!point) {
        json_put_raw(json, key, "null");
        return;
    }
    json_begin_object(json, key);
    for (size_t i = 0; i < grid->axes.count; i++) {
        const axis *along = &grid->axes.items[i];
        text name = {0};
        axis_add_name(grid->plan, along, &name);
        size_t count = space_changed_values(grid, point, i);
        if (count > 0 && axis_is_pick(along)) {
            json_begin_array(json, name.chars);
            for (size_t time = 0; time < count; time++)
                put_value(json, NULL, along, point[i + time]);
            json_end_array(json);
        } else if (count > 0 && along->kind == AXIS_DELAY) {
            put_delay(json, name.chars, &along->delays.items[point[i] - 1]);
        } else if (count > 0) {
            put_value(json, name.chars, along, point[i]);
        }
        text_free(&name);
    }
    json_end_object(json);
}

static void put_tasks(json_writer *json, const exploration *self)
{
    const scenario *plan = self->grid->plan;
    json_begin_array(json, "tasks");
    for (size_t task = 0; task < plan->tasks.count; task++) {
        if (plan->tasks.items[task].declared.is_interrupt)
            continue;
        const record *response = &self->result.found.worst[2 * task];
        const record *inversion = response + 1;
        json_begin_object(json, NULL);
        json_put_string(json, "name", plan->tasks.items[task].declared.name);
        json_put_optional(json, "worst_response", response->seen.value);
        json_put_bool(json, "worst_response_unfinished", response->seen.is_open);
        put_timing(json, "worst_response_timing", self->grid, response->point);
        json_put_optional(json, "worst_inversion", inversion->seen.value);
        put_timing(json, "worst_inversion_timing", self->grid, inversion->point);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_findings(json_writer *json, const exploration *self)
{
    const tally *found = &self->result.found;
    json_begin_array(json, "findings");
    for (size_t i = 0; i < found->findings.count; i++) {
        const flaw_tally *each = &found->findings.items[i];
        json_begin_object(json, NULL);
        json_put_string(json, "kind",
                        each->what.kind == FLAW_EXPECTATION ? "expectation"
                                                            : finding_keyword(each->what.kind));
        json_put_string(json, "severity", severity_words[each->what.severity]);
        json_put_bool(json, "fails", each->what.fails);
        if (each->what.kind == FINDING_LOCK_ORDER)
            json_put_bool(json, "confirmed", !planner_is_unconfirmed(found, each->what));
        json_put_integer(json, "runs", each->runs);
        json_put_string(json, "message", self->sentences[i].chars);
        put_timing(json, "timing", self->grid, each->nearest.point);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_search(json_writer *json, const exploration *self)
{
    const search_result *result = &self->result;
    json_put_integer(json, "runs", result->found.runs);
    json_put_integer(json, "failed_runs", result->found.failed_runs);
    json_put_integer(json, "grid_runs", result->grid_runs);
    json_put_integer(json, "aimed_runs", result->aimed_runs);
    json_put_optional(json, "grid_size",
                      space_size(self->grid) == INT64_MAX ? NONE : space_size(self->grid));
    json_put_bool(json, "exhaustive", exploration_is_exhaustive(self));
    json_put_bool(json, "sampled", !result->fits);
    json_put_bool(json, "interrupted", result->is_stopped);
    json_put_integer(json, "seed", (int64_t)self->options->seed);
    json_put_integer(json, "shard", self->options->part.index + 1);
    json_put_integer(json, "shards", self->options->part.count);
}

void exploration_add_json(const exploration *self, text *out)
{
    const scenario *plan = self->grid->plan;
    const tally *found = &self->result.found;
    json_writer json = {.out = out};
    json_begin_object(&json, NULL);
    words_put_title(&json, plan->name, plan->kernel, plan->protocol);
    json_begin_array(&json, "varied");
    for (size_t i = 0; i < self->grid->axes.count; i++)
        if (self->grid->axes.items[i].time == 0)
            put_axis(&json, self->grid, &self->grid->axes.items[i]);
    json_end_array(&json);
    put_search(&json, self);
    if (self->grid->seen)
        json_put_optional(&json, "shortened_to",
                          self->grid->seen->duration_ns ? self->grid->seen->duration_ns : NONE);
    bool has_deadlock = false;
    for (size_t i = 0; i < found->findings.count; i++)
        has_deadlock |= found->findings.items[i].what.kind == FINDING_DEADLOCK;
    json_put_bool(&json, "deadlock", has_deadlock);
    put_tasks(&json, self);
    put_findings(&json, self);
    put_timing(&json, "witness", self->grid, self->witness);
    json_end_object(&json);
}
