#include "sim/run/script.h"

enum {
    CACHED_SEMAPHORES = 1024 // more than this may not stay in the CPU's cache
};

static void add_list(script *out, const scenario *plan, step_list steps, bool is_last);

static void land_jump(script *out, size_t from)
{
    out->items[from].jump = (int32_t)(out->count - from);
}

static void add_take(script *out, const scenario *plan, cue take)
{
    const step *written = &plan->steps.items[take.step];
    bool is_last = take.is_last;
    take.is_last = is_last && written->body.count == 0;
    take.is_wait = take.amount != 0 && !plan->semaphores.items[written->target].declared.is_lock;
    if (take.amount == STEP_FOREVER)
        take.amount = KERNEL_FOREVER;
    size_t at = out->count;
    ARRAY_PUSH(*out, take);
    add_list(out, plan, written->body, is_last);
    size_t skip = out->count;
    if (written->otherwise.count)
        ARRAY_PUSH(*out, (cue){.kind = CUE_JUMP});
    land_jump(out, at);
    if (written->otherwise.count) {
        add_list(out, plan, written->otherwise, is_last);
        land_jump(out, skip);
    }
}

static void add_repeat(script *out, const scenario *plan, cue loop)
{
    bool is_endless = loop.amount == STEP_FOREVER;
    if (loop.amount == 0)
        return;
    if (!is_endless)
        ARRAY_PUSH(*out, loop);
    size_t first = out->count;
    add_list(out, plan, plan->steps.items[loop.step].body, loop.is_last && !is_endless);
    loop.kind = is_endless ? CUE_LAP : CUE_ROUND;
    loop.jump = -(int32_t)(out->count - first);
    ARRAY_PUSH(*out, loop);
}

static bool does_nothing(const step *written)
{
    return written->kind == STEP_REPEAT && written->amount == 0;
}

static void add_list(script *out, const scenario *plan, step_list steps, bool is_last)
{
    int32_t end = steps.first + steps.count;
    while (end > steps.first && does_nothing(&plan->steps.items[end - 1]))
        end--;
    for (int32_t index = steps.first; index < end; index++) {
        const step *written = &plan->steps.items[index];
        cue next = {.kind = written->kind == STEP_WORK     ? CUE_WORK
                            : written->kind == STEP_REPEAT ? CUE_REPEAT
                                                           : CUE_CALL,
                    .step = index,
                    .amount = written->amount,
                    .ahead = NONE,
                    .is_wait = written->kind == STEP_SLEEP,
                    .is_last = is_last && index == end - 1};
        if (written->kind == STEP_TAKE)
            add_take(out, plan, next);
        else if (next.kind == CUE_REPEAT)
            add_repeat(out, plan, next);
        else
            ARRAY_PUSH(*out, next);
    }
}

static void look_ahead(script *out, const scenario *plan, size_t first)
{
    int32_t next = NONE, after_next = NONE;
    for (size_t index = out->count; index-- > first;) {
        cue *take = &out->items[index];
        if (take->kind != CUE_LOCK)
            continue;
        take->ahead = after_next;
        after_next = next;
        next = plan->steps.items[take->step].target;
    }
}

static cue_kind kind_of_call(const scenario *plan, const cue *call, script_part part)
{
    const step *written = &plan->steps.items[call->step];
    const cast_semaphore *declared = &plan->semaphores.items[written->target].declared;
    bool is_mutex = semaphore_kind_is_mutex(declared->kind);
    if (part == PART_HANDLER || call->is_last || declared->is_lock != is_mutex)
        return CUE_CALL;
    if (written->kind == STEP_GIVE)
        return is_mutex ? CUE_UNLOCK : CUE_GIVE;
    if (written->kind != STEP_TAKE || call->amount != KERNEL_FOREVER)
        return CUE_CALL;
    if (call->is_wait && part == PART_TASK_BY_WAIT)
        return CUE_TAKE_NEXT_JOB;
    return is_mutex ? CUE_LOCK : CUE_TAKE;
}

static bool uses_semaphore(step_kind kind)
{
    return kind == STEP_TAKE || kind == STEP_GIVE || kind == STEP_RESET || kind == STEP_DELETE;
}

size_t script_add(script *out, const scenario *plan, step_list steps, script_part part,
                  kernel_semaphore *semaphores)
{
    size_t first = out->count;
    add_list(out, plan, steps, part == PART_TASK_BY_PASS);
    for (size_t index = first; index < out->count; index++) {
        cue *call = &out->items[index];
        if (call->kind == CUE_CALL && uses_semaphore(plan->steps.items[call->step].kind)) {
            call->semaphore = &semaphores[plan->steps.items[call->step].target];
            call->kind = (uint8_t)kind_of_call(plan, call, part);
        }
    }
    ARRAY_PUSH(*out, (cue){.kind = CUE_END, .step = NONE, .jump = -(int32_t)(out->count - first)});
    if (plan->semaphores.count > CACHED_SEMAPHORES)
        look_ahead(out, plan, first);
    return first;
}
