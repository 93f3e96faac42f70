// What the parts of the Zephyr API share.
#ifndef KERNEL_API_ZEPHYR_PRIVATE_H
#define KERNEL_API_ZEPHYR_PRIVATE_H

#define SEMSIM_LIBRARY
#include "kernel/api/api.h"
#include "kernel/api/zephyr/include/zephyr/kernel.h"

const struct semsim_zephyr_config *zephyr_config(void);

// The header's conversions have the program's tick rate built in, so the library uses these.
int64_t zephyr_ticks_from(int64_t time, int64_t units_per_second); // rounds up
int64_t zephyr_ticks_to(int64_t ticks, int64_t units_per_second, bool rounds_up);

// The tick at which a wait that begins now ends: the next one at the soonest, or KERNEL_FOREVER.
int64_t zephyr_end_of(k_timeout_t timeout);

static inline bool zephyr_is_absolute(k_timeout_t timeout)
{
    return timeout.ticks < K_TICKS_FOREVER;
}

// A DEFINE macro points `self` at the object, and an init call one byte further. So an init call
// never takes what an earlier one left on a stack, perhaps half overwritten, for a defined name.
static inline const void *zephyr_init_mark(const void *object)
{
    return (const char *)object + 1;
}

static inline bool zephyr_is_initialised(const struct semsim_zephyr_object *object)
{
    return object && (object->self == object || object->self == zephyr_init_mark(object));
}

kernel_priority zephyr_level_of(int priority);

void zephyr_boot(api_main *main, int count, char **arguments);
void zephyr_show_task(const api_task *task);
void zephyr_show_semaphore(const api_semaphore *semaphore);
api_semaphore *zephyr_find_semaphore(void *handle);

#endif
