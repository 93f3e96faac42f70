// Follows takes and gives. Where a result is not recorded, it is inferred from the count and from
// what the caller does next.
#include "sim/source/board/translator.h"
#include "sim/support/numbers.h"

void translator_forget(translator *self, int32_t object)
{
    progress *now = progress_of(self, object);
    if (now->holder != NONE)
        progress_of(self, now->holder)->mutexes--;
    now->holder = NONE;
    now->count = now->depth = now->tokens_out = 0;
    now->is_count_known = false;
    if (now->semaphore != NONE)
        translator_tell(self, translator_event(self, EVENT_UNKNOWN, NONE, now->semaphore));
}

// A lock's free tokens are those that no task is known to hold.
static int32_t tokens_of(const translator *self, int32_t object)
{
    const progress *now = progress_of(self, object);
    if (translator_is_mutex(self, object))
        return now->holder == NONE;
    if (entity_of(self, object)->is_lock && !now->is_count_known)
        return int_max(0, entity_of(self, object)->limit - now->tokens_out);
    return now->count;
}

static void tell_call(translator *self, event_kind kind, int32_t actor, int32_t object, event told)
{
    const progress *now = progress_of(self, object);
    told.t_ns = self->at_ns;
    told.kind = (uint8_t)kind;
    told.actor = actor;
    told.object = now->semaphore;
    told.step = NONE;
    if (kind == EVENT_RETURN)
        told.number = now->is_count_known && !translator_is_mutex(self, object) ? now->count : NONE;
    else
        told.number = translator_is_mutex(self, object) ? now->depth : tokens_of(self, object);
    translator_tell(self, told);
}

static void tell_return(translator *self, int32_t actor, event_op op, int32_t object, int result)
{
    tell_call(self, EVENT_RETURN, actor, object,
              (event){.other = NONE, .op = (uint8_t)op, .detail = (uint8_t)result});
}

static void take_token(translator *self, int32_t id, int32_t object)
{
    progress *now = progress_of(self, object);
    bool is_mutex = translator_is_mutex(self, object);
    if (is_mutex && now->holder == id && self->decls->kernel->plain_mutex_nests) {
        now->depth += now->depth < INT32_MAX;
        return;
    }
    // A give was missed, if the take found a token where none was thought to be.
    if (tokens_of(self, object) == 0 && (now->tokens_out || now->is_count_known))
        translator_forget(self, object);
    now->count -= now->count > 0;
    now->tokens_out += entity_of(self, object)->is_lock && now->tokens_out < INT32_MAX;
    if (is_mutex && id != NONE) {
        now->holder = id;
        now->depth = 1;
        progress_of(self, id)->mutexes++;
    }
}

void translator_tell_take(translator *self, int32_t id, int32_t object, int32_t giver)
{
    const progress *task = progress_of(self, id);
    translator_semaphore(self, object);
    take_token(self, id, object);
    tell_call(self, EVENT_TAKE, task->actor, object,
              (event){.other = giver,
                      .value = task->take.object == object && task->take.ticks != TICKS_FOREVER});
}

// A take found nothing, whatever the gives so far add up to.
static void note_empty(translator *self, int32_t object)
{
    progress *now = progress_of(self, object);
    if (entity_of(self, object)->is_lock)
        return;
    if (now->count > 0)
        translator_forget(self, object);
    now->is_count_known = true;
}

static void end_take(translator *self, int32_t id, int result)
{
    progress *task = progress_of(self, id);
    open_take take = task->take;
    if (take.object == NONE)
        return;
    translator_semaphore(self, take.object);
    if (result == RESULT_UNSEEN && take.has_waited && take.ending != RESULT_OK)
        result = take.ticks && take.ending == RESULT_ABORTED ? RESULT_OK : RESULT_FAILED;
    else if (result == RESULT_UNSEEN)
        result = take.ticks || tokens_of(self, take.object) ? RESULT_OK : RESULT_FAILED;
    if (result == RESULT_FAILED)
        result = !take.has_waited           ? RESULT_BUSY
                 : take.ending == RESULT_OK ? RESULT_TIMEOUT
                                            : (int)take.ending;
    if (result == RESULT_OK && !take.has_token)
        translator_tell_take(self, id, take.object, NONE);
    else if (result != RESULT_OK && take.has_token)
        translator_forget(self, take.object);
    else if (result == RESULT_BUSY)
        note_empty(self, take.object);
    tell_return(self, task->actor, OP_TAKE, take.object, result);
    task->take.object = NONE;
}

static int64_t time_limit_of(const translator *self, uint32_t ticks)
{
    if (ticks == TICKS_FOREVER)
        return TIME_NEVER;
    if (ticks == 0 || translator_lacks(self, UNRECORDED_WAITS) ||
        translator_lacks(self, UNRECORDED_TICK) || self->decls->tick_ns > INT32_MAX / 8)
        return TIME_UNKNOWN;
    return self->at_ns + ticks * self->decls->tick_ns;
}

static int32_t place_in_queue(const translator *self, const progress *task)
{
    int32_t ahead = 0;
    for (size_t at = 0; at < self->tasks.count; at++) {
        const progress *other = progress_of(self, self->tasks.items[at]);
        ahead += other->status == TASK_BLOCKED && other->take.object == task->take.object &&
                 !translator_outranks(self, task->priority, other->priority);
    }
    return ahead;
}

// Nobody can be blamed for the wait for a lock whose holder is not known.
bool translator_block(translator *self, int32_t id)
{
    progress *task = progress_of(self, id);
    int32_t object = task->take.object;
    if (object != NONE && entity_of(self, object)->is_queue)
        object = task->take.object = NONE;
    if (object == NONE || task->take.has_token || translator_lacks(self, UNRECORDED_OTHER_CORES) ||
        (entity_of(self, object)->is_lock && tokens_of(self, object) > 0))
        return false;
    event block =
        translator_event(self, EVENT_BLOCK, task->actor, translator_semaphore(self, object));
    note_empty(self, object);
    block.value = time_limit_of(self, task->take.ticks);
    block.number = place_in_queue(self, task);
    translator_tell(self, block);
    task->status = TASK_BLOCKED;
    translator_assume_inheritance(self, object, progress_of(self, object)->holder);
    return true;
}

// Zephyr wakes the waiters of a semaphore before it writes the reset.
static kernel_result ending_of(const translator *self, const open_take *take)
{
    if (self->given == take->object)
        return RESULT_OK;
    const fact *next = self->hooks == HOOKS_ZEPHYR ? translator_peek(self) : NULL;
    if (next && next->kind == FACT_RESET && next->object == take->object)
        return RESULT_RESET;
    return take->ticks == TICKS_FOREVER ? RESULT_ABORTED : RESULT_TIMEOUT;
}

void translator_end_wait(translator *self, int32_t id)
{
    progress *task = progress_of(self, id);
    open_take *take = &task->take;
    int32_t object = take->object;
    const kernel_traits *traits = self->decls->kernel;
    take->ending = ending_of(self, take);
    event wake = translator_event(self, take->ending == RESULT_TIMEOUT ? EVENT_TIMEOUT : EVENT_WAKE,
                                  task->actor, progress_of(self, object)->semaphore);
    wake.op = self->is_switching;
    if (take->ending == RESULT_OK) {
        take->has_token = translator_is_mutex(self, object) ? traits->mutex_is_handed_over
                                                            : traits->semaphore_is_handed_over;
        wake.detail = take->has_token ? WAKE_HANDED : WAKE_RETRY;
        wake.other = self->giver;
    } else if (take->ending != RESULT_TIMEOUT) {
        wake.detail = take->ending == RESULT_RESET ? WAKE_RESET : WAKE_RESUMED;
    }
    if (take->has_token)
        translator_tell_take(self, id, object, self->giver);
    translator_tell(self, wake);
}

// With no return to say so, a take is over unless the task goes on to wait.
static void end_unless_waiting(translator *self, int32_t id)
{
    const fact *next = translator_peek(self);
    const open_take *take = &progress_of(self, id)->take;
    bool is_short =
        take->ticks && tokens_of(self, take->object) == 0 &&
        (entity_of(self, take->object)->is_lock || progress_of(self, take->object)->is_count_known);
    if (next ? next->kind != FACT_STOP : !is_short || take->has_waited)
        end_take(self, id, RESULT_UNSEEN);
}

void translator_resume_take(translator *self, int32_t id)
{
    const open_take *take = &progress_of(self, id)->take;
    int32_t object = take->object;
    if (object == NONE)
        return;
    if (self->hooks == HOOKS_FREERTOS_11_NO_RETURNS) {
        end_unless_waiting(self, id);
    } else if (self->hooks == HOOKS_RTTHREAD && take->has_waited && take->ticks == 0) {
        end_take(self, id, RESULT_FAILED);
        translator_assume_inheritance(self, object, progress_of(self, object)->holder);
    }
}

// The caller has gone on to something else. RT-Thread writes nothing for a take that fails.
static void drop_take(translator *self, int32_t id)
{
    if (self->hooks == HOOKS_RTTHREAD)
        end_take(self, id, RESULT_FAILED);
    else if (self->hooks == HOOKS_FREERTOS_11_NO_RETURNS)
        end_take(self, id, RESULT_UNSEEN);
    progress_of(self, id)->take.object = NONE;
}

static void take(translator *self, int32_t id, const fact *call)
{
    open_take *open = &progress_of(self, id)->take;
    bool goes_on =
        call->object == NONE || (call->object == open->object &&
                                 (call->kind == FACT_TAKEN || self->hooks == HOOKS_PERCEPIO));
    if (!goes_on) {
        drop_take(self, id);
        *open = (open_take){.object = call->object, .ticks = call->gives_up ? 0 : call->value};
    }
    if (call->kind == FACT_ASK) {
        if (self->hooks == HOOKS_FREERTOS_11_NO_RETURNS)
            end_unless_waiting(self, id);
        return;
    }
    if (open->object == NONE)
        return;
    progress *object = progress_of(self, open->object);
    if (call->has_value && call->value < INT32_MAX && call->result == RESULT_OK) {
        object->count = (int32_t)call->value + 1;
        object->is_count_known = true;
    }
    // Only a take with no ticks left can have failed.
    end_take(self, id, call->result == RESULT_UNSEEN && call->value ? RESULT_OK : call->result);
}

// A give that fails returns at once. One that wakes a task may return much later.
static int result_of_give(const translator *self, int32_t id, const fact *give)
{
    const progress *object = progress_of(self, give->object);
    bool is_mutex = translator_is_mutex(self, give->object);
    int result = give->result;
    if (result == RESULT_TO_COME) {
        const fact *next = translator_peek(self);
        result = next && next->kind == FACT_GIVEN ? next->result : RESULT_OK;
    } else if (result == RESULT_UNSEEN && is_mutex) {
        result = object->holder == NONE || object->holder == id ? RESULT_OK : RESULT_FAILED;
    } else if (result == RESULT_UNSEEN) {
        const entity *named = entity_of(self, give->object);
        bool is_full = named->has_kind && object->is_count_known && object->count >= named->limit &&
                       !translator_lacks(self, UNRECORDED_OTHER_CORES);
        result = is_full ? RESULT_FAILED : RESULT_OK;
    }
    return result == RESULT_OK ? RESULT_OK : is_mutex ? RESULT_NOT_OWNER : RESULT_FULL;
}

static void add_token(translator *self, int32_t id, const fact *give)
{
    progress *now = progress_of(self, give->object);
    if (now->holder != NONE && now->holder != id)
        translator_forget(self, give->object);
    if (now->depth > 0 && --now->depth > 0)
        return;
    if (now->holder != NONE)
        progress_of(self, id)->mutexes--;
    now->holder = NONE;
    now->tokens_out -= now->tokens_out > 0;
    now->count += now->count < entity_of(self, give->object)->limit;
}

static void give(translator *self, int32_t id, int32_t actor, const fact *call)
{
    progress *object = progress_of(self, call->object);
    int result = result_of_give(self, id, call);
    if (actor != NONE)
        translator_semaphore(self, call->object);
    if (result == RESULT_OK)
        add_token(self, id, call);
    if (call->has_value && call->value < INT32_MAX) {
        object->count = (int32_t)call->value;
        object->is_count_known = true;
    }
    if (actor == NONE)
        return;
    tell_call(self, EVENT_GIVE, actor, call->object,
              (event){.other = NONE, .detail = (uint8_t)result});
    if (result == RESULT_OK && translator_is_mutex(self, call->object))
        translator_assume_inheritance(self, call->object, id);
    tell_return(self, actor, OP_GIVE, call->object, result);
    self->given = result == RESULT_OK ? call->object : NONE;
    self->giver = actor;
}

static void create(translator *self, const fact *call)
{
    progress *object = progress_of(self, call->object);
    if (object->semaphore != NONE)
        translator_forget(self, call->object);
    object->is_count_known = call->has_value;
    object->count = (int32_t)int64_min(call->value, entity_of(self, call->object)->limit);
    object->is_new_mutex = call->has_value && translator_is_mutex(self, call->object);
}

static void empty(translator *self, int32_t actor, const fact *call)
{
    progress *object = progress_of(self, call->object);
    bool is_reset = call->kind == FACT_RESET;
    if (object->semaphore != NONE && (actor == NONE || object->holder != NONE))
        translator_forget(self, call->object);
    object->count = object->tokens_out = 0;
    object->is_count_known = true;
    if (object->semaphore == NONE || actor == NONE)
        return;
    tell_call(self, is_reset ? EVENT_RESET : EVENT_DELETE, actor, call->object,
              (event){.other = NONE});
    tell_return(self, actor, is_reset ? OP_RESET : OP_DELETE, call->object, RESULT_OK);
}

// The entity that makes the call, or NONE.
static int32_t begin_call(translator *self, const fact *call, bool is_take)
{
    if (self->depth)
        return self->handlers[self->depth - 1].id;
    if (call->is_from_interrupt || self->running == NONE)
        return NONE;
    translator_tell_boost(self);
    self->is_stopping = self->stop == STOP_EXIT;
    self->stop = self->is_stopping ? STOP_EXIT : STOP_UNKNOWN;
    if (!is_take)
        drop_take(self, self->running);
    return self->running;
}

void translator_call(translator *self, const fact *call)
{
    if (call->kind == FACT_GIVEN)
        return;
    bool is_other = call->kind == FACT_OTHER_CALL ||
                    (call->object != NONE && entity_of(self, call->object)->is_queue);
    bool is_take = !is_other && (call->kind == FACT_ASK || call->kind == FACT_TAKEN);
    int32_t id = begin_call(self, call, is_take);
    if (is_other)
        return;
    if (call->kind == FACT_CREATE) {
        create(self, call);
    } else if (call->kind == FACT_GIVE && progress_of(self, call->object)->is_new_mutex) {
        progress_of(self, call->object)->is_new_mutex = false; // FreeRTOS gives it to make it free
    } else if (call->kind == FACT_GIVE) {
        give(self, id, translator_caller(self, call), call);
    } else if (!is_take) {
        empty(self, translator_caller(self, call), call);
    } else if (id != NONE) {
        translator_caller(self, call);
        take(self, id, call);
    } else if (call->object != NONE) {
        translator_forget(self, call->object);
    }
}
