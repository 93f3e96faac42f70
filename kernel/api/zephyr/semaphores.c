// The Zephyr API: semaphores and mutexes.
#include "kernel/api/zephyr/private.h"

static api_semaphore *find(zephyr_object *outer, semaphore_config config)
{
    if (!outer->inner)
        outer->inner = board_new_semaphore(outer->name, config, outer);
    return outer->inner;
}

static api_semaphore *find_sem(struct k_sem *sem)
{
    zephyr_require_initialised(sem, "a semaphore");
    api_require(sem->semsim_object.kind == SEMSIM_ZEPHYR_SEM, "the object is not a semaphore");
    if (!sem->semsim_object.inner && sem->count > INT32_MAX)
        sem->semsim_unshown = sem->count - INT32_MAX / 2;
    return find(&sem->semsim_object,
                (semaphore_config){.kind = sem->limit == 1 ? SEMAPHORE_BINARY : SEMAPHORE_COUNTING,
                                   .initial = sem->count - sem->semsim_unshown,
                                   .limit = sem->limit - sem->semsim_unshown});
}

static api_semaphore *find_mutex(struct k_mutex *mutex)
{
    zephyr_require_initialised(mutex, "a mutex");
    api_require(mutex->semsim_object.kind == SEMSIM_ZEPHYR_MUTEX, "the object is not a mutex");
    return find(&mutex->semsim_object, (semaphore_config){.kind = SEMAPHORE_MUTEX});
}

api_semaphore *zephyr_find_semaphore(void *handle)
{
    zephyr_require_initialised(handle, "a semaphore or a mutex");
    return ((zephyr_object *)handle)->kind == SEMSIM_ZEPHYR_MUTEX ? find_mutex(handle)
                                                                  : find_sem(handle);
}

int k_sem_init(struct k_sem *sem, unsigned int initial_count, unsigned int limit)
{
    zephyr_object fresh = zephyr_renew(sem, SEMSIM_ZEPHYR_SEM);
    if (limit == 0 || initial_count > limit)
        return -EINVAL;
    *sem = (struct k_sem){fresh, initial_count, limit, 0};
    return 0;
}

int k_mutex_init(struct k_mutex *mutex)
{
    *mutex = (struct k_mutex){.semsim_object = zephyr_renew(mutex, SEMSIM_ZEPHYR_MUTEX)};
    return 0;
}

static int take(api_semaphore *semaphore, k_timeout_t timeout)
{
    return zephyr_error_of(api_take(semaphore, zephyr_wait_ticks(timeout)));
}

int k_sem_take(struct k_sem *sem, k_timeout_t timeout)
{
    board_enter(CALL_STEP);
    api_semaphore *found = find_sem(sem);
    if (K_TIMEOUT_EQ(timeout, K_FOREVER) && board_where() == CONTEXT_TASK)
        zephyr_tell_timers_of_wait(found);
    return take(found, timeout);
}

// With CONFIG_POLL every give is a switch point, and a poller hears of one that no waiter took.
void k_sem_give(struct k_sem *sem)
{
    kernel *k = board_enter(CALL_GIVE);
    api_semaphore *found = find_sem(sem);
    zephyr_tell_timers_of_give(found);
    if (found->semaphore.waiter_count) {
        api_give(found);
        return;
    }
    uint32_t before = port_mask(k);
    api_give(found);
    if (zephyr_tell_poller(&found->semaphore, K_POLL_STATE_SEM_AVAILABLE) ||
        zephyr_config()->has_poll)
        kernel_reschedule(k);
    port_unmask(k, before);
}

void k_sem_reset(struct k_sem *sem)
{
    kernel *k = board_enter(CALL_STEP);
    api_semaphore *found = find_sem(sem);
    found->semaphore.limit = sem->limit;
    sem->semsim_unshown = 0;
    uint32_t before = port_mask(k);
    api_reset(found, 0);
    if (zephyr_tell_poller(&found->semaphore, K_POLL_STATE_SEM_AVAILABLE))
        kernel_reschedule(k);
    port_unmask(k, before);
}

unsigned int k_sem_count_get(struct k_sem *sem)
{
    board_enter(CALL_PLAIN);
    uint32_t shown = api_count(find_sem(sem));
    return shown + sem->semsim_unshown;
}

int k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout)
{
    board_enter(CALL_STEP);
    return take(find_mutex(mutex), timeout);
}

int k_mutex_unlock(struct k_mutex *mutex)
{
    board_enter(CALL_GIVE);
    api_semaphore *found = find_mutex(mutex);
    if (api_give(found) == RESULT_OK)
        return 0;
    return api_owner(found) ? -EPERM : -EINVAL;
}
