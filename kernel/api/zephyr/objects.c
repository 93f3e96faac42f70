// What the objects of the Zephyr API share.
#include "kernel/api/zephyr/private.h"

void zephyr_require_initialised(const void *outer, const char *what)
{
    if (!zephyr_is_initialised(outer))
        board_fault("bad_argument", NULL,
                    "%s must be initialised before it is used, and not copied", what);
}

zephyr_object zephyr_renew(const void *outer, int kind)
{
    board_enter(CALL_PLAIN);
    api_require(outer != NULL, "NULL cannot be initialised");
    const zephyr_object *old = outer;
    if (old->self == outer)
        return (zephyr_object){.self = outer, .name = old->name, .kind = kind};
    return (zephyr_object){.self = zephyr_init_mark(outer), .kind = kind};
}

kernel_semaphore *zephyr_new_object(zephyr_object *outer, semaphore_kind kind, uint32_t limit)
{
    return &api_new_object(outer->name, kind, limit, false, outer)->semaphore;
}

kernel_semaphore *zephyr_plain_object(zephyr_object *outer, semaphore_kind kind)
{
    if (!outer->inner)
        outer->inner = zephyr_new_object(outer, kind, 1);
    return outer->inner;
}

static void show_lock_or_count(const api_semaphore *semaphore)
{
    const zephyr_object *outer = semaphore->handle;
    if (outer->inner != semaphore)
        return; // it has been initialised again
    if (outer->kind == SEMSIM_ZEPHYR_MUTEX) {
        struct k_mutex *mutex = semaphore->handle;
        mutex->owner = api_owner(semaphore);
        mutex->lock_count = semaphore->semaphore.depth;
    } else {
        struct k_sem *sem = semaphore->handle;
        sem->count = api_count(semaphore) + sem->semsim_unshown;
    }
}

void zephyr_show_semaphore(const api_semaphore *semaphore)
{
    const kernel_semaphore *inner = &semaphore->semaphore;
    if (!semaphore_kind_is_object(inner->kind))
        show_lock_or_count(semaphore);
    else if (inner->kind == OBJECT_QUEUE)
        ((struct k_msgq *)semaphore->handle)->used_msgs = inner->count;
    else if (inner->kind == OBJECT_FLAGS)
        ((struct k_event *)semaphore->handle)->events = inner->count;
}
