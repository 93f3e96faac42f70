#include "sim/tools/report/findings.h"
#include "sim/tools/report/recording.h"
#include "sim/tools/report/report.h"
#include "sim/trace/words.h"

static void put_task(const declared_actor *declared, const actor_measures *task, json_writer *json)
{
    json_put_integer(json, "priority", declared->priority);
    json_put_optional(json, "period", declared->period_ns ? declared->period_ns : NONE);
    json_put_optional(json, "deadline", declared->deadline_ns ? declared->deadline_ns : NONE);
    json_put_integer(json, "jobs", task->jobs);
    json_put_optional(json, "worst_response", task->worst_response_ns);
    json_put_integer(json, "worst_inversion", task->worst_inversion.total_ns);
    json_put_integer(json, "unbounded_inversion", task->worst_inversion.unbounded_ns);
    json_put_integer(json, "deadline_misses", task->misses);
    json_put_integer(json, "unfinished", task->unfinished);
    json_put_bool(json, "stuck", task->is_stuck);
}

static void put_actors(const measures *figures, bool are_interrupts, json_writer *json)
{
    json_begin_array(json, are_interrupts ? "interrupts" : "tasks");
    for (size_t index = 0; index < figures->actors.count; index++) {
        const declared_actor *declared = &figures->state.decls->actors.items[index];
        const actor_measures *actor = &figures->actors.items[index];
        if (declared->is_interrupt != are_interrupts)
            continue;
        json_begin_object(json, NULL);
        json_put_string(json, "name", declared->name);
        if (are_interrupts) {
            json_put_integer(json, "level", declared->priority);
            json_put_integer(json, "raised", actor->raised);
            json_put_integer(json, "lost", actor->lost);
        } else {
            put_task(declared, actor, json);
        }
        if (declared->is_inferred)
            json_put_bool(json, "inferred", true);
        json_put_integer(json, "cpu_time", actor->cpu_ns);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_semaphores(const measures *figures, json_writer *json)
{
    json_begin_array(json, "semaphores");
    for (size_t index = 0; index < figures->semaphores.count; index++) {
        const declared_semaphore *declared = &figures->state.decls->semaphores.items[index];
        const semaphore_measures *semaphore = &figures->semaphores.items[index];
        const semaphore_state *now = &figures->state.semaphores.items[index];
        json_begin_object(json, NULL);
        json_put_string(json, "name", declared->name);
        json_put_string(json, "kind", object_kind_words[declared->kind]);
        json_put_string(json, "role", declared->is_lock ? "lock" : "signal");
        if (declared->is_inferred)
            json_put_bool(json, "inferred", true);
        json_put_integer(json, "takes", semaphore->takes);
        json_put_integer(json, "gives", semaphore->gives);
        json_put_integer(json, "timeouts", semaphore->timeouts);
        json_put_integer(json, "lost_gives", semaphore->lost_gives);
        json_put_integer(json, "longest_wait", semaphore->longest_wait_ns);
        json_put_optional(json, "longest_hold",
                          declared->is_lock ? semaphore->longest_hold_ns : NONE);
        json_put_optional(json, "count", now->is_deleted ? NONE : now->count);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_deadlocks(const measures *figures, json_writer *json)
{
    const declarations *decls = figures->state.decls;
    json_put_bool(json, "deadlock", measures_has_deadlock(figures));
    json_begin_array(json, "deadlocks");
    for (size_t index = 0; index < figures->deadlock_ns.count; index++) {
        const declared_deadlock *cycle = &decls->deadlocks.items[index];
        if (figures->deadlock_ns.items[index] == NONE)
            continue;
        json_begin_object(json, NULL);
        json_put_integer(json, "t", figures->deadlock_ns.items[index]);
        json_begin_array(json, "cycle");
        for (const deadlock_link *link = cycle->links; link < cycle->links + cycle->count; link++) {
            json_begin_object(json, NULL);
            json_put_string(json, "task", name_of_actor(decls, link->task));
            json_put_string(json, "lock",
                            link->lock == NONE ? NULL : name_of_semaphore(decls, link->lock));
            json_put_string(json, "holder", name_of_actor(decls, link->holder));
            json_end_object(json);
        }
        json_end_array(json);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_fault(const measures *figures, const scenario *plan, json_writer *json)
{
    const declarations *decls = figures->state.decls;
    const event *fault = &figures->fault;
    if (!figures->has_fault) {
        json_put_raw(json, "fault", "null");
        return;
    }
    json_begin_object(json, "fault");
    json_put_integer(json, "t", fault->t_ns);
    json_put_string(json, "rule", decls->fault_rule);
    json_put_string(json, "message", decls->fault_message);
    json_put_string(json, "actor",
                    fault->actor == NONE ? NULL : name_of_actor(decls, fault->actor));
    json_put_string(json, "object",
                    fault->object == NONE ? NULL : name_of_semaphore(decls, fault->object));
    json_put_string(json, "path", fault->step == NONE ? NULL : decls->steps.items[fault->step]);
    if (plan && fault->step != NONE) {
        json_put_integer(json, "line", plan->steps.items[fault->step].at.line);
        json_put_integer(json, "column", plan->steps.items[fault->step].at.column);
    }
    json_end_object(json);
}

void report_json(const measures *figures, const scenario *plan, json_writer *json)
{
    const declarations *decls = figures->state.decls;
    words_put_title(json, decls->name, decls->kernel, decls->protocol);
    json_put_string(json, "most_urgent", decls->smallest_is_urgent ? "smallest" : "largest");
    json_put_integer(json, "tick", decls->tick_ns);
    if (decls->cpu_hz)
        json_put_integer(json, "cpu", decls->cpu_hz);
    json_put_integer(json, "duration", figures->state.now_ns);
    json_put_string(json, "end", end_words[figures->end]);
    json_put_integer(json, "events", figures->events);
    json_put_integer(json, "switches", figures->switches);
    report_json_recording(figures, json);
    put_deadlocks(figures, json);
    put_fault(figures, plan, json);
    put_actors(figures, false, json);
    put_actors(figures, true, json);
    put_semaphores(figures, json);
    report_json_findings(figures, plan, json);
}
