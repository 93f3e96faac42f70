// Finds a use after delete that one task's steps show by themselves. Any other depends on timing,
// and is a fault when it happens.
#include "sim/source/scenario/loader.h"

#include <stdlib.h>

typedef struct {
    const loader *load;
    const step **deleted_by; // for each semaphore, on the way to the present step
} delete_search;

static bool uses_semaphore(const step *call)
{
    return call->target != NONE && step_uses_semaphore(call->kind);
}

// `is_sure`: the task gets to these steps unless it waits forever. `repeats`: it does so again.
static void walk(const delete_search *self, step_list list, bool is_sure, bool repeats)
{
    const scenario *plan = self->load->plan;
    for (int32_t index = 0; index < list.count && is_sure; index++) {
        const step *call = &plan->steps.items[list.first + index];
        if (call->kind == STEP_REPEAT) {
            walk(self, call->body, call->amount != 0,
                 repeats || call->amount > 1 || call->amount == STEP_FOREVER);
            is_sure = call->amount != STEP_FOREVER;
        }
        if (step_is_section(call->kind))
            walk(self, call->body, true, repeats);
        if (call->kind == STEP_KILL && call->target == call->actor)
            return;
        if (!uses_semaphore(call))
            continue;
        const char *name = plan->semaphores.items[call->target].declared.name;
        const step *earlier = self->deleted_by[call->target];
        if (earlier && earlier->actor == call->actor)
            json_error(&self->load->in, call->at, "%s is used after its delete at line %d",
                       JSON_QUOTE(name), earlier->at.line);
        else if (call->kind == STEP_DELETE && repeats)
            json_error(&self->load->in, call->at,
                       "this step repeats, so %s would be used after its delete", JSON_QUOTE(name));
        if (call->kind == STEP_DELETE)
            self->deleted_by[call->target] = call;
    }
}

void loader_check_deletes(const loader *self)
{
    const scenario *plan = self->plan;
    delete_search search = {self, memory_zeroed(plan->semaphores.count, sizeof(const step *))};
    for (size_t index = 0; index < plan->tasks.count; index++)
        walk(&search, plan->tasks.items[index].steps, true, false);
    free(search.deleted_by);
}
