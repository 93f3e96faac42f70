// Loads a scenario's tasks and interrupts. steps.c loads their steps.
#include "sim/source/scenario/loader.h"

#include "sim/source/scenario/guesses.h"
#include "sim/source/scenario/keys.h"
#include "sim/support/shellword.h"
#include "sim/support/times.h"

#include <stdlib.h>

enum {
    LEVEL_LIMIT = 9999
};

// The longest tick that fits both that time and whatever fitted the present tick.
static int64_t fitting_tick_ns(int64_t tick_ns, int64_t time_ns)
{
    return time_ns == 0 ? tick_ns : fitting_tick_ns(time_ns, tick_ns % time_ns);
}

static void require_whole_ticks(const loader *self, const json_value *value, int64_t time_ns)
{
    int64_t tick_ns = self->plan->tick_ns;
    if (value && time_ns % tick_ns != 0)
        json_error(&self->in, value->at,
                   "a task's %s must be a whole number of ticks, and %s is not: the tick is %s; "
                   "use a smaller one, such as \"tick\": \"%s\", and give every time a unit",
                   JSON_QUOTE(value->key), TIME_TEXT(time_ns), TIME_TEXT(tick_ns),
                   shellword_time(fitting_tick_ns(tick_ns, time_ns)).chars);
}

void loader_read_task(loader *self, const json_value *object)
{
    scenario *plan = self->plan;
    scenario_task task = {.at = object->at};
    declared_actor *declared = &task.declared;
    json_read_guessed_object(&self->in, object, "a task", task_keys, task_guesses);
    declared->name = loader_declare(self, object, NAME_TASK, (int32_t)plan->tasks.count);

    const json_value *start = json_member(object, "start"), *period = json_member(object, "period");
    json_read_time(&self->in, start, plan->tick_ns, &task.start_ns);
    require_whole_ticks(self, start, task.start_ns);
    loader_read_span(self, period, &declared->period_ns);
    require_whole_ticks(self, period, declared->period_ns);
    declared->deadline_ns = declared->period_ns;
    loader_read_span(self, json_member(object, "deadline"), &declared->deadline_ns);
    loader_read_task_priority(self, object, declared);
    ARRAY_PUSH(plan->tasks, task);
}

static int compare_times(const void *left, const void *right)
{
    int64_t left_ns = *(const int64_t *)left, right_ns = *(const int64_t *)right;
    return (left_ns > right_ns) - (left_ns < right_ns);
}

static void read_moments(const loader *self, const json_value *at, scenario_interrupt *out)
{
    out->at_ns = memory_zeroed(json_count(at) + 1, sizeof *out->at_ns);
    for (const json_value *item = json_first_item(at); item; item = json_next_item(at, item))
        if (json_read_time(&self->in, item, self->plan->tick_ns, &out->at_ns[out->at_count]))
            out->at_count++;
    qsort(out->at_ns, out->at_count, sizeof *out->at_ns, compare_times);
    if (!json_first_item(at))
        json_warning(&self->in, at->at, "%s is never raised", JSON_QUOTE(out->declared.name));
}

void loader_read_arrivals(const loader *self, const json_value *object, scenario_interrupt *out)
{
    const json_value *at = json_member(object, "at"), *period = json_member(object, "period");
    const json_value *start = json_member(object, "start");
    json_read_time(&self->in, start, self->plan->tick_ns, &out->start_ns);
    loader_read_span(self, period, &out->period_ns);
    json_read_time(&self->in, json_member(object, "jitter"), self->plan->tick_ns, &out->jitter_ns);
    out->picks =
        loader_read_picks(self, object, (choice){.kind = CHOICE_JITTER, .most = out->jitter_ns});
    if (at)
        read_moments(self, at, out);
    if (at && period)
        json_error(&self->in, period->key_at, "an interrupt has \"at\" or \"period\", not both");
    else if (at && start)
        json_error(&self->in, start->key_at, "\"start\" goes with \"period\", not with \"at\"");
    else if (!at && !period && object->type == JSON_OBJECT)
        json_error(&self->in, object->at, "an interrupt needs \"at\" or \"period\"");
}

void loader_read_interrupt(loader *self, const json_value *object)
{
    scenario *plan = self->plan;
    scenario_interrupt interrupt = {.at = object->at, .declared.is_interrupt = true};
    declared_actor *declared = &interrupt.declared;
    json_read_guessed_object(&self->in, object, "an interrupt", interrupt_keys, interrupt_guesses);
    declared->name = loader_declare(self, object, NAME_INTERRUPT, scenario_actor_count(plan));
    loader_read_arrivals(self, object, &interrupt);

    int64_t level = 1;
    json_read_whole(&self->in, json_member(object, "level"), 1, LEVEL_LIMIT, &level);
    declared->priority = (int32_t)level;

    const json_value *yield = json_member(object, "yield");
    bool yields = true;
    if (json_read_boolean(&self->in, yield, &yields) && !yields)
        declared->forgets_yield = loader_has_feature(self, TRAIT(has_manual_yield), yield->at,
                                                     "\"yield\": false", declared->name);
    ARRAY_PUSH(plan->interrupts, interrupt);
}
