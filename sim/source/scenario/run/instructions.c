#include "sim/source/scenario/run/instructions.h"

enum {
    CACHED_SEMAPHORES = 1024 // more than this may not stay in the CPU's cache
};

static void add_list(compiled_steps *out, step_list steps, actor_role part, bool is_last);

static void land_jump(compiled_steps *out, size_t from)
{
    out->instructions.items[from].jump = (int32_t)(out->instructions.count - from);
}

static void add_jump_back(compiled_steps *out, instruction jump, size_t to)
{
    jump.jump = -(int32_t)(out->instructions.count - to);
    ARRAY_PUSH(out->instructions, jump);
}

static const declared_semaphore *target_of(const compiled_steps *out, const instruction *call)
{
    return &out->plan->semaphores.items[out->plan->steps.items[call->step].target].declared;
}

// Of a take or a give.
static instruction_kind kind_of_call(const compiled_steps *out, const instruction *call,
                                     actor_role part)
{
    bool is_mutex = semaphore_kind_is_mutex(target_of(out, call)->kind);
    if (part == ROLE_HANDLER || out->deletes || call->is_last ||
        target_of(out, call)->is_lock != is_mutex)
        return DO_CALL;
    if (call->step_kind == STEP_GIVE)
        return is_mutex ? DO_UNLOCK : DO_GIVE;
    if (call->amount != KERNEL_FOREVER)
        return DO_CALL;
    if (is_mutex)
        return DO_LOCK;
    return part == ROLE_TASK_BY_WAIT ? DO_TAKE_NEXT_JOB : DO_TAKE;
}

static void add_take(compiled_steps *out, instruction take, actor_role part)
{
    const step *written = &out->plan->steps.items[take.step];
    bool is_last = take.is_last;
    take.is_last = is_last && written->body.count == 0;
    take.is_wait = take.amount != 0 && !target_of(out, &take)->is_lock;
    if (take.amount == STEP_FOREVER)
        take.amount = KERNEL_FOREVER;
    take.kind = (uint8_t)kind_of_call(out, &take, part);
    size_t at = out->instructions.count;
    ARRAY_PUSH(out->instructions, take);
    add_list(out, written->body, part, is_last);
    size_t skip = out->instructions.count;
    if (written->otherwise.count)
        ARRAY_PUSH(out->instructions, (instruction){.kind = DO_JUMP});
    land_jump(out, at);
    if (written->otherwise.count) {
        add_list(out, written->otherwise, part, is_last);
        land_jump(out, skip);
    }
}

static void add_repeat(compiled_steps *out, instruction loop, actor_role part)
{
    bool is_endless = loop.amount == STEP_FOREVER;
    if (loop.amount == 0)
        return;
    loop.kind = DO_REPEAT;
    if (!is_endless)
        ARRAY_PUSH(out->instructions, loop);
    size_t first = out->instructions.count;
    add_list(out, out->plan->steps.items[loop.step].body, part, loop.is_last && !is_endless);
    loop.kind = is_endless ? DO_LAP : DO_ROUND;
    add_jump_back(out, loop, first);
}

static bool uses_semaphore(step_kind kind)
{
    return kind == STEP_TAKE || kind == STEP_GIVE || kind == STEP_RESET || kind == STEP_DELETE;
}

static void add_step(compiled_steps *out, int32_t index, actor_role part, bool is_last)
{
    const step *written = &out->plan->steps.items[index];
    instruction next = {
        .kind = written->kind == STEP_WORK ? DO_WORK : DO_CALL,
        .step_kind = (uint8_t)written->kind,
        .is_wait = written->kind == STEP_SLEEP,
        .is_last = is_last,
        .step = index,
        .ahead = NONE,
        .amount = written->amount,
        .semaphore = uses_semaphore(written->kind) ? &out->semaphores[written->target] : NULL};
    if (written->kind == STEP_GIVE)
        next.kind = (uint8_t)kind_of_call(out, &next, part);
    if (written->kind == STEP_TAKE)
        add_take(out, next, part);
    else if (written->kind == STEP_REPEAT)
        add_repeat(out, next, part);
    else
        ARRAY_PUSH(out->instructions, next);
}

static bool does_nothing(const step *written)
{
    return written->kind == STEP_REPEAT && written->amount == 0;
}

static void add_list(compiled_steps *out, step_list steps, actor_role part, bool is_last)
{
    int32_t end = steps.first + steps.count;
    while (end > steps.first && does_nothing(&out->plan->steps.items[end - 1]))
        end--;
    for (int32_t index = steps.first; index < end; index++)
        add_step(out, index, part, is_last && index == end - 1);
}

static void look_ahead(compiled_steps *out, size_t first)
{
    int32_t next = NONE, after_next = NONE;
    for (size_t index = out->instructions.count; index-- > first;) {
        instruction *lock = &out->instructions.items[index];
        if (lock->kind != DO_LOCK)
            continue;
        int32_t own = out->plan->steps.items[lock->step].target;
        lock->ahead = after_next != NONE ? after_next : own;
        after_next = next;
        next = own;
    }
}

void instructions_reset(compiled_steps *out, const scenario *plan, kernel_semaphore *semaphores)
{
    out->instructions.count = 0;
    out->plan = plan;
    out->semaphores = semaphores;
    out->deletes = false;
    for (size_t index = 0; index < plan->steps.count; index++)
        out->deletes |= plan->steps.items[index].kind == STEP_DELETE;
}

size_t instructions_add(compiled_steps *out, step_list steps, actor_role part)
{
    size_t first = out->instructions.count;
    add_list(out, steps, part, part == ROLE_TASK_BY_PASS);
    add_jump_back(out, (instruction){.kind = DO_END}, first);
    if (out->plan->semaphores.count > CACHED_SEMAPHORES)
        look_ahead(out, first);
    return first;
}
