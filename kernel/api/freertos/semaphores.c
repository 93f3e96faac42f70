// The FreeRTOS API: semaphores and mutexes.
#include "kernel/api/freertos/private.h"
#include "kernel/behaviour/own_calls.h"

_Static_assert(sizeof(struct QueueDefinition) <= sizeof(StaticQueue_t), "it is kept in one");

api_semaphore *freertos_find_semaphore(void *handle)
{
    const struct QueueDefinition *queue = handle;
    api_require(queue && queue->inner, "a queue or a semaphore must be created before it is used");
    api_require_alive(queue->inner);
    return queue->inner;
}

SemaphoreHandle_t freertos_create_semaphore(semaphore_kind kind, UBaseType_t limit,
                                            UBaseType_t initial, StaticSemaphore_t *buffer)
{
    freertos_enter(CALL_PLAIN, "xSemaphoreCreate...");
    if (limit == 0 || initial > limit) {
        api_require(!freertos_config()->asserts,
                    "a counting semaphore needs a limit above 0, and no more tokens than that");
        return NULL;
    }
    SemaphoreHandle_t handle = buffer ? (SemaphoreHandle_t)buffer : board_keep(sizeof *handle);
    semaphore_config config = {.kind = kind,
                               .initial = initial < UINT32_MAX ? (uint32_t)initial : UINT32_MAX,
                               .limit = limit < UINT32_MAX ? (uint32_t)limit : UINT32_MAX};
    *handle = (struct QueueDefinition){.inner = board_new_semaphore(NULL, config, handle),
                                       .is_static = buffer != NULL};
    return handle;
}

static StaticSemaphore_t *required(StaticSemaphore_t *buffer)
{
    api_require(buffer != NULL, "a static semaphore needs a buffer");
    return buffer;
}

SemaphoreHandle_t xSemaphoreCreateBinary(void)
{
    return freertos_create_semaphore(SEMAPHORE_BINARY, 1, 0, NULL);
}

SemaphoreHandle_t semsim_freertos_create_given(void)
{
    return freertos_create_semaphore(SEMAPHORE_BINARY, 1, 1, NULL);
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t uxMaxCount, UBaseType_t uxInitialCount)
{
    return freertos_create_semaphore(SEMAPHORE_COUNTING, uxMaxCount, uxInitialCount, NULL);
}

SemaphoreHandle_t xSemaphoreCreateMutex(void)
{
    return freertos_create_semaphore(SEMAPHORE_MUTEX, 1, 1, NULL);
}

SemaphoreHandle_t xSemaphoreCreateRecursiveMutex(void)
{
    return freertos_create_semaphore(SEMAPHORE_RECURSIVE_MUTEX, 1, 1, NULL);
}

SemaphoreHandle_t xSemaphoreCreateBinaryStatic(StaticSemaphore_t *pxSemaphoreBuffer)
{
    return freertos_create_semaphore(SEMAPHORE_BINARY, 1, 0, required(pxSemaphoreBuffer));
}

SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t uxMaxCount, UBaseType_t uxInitialCount,
                                                 StaticSemaphore_t *pxSemaphoreBuffer)
{
    return freertos_create_semaphore(SEMAPHORE_COUNTING, uxMaxCount, uxInitialCount,
                                     required(pxSemaphoreBuffer));
}

SemaphoreHandle_t xSemaphoreCreateMutexStatic(StaticSemaphore_t *pxMutexBuffer)
{
    return freertos_create_semaphore(SEMAPHORE_MUTEX, 1, 1, required(pxMutexBuffer));
}

SemaphoreHandle_t xSemaphoreCreateRecursiveMutexStatic(StaticSemaphore_t *pxMutexBuffer)
{
    return freertos_create_semaphore(SEMAPHORE_RECURSIVE_MUTEX, 1, 1, required(pxMutexBuffer));
}

BaseType_t xSemaphoreGetStaticBuffer(SemaphoreHandle_t xSemaphore,
                                     StaticSemaphore_t **ppxSemaphoreBuffer)
{
    return xQueueGetStaticBuffers(xSemaphore, NULL, ppxSemaphoreBuffer);
}

static bool is_mutex(SemaphoreHandle_t handle)
{
    return semaphore_kind_is_mutex(handle->inner->semaphore.kind);
}

static bool is_queue(SemaphoreHandle_t handle)
{
    return semaphore_kind_is_object(freertos_find_semaphore(handle)->semaphore.kind);
}

static bool is_own(SemaphoreHandle_t mutex)
{
    return board_where() == CONTEXT_TASK &&
           mutex->inner->semaphore.owner == board_kernel()->running;
}

static void wake_sender(SemaphoreHandle_t handle)
{
    if (!handle->items)
        return;
    kernel *k = board_kernel();
    uint32_t before = port_mask(k);
    object_wake_first(k, &handle->items->queue.senders, WAKE_RETRY);
    port_unmask(k, before);
}

// A handler takes a mutex without becoming its holder, and so does main while there is no task.
static BaseType_t empty_mutex(SemaphoreHandle_t mutex, bool is_reset)
{
    if (api_count(mutex->inner) == 0)
        return pdFALSE;
    mutex->is_unheld = true;
    bool is_early = board_where() == CONTEXT_MAIN;
    freertos_empty_mutex(board_kernel(), &mutex->inner->semaphore, is_early, is_reset);
    if (is_early)
        board_semaphore_changed(mutex->inner);
    else
        board_returns(mutex->inner, is_reset ? BOARD_RESET : BOARD_TAKE, RESULT_OK);
    return pdTRUE;
}

static BaseType_t fill_mutex(SemaphoreHandle_t mutex)
{
    mutex->is_unheld = false;
    bool is_early = board_where() == CONTEXT_MAIN;
    freertos_fill_mutex(board_kernel(), &mutex->inner->semaphore, is_early);
    if (is_early)
        board_semaphore_changed(mutex->inner);
    else
        board_returns(mutex->inner, BOARD_GIVE, RESULT_OK);
    return pdTRUE;
}

// In FreeRTOS it is the call, and not the way the mutex was made, that decides whether it nests.
static BaseType_t take(SemaphoreHandle_t handle, uint64_t ticks, bool is_recursive)
{
    api_semaphore *semaphore = handle->inner;
    if (is_mutex(handle))
        semaphore->semaphore.kind = is_recursive ? SEMAPHORE_RECURSIVE_MUTEX : SEMAPHORE_MUTEX;
    if (board_where() == CONTEXT_MAIN)
        return api_take(semaphore, freertos_ticks(ticks)) == RESULT_OK;
    if (is_recursive && is_own(handle))
        return api_take(semaphore, freertos_timeout(ticks, false)) == RESULT_OK;
    int64_t timeout_ticks = freertos_queue_timeout(ticks, ticks > 0 && api_would_wait(semaphore));
    if (!freertos_queue_result(api_take(semaphore, timeout_ticks)))
        return pdFALSE;
    wake_sender(handle);
    return pdTRUE;
}

BaseType_t freertos_take(SemaphoreHandle_t semaphore, uint64_t ticks)
{
    if (is_mutex(semaphore)) {
        board_context where = board_where();
        bool is_too_early =
            where == CONTEXT_MAIN && !api_next_task(NULL) && api_count(semaphore->inner);
        if (where == CONTEXT_HANDLER || is_too_early)
            return empty_mutex(semaphore, false);
    }
    return take(semaphore, ticks, false);
}

static BaseType_t give_in_set(SemaphoreHandle_t handle)
{
    kernel *k = board_kernel();
    kernel_semaphore *inner = &handle->inner->semaphore;
    bool is_early = board_where() == CONTEXT_MAIN;
    bool is_usual = is_early || is_mutex(handle) || inner->count == inner->limit;
    uint32_t before = port_mask(k);
    bool is_given = is_usual ? api_give(handle->inner) == RESULT_OK : true;
    if (!is_usual)
        freertos_add_token(k, inner);
    if (is_given && api_count(handle->inner) > 0)
        freertos_post_to_set(k, &handle->items->queue);
    port_unmask(k, before);
    if (!is_usual)
        board_returns(handle->inner, BOARD_GIVE, RESULT_OK);
    return is_given;
}

static BaseType_t give(SemaphoreHandle_t handle)
{
    if (handle->items && handle->items->set)
        return give_in_set(handle);
    return api_give(handle->inner) == RESULT_OK;
}

// It frees a mutex however deeply that was taken.
BaseType_t freertos_give(SemaphoreHandle_t semaphore)
{
    kernel_semaphore *inner = &semaphore->inner->semaphore;
    if (semaphore->is_unheld)
        return fill_mutex(semaphore);
    if (is_mutex(semaphore)) {
        if (board_where() == CONTEXT_HANDLER && !inner->owner)
            return pdFALSE;
        inner->kind = SEMAPHORE_MUTEX;
        if (is_own(semaphore))
            inner->depth = 1;
    }
    return give(semaphore);
}

void freertos_reset(SemaphoreHandle_t semaphore)
{
    if (is_mutex(semaphore))
        empty_mutex(semaphore, true);
    else
        api_reset(semaphore->inner, 0);
    wake_sender(semaphore);
}

BaseType_t semsim_freertos_take(SemaphoreHandle_t xSemaphore, uint64_t xBlockTime)
{
    freertos_enter(CALL_STEP, "xSemaphoreTake");
    return is_queue(xSemaphore) ? semsim_freertos_receive(xSemaphore, NULL, xBlockTime)
                                : freertos_take(xSemaphore, xBlockTime);
}

BaseType_t xSemaphoreGive(SemaphoreHandle_t xSemaphore)
{
    freertos_enter(CALL_GIVE, "xSemaphoreGive");
    return is_queue(xSemaphore) ? xQueueSend(xSemaphore, NULL, 0) : freertos_give(xSemaphore);
}

static void require_mutex(SemaphoreHandle_t handle)
{
    if (is_queue(handle) || (!is_mutex(handle) && !handle->is_unheld))
        board_fault("bad_argument", handle->inner,
                    "only a mutex can be taken or given recursively");
}

BaseType_t semsim_freertos_take_recursive(SemaphoreHandle_t xMutex, uint64_t xBlockTime)
{
    freertos_enter(CALL_STEP, "xSemaphoreTakeRecursive");
    require_mutex(xMutex);
    BaseType_t is_taken = take(xMutex, xBlockTime, true);
    if (is_taken && board_where() == CONTEXT_TASK)
        xMutex->recursions++;
    return is_taken;
}

// Only the count of recursive calls decides whether it is freed, even if plain calls have upset
// that.
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t xMutex)
{
    freertos_enter(CALL_GIVE, "xSemaphoreGiveRecursive");
    require_mutex(xMutex);
    if (xMutex->is_unheld)
        return pdFALSE;
    kernel_semaphore *inner = &xMutex->inner->semaphore;
    inner->kind = SEMAPHORE_RECURSIVE_MUTEX;
    if (is_own(xMutex) && --xMutex->recursions == 0)
        inner->depth = 1;
    else if (is_own(xMutex) && inner->depth == 1)
        inner->depth = 2;
    return give(xMutex);
}

BaseType_t xSemaphoreGiveFromISR(SemaphoreHandle_t xSemaphore,
                                 BaseType_t *pxHigherPriorityTaskWoken)
{
    return xQueueGiveFromISR(xSemaphore, pxHigherPriorityTaskWoken);
}

BaseType_t xSemaphoreTakeFromISR(SemaphoreHandle_t xSemaphore,
                                 BaseType_t *pxHigherPriorityTaskWoken)
{
    return xQueueReceiveFromISR(xSemaphore, NULL, pxHigherPriorityTaskWoken);
}

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t xMutex)
{
    board_enter(CALL_PLAIN);
    return api_owner(freertos_find_semaphore(xMutex));
}
