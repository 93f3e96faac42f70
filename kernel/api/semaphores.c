#include "kernel/api/api.h"

static bool is_mutex(const api_semaphore *semaphore)
{
    return semaphore_kind_is_mutex(semaphore->semaphore.kind);
}

void api_require_alive(const api_semaphore *semaphore)
{
    if (semaphore_is_deleted(&semaphore->semaphore))
        kernel_fault(board_kernel(), FAULT_USE_AFTER_DELETE, &semaphore->semaphore);
}

uint32_t api_count(const api_semaphore *semaphore)
{
    api_require_alive(semaphore);
    return semaphore->early_depth ? 0 : semaphore_count(&semaphore->semaphore);
}

void *api_owner(const api_semaphore *mutex)
{
    return mutex->semaphore.depth ? board_task_of(mutex->semaphore.owner)->handle : NULL;
}

bool api_would_wait(const api_semaphore *semaphore)
{
    const kernel *k = board_kernel();
    const kernel_semaphore *inner = &semaphore->semaphore;
    bool nests = inner->kind == SEMAPHORE_RECURSIVE_MUTEX || k->config.traits->plain_mutex_nests;
    bool is_own = semaphore->early_depth || (inner->owner && inner->owner == k->running);
    return api_count(semaphore) == 0 && !(is_own && nests);
}

static kernel_result set_first_count(api_semaphore *semaphore, uint32_t count)
{
    semaphore->semaphore.count = count;
    board_semaphore_changed(semaphore);
    return RESULT_OK;
}

static kernel_result take_early(api_semaphore *semaphore, int64_t timeout_ticks)
{
    if (api_would_wait(semaphore)) {
        if (timeout_ticks > 0)
            board_fault("no_task", semaphore, "main cannot wait while no scheduler runs");
        return RESULT_BUSY;
    }
    if (!is_mutex(semaphore))
        return set_first_count(semaphore, api_count(semaphore) - 1);
    semaphore->early_depth++;
    return RESULT_OK;
}

static kernel_result give_early(api_semaphore *semaphore)
{
    uint32_t count = api_count(semaphore);
    if (!is_mutex(semaphore))
        return count < semaphore->semaphore.limit ? set_first_count(semaphore, count + 1)
                                                  : RESULT_FULL;
    if (semaphore->early_depth == 0)
        return RESULT_NOT_OWNER;
    semaphore->early_depth--;
    return RESULT_OK;
}

static kernel_result returns(api_semaphore *semaphore, board_operation operation,
                             kernel_result result)
{
    board_returns(semaphore, operation, result);
    return result;
}

kernel_result api_take(api_semaphore *semaphore, int64_t timeout_ticks)
{
    if (board_where() == CONTEXT_MAIN)
        return take_early(semaphore, timeout_ticks);
    board_before_take(semaphore, timeout_ticks);
    return returns(semaphore, BOARD_TAKE,
                   semaphore_take(board_kernel(), &semaphore->semaphore, timeout_ticks));
}

kernel_result api_give(api_semaphore *semaphore)
{
    if (board_where() == CONTEXT_MAIN)
        return give_early(semaphore);
    return returns(semaphore, BOARD_GIVE, semaphore_give(board_kernel(), &semaphore->semaphore));
}

void api_reset(api_semaphore *semaphore, uint32_t count)
{
    api_require_alive(semaphore);
    if (board_where() == CONTEXT_MAIN && !is_mutex(semaphore)) {
        set_first_count(semaphore, count);
        return;
    }
    semaphore_reset(board_kernel(), &semaphore->semaphore, count);
    board_returns(semaphore, BOARD_RESET, RESULT_OK);
}

void api_delete(api_semaphore *semaphore)
{
    api_require_alive(semaphore);
    if (board_where() == CONTEXT_MAIN) {
        semaphore->semaphore.is_deleted = true;
        semaphore->early_depth = 0;
        return;
    }
    semaphore_delete(board_kernel(), &semaphore->semaphore);
    board_returns(semaphore, BOARD_DELETE, RESULT_OK);
}
