#include "sim/source/scenario/run/instructions.h"

static void add_list(compiled_steps *out, step_list steps, bool is_last);

static void jump_here_from(compiled_steps *out, size_t from)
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

static void add_take(compiled_steps *out, instruction take)
{
    const step *written = &out->plan->steps.items[take.step];
    bool is_last = take.is_last;
    take.is_last = is_last && written->body.count == 0;
    take.is_wait = take.amount != 0 && !target_of(out, &take)->is_lock;
    if (take.amount == STEP_FOREVER)
        take.amount = KERNEL_FOREVER;
    size_t at = out->instructions.count;
    ARRAY_PUSH(out->instructions, take);
    add_list(out, written->body, is_last);
    size_t skip = out->instructions.count;
    if (written->otherwise.count)
        ARRAY_PUSH(out->instructions, (instruction){.kind = DO_JUMP});
    jump_here_from(out, at);
    if (written->otherwise.count) {
        add_list(out, written->otherwise, is_last);
        jump_here_from(out, skip);
    }
}

static void add_repeat(compiled_steps *out, instruction loop)
{
    bool is_endless = loop.amount == STEP_FOREVER;
    if (loop.amount == 0)
        return;
    loop.kind = DO_REPEAT;
    if (!is_endless)
        ARRAY_PUSH(out->instructions, loop);
    size_t first = out->instructions.count;
    add_list(out, out->plan->steps.items[loop.step].body, loop.is_last && !is_endless);
    loop.kind = is_endless ? DO_LAP : DO_ROUND;
    add_jump_back(out, loop, first);
}

static void add_section(compiled_steps *out, instruction edge)
{
    edge.kind = DO_ENTER;
    ARRAY_PUSH(out->instructions, edge);
    add_list(out, out->plan->steps.items[edge.step].body, false);
    edge.kind = DO_LEAVE;
    ARRAY_PUSH(out->instructions, edge);
}

// A table of jumps, and then the branches. Each of those but the first follows the jump that ends
// the one before it.
static void add_either(compiled_steps *out, instruction either)
{
    step_list branches = out->plan->steps.items[either.step].body;
    size_t count = (size_t)branches.count;
    either.kind = DO_EITHER;
    ARRAY_PUSH(out->instructions, either);
    size_t table = out->instructions.count;
    for (size_t index = 0; index < count; index++)
        ARRAY_PUSH(out->instructions, (instruction){.kind = DO_JUMP});
    for (size_t index = 0; index < count; index++) {
        if (index > 0)
            ARRAY_PUSH(out->instructions, (instruction){.kind = DO_JUMP});
        jump_here_from(out, table + index);
        add_list(out, out->plan->steps.items[(size_t)branches.first + index].body, either.is_last);
    }
    for (size_t entry = table + 1; entry < table + count; entry++)
        jump_here_from(out, entry + (size_t)out->instructions.items[entry].jump - 1);
}

static instruction_kind plain_kind(const step *written)
{
    if (written->kind != STEP_WORK)
        return DO_CALL;
    return written->spread_ns > 0 ? DO_RANGE : DO_WORK;
}

static void add_step(compiled_steps *out, int32_t index, bool is_last)
{
    const step *written = &out->plan->steps.items[index];
    instruction next = {
        .kind = plain_kind(written),
        .step_kind = written->kind,
        .is_wait = written->kind == STEP_SLEEP ||
                   (written->kind == STEP_SUSPEND && written->target == written->actor),
        .is_last = is_last && !(written->kind == STEP_KILL && written->target == written->actor),
        .step = index,
        .amount = written->amount,
        .semaphore = step_uses_semaphore(written->kind) ? &out->semaphores[written->target] : NULL};
    if (written->kind == STEP_TAKE)
        add_take(out, next);
    else if (written->kind == STEP_REPEAT)
        add_repeat(out, next);
    else if (written->kind == STEP_EITHER)
        add_either(out, next);
    else if (step_is_section(written->kind))
        add_section(out, next);
    else
        ARRAY_PUSH(out->instructions, next);
}

static bool does_nothing(const step *written)
{
    return written->kind == STEP_REPEAT && written->amount == 0;
}

static void add_list(compiled_steps *out, step_list steps, bool is_last)
{
    int32_t end = steps.first + steps.count;
    while (end > steps.first && does_nothing(&out->plan->steps.items[end - 1]))
        end--;
    for (int32_t index = steps.first; index < end; index++)
        add_step(out, index, is_last && index == end - 1);
}

void instructions_reset(compiled_steps *out, const scenario *plan, kernel_semaphore *semaphores)
{
    out->instructions.count = 0;
    out->plan = plan;
    out->semaphores = semaphores;
}

size_t instructions_add(compiled_steps *out, step_list steps, bool is_one_job)
{
    size_t first = out->instructions.count;
    add_list(out, steps, is_one_job);
    add_jump_back(out, (instruction){.kind = DO_END}, first);
    return first;
}
