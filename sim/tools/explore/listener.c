#include "sim/tools/explore/listener.h"

// The first step that is not work, a repeat or a section, or NULL. Sets `*loops` if it comes round
// again.
static const step *first_call(const scenario *plan, step_list steps, bool *loops)
{
    for (int32_t i = 0; i < steps.count; i++) {
        const step *next = &plan->steps.items[steps.first + i];
        if (next->kind != STEP_WORK && next->kind != STEP_REPEAT && !step_is_section(next->kind))
            return next;
        int64_t rounds = next->kind == STEP_REPEAT ? next->amount : 1;
        const step *inner = rounds != 0 ? first_call(plan, next->body, loops) : NULL;
        if (inner) {
            *loops |= rounds != 1;
            return inner;
        }
    }
    return NULL;
}

int32_t listener_signal(const scenario *plan, int32_t actor)
{
    if (scenario_interrupt_of(plan, actor) || scenario_actor(plan, actor)->period_ns > 0)
        return NONE;
    bool loops = false;
    const step *call = first_call(plan, plan->tasks.items[actor].steps, &loops);
    if (!loops || call->kind != STEP_TAKE || call->amount == 0)
        return NONE;
    const declared_semaphore *awaited = &plan->semaphores.items[call->target].declared;
    return !awaited->is_lock && awaited->initial == 0 ? call->target : NONE;
}

static bool gives(const scenario *plan, int32_t actor, int32_t semaphore)
{
    for (size_t i = 0; i < plan->steps.count; i++) {
        const step *each = &plan->steps.items[i];
        if (each->kind == STEP_GIVE && each->actor == actor && each->target == semaphore)
            return true;
    }
    return false;
}

int64_t listener_ready_ns(const scenario *plan, int32_t giver, int64_t limit_ns)
{
    int64_t ready_ns = 0;
    for (int32_t task = 0; task < (int32_t)plan->tasks.count; task++) {
        int64_t start_ns = plan->tasks.items[task].start_ns;
        int32_t awaited =
            start_ns > ready_ns && start_ns <= limit_ns ? listener_signal(plan, task) : NONE;
        if (awaited != NONE && gives(plan, giver, awaited))
            ready_ns = start_ns;
    }
    return ready_ns;
}
