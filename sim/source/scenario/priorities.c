// Gives the tasks their priorities: each its own, or all by the rule that "priorities" names.
#include "sim/source/scenario/loader.h"

#include <stdlib.h>

typedef struct {
    int64_t time_ns;
    size_t task;
} ranked_task;

// 0 if the rule cannot rank it.
static int64_t ranking_time_ns(const loader *self, const declared_actor *task)
{
    if (self->priorities == PRIORITIES_BY_RATE)
        return task->period_ns;
    return self->priorities == PRIORITIES_BY_DEADLINE ? task->deadline_ns : 0;
}

static void report_missing(const loader *self, const json_value *object, const declared_actor *task)
{
    if (self->priorities == PRIORITIES_WRITTEN && task->period_ns)
        json_error(&self->in, object->at,
                   "a task needs \"priority\", unless the scenario has \"priorities\": "
                   "\"rate_monotonic\"");
    else if (self->priorities == PRIORITIES_WRITTEN)
        json_require(&self->in, object, "a task", "priority");
    else if (object->type == JSON_OBJECT)
        json_error(&self->in, object->at, "%s needs \"priority\", since it has no %s to rank it by",
                   JSON_QUOTE(task->name),
                   self->priorities == PRIORITIES_BY_RATE ? "period" : "deadline");
}

void loader_read_task_priority(const loader *self, const json_value *object, declared_actor *task)
{
    const json_value *value = json_member(object, "priority");
    bool is_ranked = ranking_time_ns(self, task) > 0;
    if (value && is_ranked)
        json_error(&self->in, value->key_at,
                   "\"priorities\" gives %s its priority; leave out one of the two",
                   JSON_QUOTE(task->name));
    else if (!value && !is_ranked && self->priorities != PRIORITIES_UNKNOWN)
        report_missing(self, object, task);
    loader_read_priority(self, value, task->name, &task->priority);
    task->is_cooperative = self->plan->negative_is_cooperative && task->priority < 0;
}

static int compare_ranks(const void *left, const void *right)
{
    const ranked_task *one = left, *other = right;
    if (one->time_ns != other->time_ns)
        return one->time_ns < other->time_ns ? -1 : 1;
    return one->task < other->task ? -1 : 1;
}

void loader_rank_tasks(const loader *self)
{
    scenario *plan = self->plan;
    ranked_task *order = memory_zeroed(plan->tasks.count + 1, sizeof *order);
    size_t count = 0;
    for (size_t index = 0; index < plan->tasks.count; index++) {
        int64_t time_ns = ranking_time_ns(self, &plan->tasks.items[index].declared);
        if (time_ns > 0)
            order[count++] = (ranked_task){time_ns, index};
    }
    qsort(order, count, sizeof *order, compare_ranks);
    for (size_t rank = 0; rank < count; rank++)
        plan->tasks.items[order[rank].task].declared.priority =
            (int32_t)(plan->smallest_is_urgent ? rank + 1 : count - rank);
    free(order);
}
