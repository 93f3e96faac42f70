// The Zephyr API: semaphores and mutexes.
#include "kernel/api/zephyr/private.h"

typedef struct semsim_zephyr_object object;

static api_semaphore *find(object *outer, semaphore_config config)
{
    if (!outer->inner)
        outer->inner = board_new_semaphore(outer->name, config, outer);
    return outer->inner;
}

static void require_initialised(const object *outer)
{
    api_require(zephyr_is_initialised(outer),
                "a semaphore or a mutex must be initialised before it is used, and not copied");
}

static api_semaphore *find_sem(struct k_sem *sem)
{
    require_initialised((object *)sem);
    api_require(!sem->semsim_object.is_mutex, "a mutex is not a semaphore");
    if (!sem->semsim_object.inner && sem->count > INT32_MAX)
        sem->semsim_unshown = sem->count - INT32_MAX / 2;
    return find(&sem->semsim_object,
                (semaphore_config){.kind = sem->limit == 1 ? SEMAPHORE_BINARY : SEMAPHORE_COUNTING,
                                   .initial = sem->count - sem->semsim_unshown,
                                   .limit = sem->limit - sem->semsim_unshown});
}

static api_semaphore *find_mutex(struct k_mutex *mutex)
{
    require_initialised((object *)mutex);
    api_require(mutex->semsim_object.is_mutex, "a semaphore is not a mutex");
    return find(&mutex->semsim_object, (semaphore_config){.kind = SEMAPHORE_MUTEX});
}

api_semaphore *zephyr_find_semaphore(void *handle)
{
    require_initialised(handle);
    return ((object *)handle)->is_mutex ? find_mutex(handle) : find_sem(handle);
}

void zephyr_show_semaphore(const api_semaphore *semaphore)
{
    const object *outer = semaphore->handle;
    if (outer->inner != semaphore)
        return; // it has been initialised again
    if (outer->is_mutex) {
        struct k_mutex *mutex = semaphore->handle;
        mutex->owner = api_owner(semaphore);
        mutex->lock_count = semaphore->semaphore.depth;
    } else {
        struct k_sem *sem = semaphore->handle;
        sem->count = api_count(semaphore) + sem->semsim_unshown;
    }
}

// One that K_SEM_DEFINE or K_MUTEX_DEFINE has named keeps its name.
static object renewed(const object *outer, bool is_mutex)
{
    board_enter(CALL_PLAIN);
    api_require(outer != NULL, "NULL cannot be initialised");
    if (outer->self == outer)
        return (object){.self = outer, .name = outer->name, .is_mutex = is_mutex};
    return (object){.self = zephyr_init_mark(outer), .is_mutex = is_mutex};
}

int k_sem_init(struct k_sem *sem, unsigned int initial_count, unsigned int limit)
{
    object fresh = renewed((object *)sem, false);
    if (limit == 0 || initial_count > limit)
        return -EINVAL;
    *sem = (struct k_sem){fresh, initial_count, limit, 0};
    return 0;
}

int k_mutex_init(struct k_mutex *mutex)
{
    *mutex = (struct k_mutex){.semsim_object = renewed((object *)mutex, true)};
    return 0;
}

static int take(api_semaphore *semaphore, k_timeout_t timeout)
{
    kernel_result result =
        zephyr_is_absolute(timeout)
            ? api_take_until(semaphore, zephyr_end_of(timeout))
            : api_take(semaphore,
                       timeout.ticks == K_TICKS_FOREVER ? KERNEL_FOREVER : timeout.ticks);
    return result == RESULT_OK ? 0 : result == RESULT_BUSY ? -EBUSY : -EAGAIN;
}

int k_sem_take(struct k_sem *sem, k_timeout_t timeout)
{
    board_enter(CALL_STEP);
    return take(find_sem(sem), timeout);
}

void k_sem_give(struct k_sem *sem)
{
    board_enter(CALL_GIVE);
    api_give(find_sem(sem));
}

void k_sem_reset(struct k_sem *sem)
{
    board_enter(CALL_STEP);
    api_semaphore *found = find_sem(sem);
    found->semaphore.limit = sem->limit;
    sem->semsim_unshown = 0;
    api_reset(found, 0);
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
