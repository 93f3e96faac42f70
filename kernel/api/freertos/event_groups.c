// The FreeRTOS API: event groups.
#include "kernel/api/freertos/private.h"
#include "kernel/objects/flags.h"

struct EventGroupDef_t {
    api_semaphore *inner; // first, as in a queue
    bool is_static;
};

_Static_assert(sizeof(struct EventGroupDef_t) <= sizeof(StaticEventGroup_t), "it is kept in one");

static EventGroupHandle_t create(StaticEventGroup_t *buffer)
{
    freertos_enter(CALL_PLAIN, "xEventGroupCreate");
    EventGroupHandle_t group = buffer ? (EventGroupHandle_t)buffer : board_keep(sizeof *group);
    *group = (struct EventGroupDef_t){api_new_object(NULL, OBJECT_FLAGS, 1, true, group),
                                      buffer != NULL};
    return group;
}

EventGroupHandle_t xEventGroupCreate(void)
{
    return create(NULL);
}

EventGroupHandle_t xEventGroupCreateStatic(StaticEventGroup_t *pxEventGroupBuffer)
{
    api_require(pxEventGroupBuffer != NULL, "a static event group needs a buffer");
    return create(pxEventGroupBuffer);
}

static kernel_semaphore *find(EventGroupHandle_t group)
{
    api_require(group && group->inner, "an event group must be created before it is used");
    api_require_alive(group->inner);
    return &group->inner->semaphore;
}

static uint32_t checked(uint64_t bits)
{
    api_require(bits <= freertos_config()->tick_mask >> 8,
                "the top 8 bits of an EventBits_t are the kernel's own");
    api_require(bits <= UINT32_MAX, "an event group has at most 32 bits in semsim");
    return (uint32_t)bits;
}

BaseType_t xEventGroupGetStaticBuffer(EventGroupHandle_t xEventGroup,
                                      StaticEventGroup_t **ppxEventGroupBuffer)
{
    board_enter(CALL_PLAIN);
    find(xEventGroup);
    if (xEventGroup->is_static)
        *ppxEventGroupBuffer = (StaticEventGroup_t *)xEventGroup;
    return xEventGroup->is_static;
}

void vEventGroupDelete(EventGroupHandle_t xEventGroup)
{
    kernel *k = freertos_enter(CALL_STEP, "vEventGroupDelete");
    uint32_t before = port_mask(k);
    flags_delete(k, find(xEventGroup));
    freertos_yield_if_pending(k);
    port_unmask(k, before);
}

// Masked. A wait borrows the task's key, which is then set afresh from its priority.
static uint32_t wait_for(kernel *k, kernel_semaphore *flags, flags_wish wish, int64_t timeout_ticks)
{
    bool blocks = timeout_ticks > 0 && !flags_satisfy(flags->count, &wish);
    freertos_yield_if_pending(k);
    kernel_result result = flags_wait(k, flags, &wish, timeout_ticks);
    if (blocks)
        k->running->key = k->running->priority;
    return result == RESULT_DELETED ? 0 : wish.seen;
}

static flags_wish make_wish(uint64_t bits, bool wants_all, bool clears, uint64_t ticks)
{
    api_require(bits != 0, "a wait for bits needs at least one");
    freertos_check_timeout(ticks);
    return (flags_wish){.bits = checked(bits), .wants_all = wants_all, .clears = clears};
}

uint32_t semsim_freertos_wait_bits(EventGroupHandle_t xEventGroup, uint64_t uxBitsToWaitFor,
                                   BaseType_t xClearOnExit, BaseType_t xWaitForAllBits,
                                   uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "xEventGroupWaitBits");
    kernel_semaphore *flags = find(xEventGroup);
    flags_wish wish = make_wish(uxBitsToWaitFor, xWaitForAllBits, xClearOnExit, xTicksToWait);
    int64_t timeout_ticks = freertos_timeout(xTicksToWait, !flags_satisfy(flags->count, &wish));
    uint32_t before = port_mask(k);
    uint32_t seen = wait_for(k, flags, wish, timeout_ticks);
    port_unmask(k, before);
    return seen;
}

// The last to arrive is judged by the bits as it set them, before the others clear them.
uint32_t semsim_freertos_sync(EventGroupHandle_t xEventGroup, uint64_t uxBitsToSet,
                              uint64_t uxBitsToWaitFor, uint64_t xTicksToWait)
{
    kernel *k = freertos_enter(CALL_STEP, "xEventGroupSync");
    kernel_semaphore *flags = find(xEventGroup);
    flags_wish wish = make_wish(uxBitsToWaitFor, true, true, xTicksToWait);
    uint32_t seen = flags->count | checked(uxBitsToSet);
    bool is_last = flags_satisfy(seen, &wish);
    int64_t timeout_ticks = freertos_timeout(xTicksToWait, !is_last);
    uint32_t before = port_mask(k);
    flags_change(k, flags, 0, (uint32_t)uxBitsToSet);
    if (is_last) {
        flags_change(k, flags, wish.bits, 0);
        freertos_yield_if_pending(k);
    } else {
        seen = wait_for(k, flags, wish, timeout_ticks);
    }
    port_unmask(k, before);
    return seen;
}

uint32_t semsim_freertos_set_bits(EventGroupHandle_t xEventGroup, uint64_t uxBitsToSet)
{
    kernel *k = freertos_enter(CALL_GIVE, "xEventGroupSetBits");
    kernel_semaphore *flags = find(xEventGroup);
    uint32_t bits = checked(uxBitsToSet), before = port_mask(k);
    flags_change(k, flags, 0, bits);
    uint32_t left = flags->count;
    freertos_yield_if_pending(k);
    port_unmask(k, before);
    return left;
}

uint32_t semsim_freertos_clear_bits(EventGroupHandle_t xEventGroup, uint64_t uxBitsToClear)
{
    kernel *k = freertos_enter(CALL_STEP, "xEventGroupClearBits");
    kernel_semaphore *flags = find(xEventGroup);
    return uxBitsToClear ? flags_change(k, flags, checked(uxBitsToClear), 0) : flags->count;
}

uint32_t semsim_freertos_bits(EventGroupHandle_t xEventGroup)
{
    board_enter(CALL_PLAIN);
    return find(xEventGroup)->count;
}

// A handler only asks the daemon to do it.

static void set_later(void *group, uint32_t bits)
{
    semsim_freertos_set_bits(group, bits);
}

static void clear_later(void *group, uint32_t bits)
{
    semsim_freertos_clear_bits(group, bits);
}

BaseType_t semsim_freertos_set_bits_from_isr(EventGroupHandle_t xEventGroup, uint64_t uxBitsToSet,
                                             BaseType_t *pxHigherPriorityTaskWoken)
{
    return xTimerPendFunctionCallFromISR(set_later, xEventGroup, checked(uxBitsToSet),
                                         pxHigherPriorityTaskWoken);
}

BaseType_t semsim_freertos_clear_bits_from_isr(EventGroupHandle_t xEventGroup,
                                               uint64_t uxBitsToClear)
{
    return xTimerPendFunctionCallFromISR(clear_later, xEventGroup, checked(uxBitsToClear), NULL);
}
