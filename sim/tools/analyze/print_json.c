#include "sim/tools/analyze/print.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

// Whole numbers throughout, since printf's decimal point follows the locale.
static void put_share(json_writer *json, const char *key, double share)
{
    int64_t billionths = (int64_t)fmin(share * 1e9 + 0.5, 9e18);
    int64_t fraction = billionths % 1000000000;
    int digits = 9;
    for (; digits > 1 && fraction % 10 == 0; digits--)
        fraction /= 10;
    text number = {0};
    text_printf(&number, "%" PRId64 ".%0*" PRId64, billionths / 1000000000, digits, fraction);
    json_put_raw(json, key, number.chars);
    text_free(&number);
}

static void put_length(json_writer *json, const char *key, int64_t length_ns)
{
    json_put_optional(json, key, length_ns == TIME_NEVER ? NONE : length_ns);
}

static void put_demand(const bounds *found, int32_t actor, json_writer *json)
{
    int64_t period_ns = bounds_period_ns(found, actor);
    json_put_string(json, "name", bounds_actor_name(found, actor));
    put_length(json, "work", bounds_work_ns(found, actor));
    json_put_optional(json, "period", period_ns ? period_ns : NONE);
    put_length(json, "jitter", found->paces.actors[actor].lateness_ns);
    put_share(json, "utilisation", bounds_share(found, actor));
}

static void put_iterations(const bounds *found, int32_t task, json_writer *json)
{
    iteration_list rounds = {0};
    if (found->tasks[task].response_ns != NONE)
        bounds_iterations(found, task, &rounds);
    json_begin_array(json, "iterations");
    for (size_t index = 0; index < rounds.count; index++) {
        json_begin_object(json, NULL);
        json_put_integer(json, "job", rounds.items[index].job);
        json_put_integer(json, "window", rounds.items[index].window_ns);
        json_put_integer(json, "needs", rounds.items[index].next_ns);
        json_end_object(json);
    }
    json_end_array(json);
    free(rounds.items);
}

static void put_task(const analyzed_run *run, int32_t task, json_writer *json)
{
    const task_bound *bound = &run->found->tasks[task];
    const declared_actor *declared = &run->found->plan->tasks.items[task].declared;
    const actor_measures *observed = &run->observed->actors.items[task];
    text why = {0};
    bounds_describe_obstacle(run->found, task, &why);
    json_begin_object(json, NULL);
    put_demand(run->found, task, json);
    json_put_integer(json, "priority", declared->priority);
    json_put_optional(json, "deadline", declared->deadline_ns ? declared->deadline_ns : NONE);
    json_put_optional(json, "blocking", bound->blocking_ns);
    json_put_optional(json, "exact_blocking", bound->exact_blocking_ns);
    json_put_optional(json, "response", bound->response_ns);
    if (declared->deadline_ns && bound->response_ns != NONE)
        json_put_bool(json, "schedulable", bound->response_ns <= declared->deadline_ns);
    else
        json_put_raw(json, "schedulable", "null");
    json_put_string(json, "obstacle", bounds_obstacle_word(bound));
    json_put_string(json, "reason", bound->why.kind ? why.chars : NULL);
    json_put_string(json, "pessimistic", bound->why.kind ? NULL : why.chars);
    json_put_integer(json, "observed_blocking", observed->worst_inversion.total_ns);
    json_put_optional(json, "observed_response", observed->worst_response_ns);
    if (run->shows_iterations)
        put_iterations(run->found, task, json);
    json_end_object(json);
    text_free(&why);
}

static void put_locks(const bounds *found, json_writer *json)
{
    const scenario *plan = found->plan;
    json_begin_array(json, "locks");
    for (size_t lock = 0; lock < plan->semaphores.count; lock++) {
        if (found->needs.locks[lock].top_user == NONE)
            continue;
        json_begin_object(json, NULL);
        json_put_string(json, "name", plan->semaphores.items[lock].declared.name);
        json_put_integer(json, "ceiling", demand_urgency(plan, found->locks[lock].ceiling));
        json_end_object(json);
    }
    json_end_array(json);
    json_begin_array(json, "sections");
    for (size_t index = 0; index < found->needs.sections.count; index++) {
        const section *held = &found->needs.sections.items[index];
        json_begin_object(json, NULL);
        json_put_string(json, "task", bounds_actor_name(found, held->task));
        json_put_string(json, "lock", plan->semaphores.items[held->lock].declared.name);
        put_length(json, "length", held->length_ns);
        json_end_object(json);
    }
    json_end_array(json);
}

void bounds_print_json(const analyzed_run *run, json_writer *json)
{
    const scenario *plan = run->found->plan;
    json_begin_object(json, NULL);
    words_put_title(json, plan->name, plan->kernel, plan->protocol);
    put_share(json, "utilisation", run->found->utilisation);
    json_begin_array(json, "tasks");
    for (int32_t task = 0; (size_t)task < plan->tasks.count; task++)
        put_task(run, task, json);
    json_end_array(json);
    json_begin_array(json, "interrupts");
    for (size_t index = 0; index < plan->interrupts.count; index++) {
        json_begin_object(json, NULL);
        put_demand(run->found, (int32_t)(plan->tasks.count + index), json);
        json_end_object(json);
    }
    json_end_array(json);
    put_locks(run->found, json);
    json_end_object(json);
}
