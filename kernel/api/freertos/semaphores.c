// The FreeRTOS API: semaphores, mutexes and the registry.
#include "kernel/api/freertos/private.h"

struct QueueDefinition {
    api_semaphore *inner;
    const char *name; // in the registry
    bool is_static;
};

_Static_assert(sizeof(struct QueueDefinition) <= sizeof(StaticQueue_t), "it is kept in one");

api_semaphore *freertos_find_semaphore(void *handle)
{
    const struct QueueDefinition *queue = handle;
    api_require(queue && queue->inner, "a semaphore must be created before it is used");
    api_require_alive(queue->inner);
    return queue->inner;
}

static SemaphoreHandle_t create(semaphore_kind kind, UBaseType_t limit, UBaseType_t initial,
                                StaticSemaphore_t *buffer)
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
    return create(SEMAPHORE_BINARY, 1, 0, NULL);
}

SemaphoreHandle_t semsim_freertos_create_given(void)
{
    return create(SEMAPHORE_BINARY, 1, 1, NULL);
}

SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t uxMaxCount, UBaseType_t uxInitialCount)
{
    return create(SEMAPHORE_COUNTING, uxMaxCount, uxInitialCount, NULL);
}

SemaphoreHandle_t xSemaphoreCreateMutex(void)
{
    return create(SEMAPHORE_MUTEX, 1, 1, NULL);
}

SemaphoreHandle_t xSemaphoreCreateRecursiveMutex(void)
{
    return create(SEMAPHORE_RECURSIVE_MUTEX, 1, 1, NULL);
}

SemaphoreHandle_t xSemaphoreCreateBinaryStatic(StaticSemaphore_t *pxSemaphoreBuffer)
{
    return create(SEMAPHORE_BINARY, 1, 0, required(pxSemaphoreBuffer));
}

SemaphoreHandle_t xSemaphoreCreateCountingStatic(UBaseType_t uxMaxCount, UBaseType_t uxInitialCount,
                                                 StaticSemaphore_t *pxSemaphoreBuffer)
{
    return create(SEMAPHORE_COUNTING, uxMaxCount, uxInitialCount, required(pxSemaphoreBuffer));
}

SemaphoreHandle_t xSemaphoreCreateMutexStatic(StaticSemaphore_t *pxMutexBuffer)
{
    return create(SEMAPHORE_MUTEX, 1, 1, required(pxMutexBuffer));
}

SemaphoreHandle_t xSemaphoreCreateRecursiveMutexStatic(StaticSemaphore_t *pxMutexBuffer)
{
    return create(SEMAPHORE_RECURSIVE_MUTEX, 1, 1, required(pxMutexBuffer));
}

static api_semaphore *query(QueueHandle_t handle)
{
    board_enter(CALL_PLAIN);
    return freertos_find_semaphore(handle);
}

BaseType_t xSemaphoreGetStaticBuffer(SemaphoreHandle_t xSemaphore,
                                     StaticSemaphore_t **ppxSemaphoreBuffer)
{
    query(xSemaphore);
    if (xSemaphore->is_static)
        *ppxSemaphoreBuffer = (StaticSemaphore_t *)xSemaphore;
    return xSemaphore->is_static;
}

// In FreeRTOS it is the call, and not the way the mutex was made, that decides whether it nests.
static api_semaphore *find_for(SemaphoreHandle_t handle, bool is_recursive)
{
    api_semaphore *found = freertos_find_semaphore(handle);
    if (semaphore_kind_is_mutex(found->semaphore.kind))
        found->semaphore.kind = is_recursive ? SEMAPHORE_RECURSIVE_MUTEX : SEMAPHORE_MUTEX;
    else if (is_recursive)
        board_fault("bad_argument", found, "only a mutex can be taken or given recursively");
    return found;
}

static BaseType_t take(api_semaphore *semaphore, uint64_t ticks)
{
    const api_task *caller = board_where() == CONTEXT_TASK ? api_running() : NULL;
    bool nests = semaphore->semaphore.kind == SEMAPHORE_RECURSIVE_MUTEX && caller &&
                 api_owner(semaphore) == caller->handle;
    // With the scheduler suspended, FreeRTOS asserts on any timeout, even if no wait is needed.
    if (ticks > 0 && caller && !nests && (caller->task->lock_depth || api_would_wait(semaphore)))
        api_require_preemptible();
    bool is_forever = ticks == freertos_config()->tick_mask;
    return api_take(semaphore, is_forever ? KERNEL_FOREVER : freertos_ticks(ticks)) == RESULT_OK;
}

BaseType_t semsim_freertos_take(SemaphoreHandle_t xSemaphore, uint64_t xBlockTime)
{
    freertos_enter(CALL_STEP, "xSemaphoreTake");
    return take(find_for(xSemaphore, false), xBlockTime);
}

BaseType_t semsim_freertos_take_recursive(SemaphoreHandle_t xMutex, uint64_t xBlockTime)
{
    freertos_enter(CALL_STEP, "xSemaphoreTakeRecursive");
    return take(find_for(xMutex, true), xBlockTime);
}

BaseType_t xSemaphoreGive(SemaphoreHandle_t xSemaphore)
{
    freertos_enter(CALL_GIVE, "xSemaphoreGive");
    return api_give(find_for(xSemaphore, false)) == RESULT_OK;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t xMutex)
{
    freertos_enter(CALL_GIVE, "xSemaphoreGiveRecursive");
    return api_give(find_for(xMutex, true)) == RESULT_OK;
}

BaseType_t xSemaphoreGiveFromISR(SemaphoreHandle_t xSemaphore,
                                 BaseType_t *pxHigherPriorityTaskWoken)
{
    kernel *k = board_enter(CALL_GIVE);
    freertos_hold hold = freertos_begin_from_isr(k);
    kernel_result result = api_give(freertos_find_semaphore(xSemaphore));
    if (freertos_end_from_isr(k, hold) && pxHigherPriorityTaskWoken)
        *pxHigherPriorityTaskWoken = pdTRUE;
    return result == RESULT_OK;
}

// No task ever waits to give a semaphore, so a take has none to wake.
BaseType_t xSemaphoreTakeFromISR(SemaphoreHandle_t xSemaphore,
                                 // NOLINTNEXTLINE(readability-non-const-parameter)
                                 BaseType_t *pxHigherPriorityTaskWoken)
{
    (void)pxHigherPriorityTaskWoken;
    board_enter(CALL_STEP);
    return api_take(freertos_find_semaphore(xSemaphore), 0) == RESULT_OK;
}

TaskHandle_t xSemaphoreGetMutexHolder(SemaphoreHandle_t xMutex)
{
    return api_owner(query(xMutex));
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t xQueue)
{
    return api_count(query(xQueue));
}

UBaseType_t uxQueueMessagesWaitingFromISR(QueueHandle_t xQueue)
{
    return uxQueueMessagesWaiting(xQueue);
}

UBaseType_t uxQueueSpacesAvailable(QueueHandle_t xQueue)
{
    const api_semaphore *found = query(xQueue);
    return found->semaphore.limit - api_count(found);
}

UBaseType_t uxQueueGetQueueLength(QueueHandle_t xQueue)
{
    return query(xQueue)->semaphore.limit;
}

BaseType_t xQueueIsQueueEmptyFromISR(QueueHandle_t xQueue)
{
    return uxQueueMessagesWaiting(xQueue) == 0;
}

BaseType_t xQueueIsQueueFullFromISR(QueueHandle_t xQueue)
{
    return uxQueueSpacesAvailable(xQueue) == 0;
}

BaseType_t xQueueReset(QueueHandle_t xQueue)
{
    freertos_enter(CALL_STEP, "xQueueReset");
    api_reset(freertos_find_semaphore(xQueue), 0);
    return pdPASS;
}

void vQueueDelete(QueueHandle_t xQueue)
{
    freertos_enter(CALL_STEP, "vSemaphoreDelete");
    api_delete(freertos_find_semaphore(xQueue));
    xQueue->name = NULL;
}

void vQueueAddToRegistry(QueueHandle_t xQueue, const char *pcQueueName)
{
    api_semaphore *found = query(xQueue);
    if (pcQueueName) {
        xQueue->name = pcQueueName;
        board_name_semaphore(found, pcQueueName);
    }
}

void vQueueUnregisterQueue(QueueHandle_t xQueue)
{
    query(xQueue);
    xQueue->name = NULL;
}

const char *pcQueueGetName(QueueHandle_t xQueue)
{
    board_enter(CALL_PLAIN);
    api_require(xQueue != NULL, "pcQueueGetName needs a handle");
    return xQueue->name;
}
