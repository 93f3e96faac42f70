/* semsim's own header for the Zephyr 3.7 API: threads, time and the kernel's objects. */
#ifndef ZEPHYR_INCLUDE_KERNEL_H_
#define ZEPHYR_INCLUDE_KERNEL_H_

#include "sys/__assert.h"
#include "sys/atomic.h"
#include "sys/dlist.h"
#include "sys/printk.h"
#include "sys/slist.h"
#include "sys/util.h"
#include "sys_clock.h"

#if __STDC_HOSTED__
#include <errno.h>
#include <limits.h>
#else
#define EPERM 1
#define EINTR 4
#define EAGAIN 11
#define ENOMEM 12
#define EBUSY 16
#define ENODEV 19
#define EINVAL 22
#define ENOMSG 35
#define EDEADLK 45
#define ETIMEDOUT 116
#define EALREADY 120
#endif

/* Programs from before Zephyr 3.4 have a main that returns nothing. */
#pragma GCC diagnostic ignored "-Wmain"
#ifdef __clang__
#pragma clang diagnostic ignored "-Wmain-return-type"
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* Threads. */

#define K_PRIO_COOP(x) (-(CONFIG_NUM_COOP_PRIORITIES - (x)))
#define K_PRIO_PREEMPT(x) (x)
#define K_HIGHEST_THREAD_PRIO (-CONFIG_NUM_COOP_PRIORITIES)
#define K_LOWEST_THREAD_PRIO CONFIG_NUM_PREEMPT_PRIORITIES
#define K_IDLE_PRIO K_LOWEST_THREAD_PRIO
#define K_HIGHEST_APPLICATION_THREAD_PRIO K_HIGHEST_THREAD_PRIO
#define K_LOWEST_APPLICATION_THREAD_PRIO (K_LOWEST_THREAD_PRIO - 1)

#define K_ESSENTIAL BIT(0)
#define K_FP_REGS BIT(1)
#define K_USER BIT(2)
#define K_INHERIT_PERMS BIT(3)

typedef void (*k_thread_entry_t)(void *, void *, void *);

typedef struct z_thread_stack_element {
    char data;
} k_thread_stack_t;

struct k_thread {
    struct {
        int prio;
        uint32_t user_options;
    } base;
    char name[CONFIG_THREAD_MAX_NAME_LEN];
    void *custom_data;
    struct semsim_zephyr_thread *semsim_inner;
};
typedef struct k_thread *k_tid_t;

/* A thread runs on a much larger stack of semsim's, so these only have their size. */
#define K_THREAD_STACK_DEFINE(name, size) k_thread_stack_t name[size]
#define K_THREAD_STACK_ARRAY_DEFINE(name, count, size) k_thread_stack_t name[count][size]
#define K_THREAD_STACK_DECLARE(name, size) extern K_THREAD_STACK_DEFINE(name, size)
#define K_THREAD_STACK_ARRAY_DECLARE(name, count, size)                                            \
    extern K_THREAD_STACK_ARRAY_DEFINE(name, count, size)
#define K_THREAD_STACK_MEMBER(name, size) K_THREAD_STACK_DEFINE(name, size)
#define K_THREAD_STACK_SIZEOF(name) sizeof(name)
#define K_THREAD_STACK_LEN(size) (size)
#define K_THREAD_STACK_EXTERN(name) extern k_thread_stack_t name[]
#define K_THREAD_PINNED_STACK_DEFINE K_THREAD_STACK_DEFINE
#define K_KERNEL_STACK_DEFINE K_THREAD_STACK_DEFINE
#define K_KERNEL_STACK_ARRAY_DEFINE K_THREAD_STACK_ARRAY_DEFINE
#define K_KERNEL_STACK_DECLARE K_THREAD_STACK_DECLARE
#define K_KERNEL_STACK_MEMBER K_THREAD_STACK_MEMBER
#define K_KERNEL_STACK_SIZEOF K_THREAD_STACK_SIZEOF

k_tid_t k_thread_create(struct k_thread *new_thread, k_thread_stack_t *stack, size_t stack_size,
                        k_thread_entry_t entry, void *p1, void *p2, void *p3, int prio,
                        uint32_t options, k_timeout_t delay);
void k_thread_start(k_tid_t thread);
int k_thread_join(struct k_thread *thread, k_timeout_t timeout);
void k_thread_abort(k_tid_t thread);
void k_thread_suspend(k_tid_t thread);
void k_thread_resume(k_tid_t thread);
int k_thread_priority_get(k_tid_t thread);
void k_thread_priority_set(k_tid_t thread, int prio);
int k_thread_name_set(k_tid_t thread, const char *str);
const char *k_thread_name_get(k_tid_t thread);
int k_thread_name_copy(k_tid_t thread, char *buf, size_t size);
k_tid_t k_current_get(void);
int k_thread_stack_space_get(const struct k_thread *thread, size_t *unused_ptr);

#define k_thread_custom_data_set(value) ((void)(k_current_get()->custom_data = (value)))
#define k_thread_custom_data_get() (k_current_get()->custom_data)

/* With no user mode every thread has access, as in a Zephyr built without CONFIG_USERSPACE. */
#define k_object_access_grant(object, thread) ((void)(object), (void)(thread))
#define k_object_access_all_grant(object) ((void)(object))
#define k_thread_access_grant(thread, ...) ((void)(thread))
#define k_thread_system_pool_assign(thread) ((void)(thread))
#define k_is_user_context() false

void semsim_zephyr_add_thread(const char *, struct k_thread *, size_t, void (*)(void), void *,
                              void *, void *, int, uint32_t, int32_t);

#define K_THREAD_DEFINE(name, stack_size, entry, p1, p2, p3, prio, options, delay)                 \
    struct k_thread _k_thread_obj_##name;                                                          \
    __attribute__((__constructor__)) static void semsim_add_##name(void)                           \
    {                                                                                              \
        semsim_zephyr_add_thread(#name, &_k_thread_obj_##name, stack_size,                         \
                                 (void (*)(void))(entry), (void *)(p1), (void *)(p2),              \
                                 (void *)(p3), prio, options, delay);                              \
    }                                                                                              \
    extern struct k_thread *const name;                                                            \
    struct k_thread *const name = &_k_thread_obj_##name
#define K_KERNEL_THREAD_DEFINE K_THREAD_DEFINE

/* The scheduler, interrupts and time. */

int32_t k_sleep(k_timeout_t timeout);
int32_t k_msleep(int32_t ms);
int32_t k_usleep(int32_t us);
void k_wakeup(k_tid_t thread);
void k_yield(void);
void k_busy_wait(uint32_t usec_to_wait);

void k_sched_lock(void);
void k_sched_unlock(void);
void k_sched_time_slice_set(int32_t slice, int prio);
bool k_is_in_isr(void);
int k_is_preempt_thread(void);
bool k_can_yield(void);
#define k_is_pre_kernel() false
#define arch_num_cpus() 1U

unsigned int irq_lock(void);
void irq_unlock(unsigned int key);

struct k_spinlock {
    char semsim_unused;
};
typedef struct z_spinlock_key {
    unsigned int key;
} k_spinlock_key_t;
k_spinlock_key_t k_spin_lock(struct k_spinlock *l);
void k_spin_unlock(struct k_spinlock *l, k_spinlock_key_t key);

#define K_SPINLOCK(lock)                                                                           \
    for (k_spinlock_key_t semsim_key = k_spin_lock(lock), *semsim_once = &semsim_key; semsim_once; \
         k_spin_unlock(lock, semsim_key), semsim_once = NULL)
#define K_SPINLOCK_BREAK continue

int64_t k_uptime_ticks(void);
int64_t k_uptime_get(void);
uint32_t k_uptime_get_32(void);
uint32_t k_uptime_seconds(void);
int64_t k_uptime_delta(int64_t *reftime);
uint32_t k_cycle_get_32(void);
uint64_t k_cycle_get_64(void);
#define sys_clock_tick_get k_uptime_ticks
#define sys_clock_tick_get_32() ((uint32_t)k_uptime_ticks())

typedef struct {
    int64_t tick;
} k_timepoint_t;
k_timepoint_t sys_timepoint_calc(k_timeout_t timeout);
k_timeout_t sys_timepoint_timeout(k_timepoint_t timepoint);
#define sys_timepoint_expired(timepoint) K_TIMEOUT_EQ(sys_timepoint_timeout(timepoint), K_NO_WAIT)

#define k_panic() semsim_zephyr_fail("k_panic()", __FILE__, __LINE__, "")
#define k_oops() semsim_zephyr_fail("k_oops()", __FILE__, __LINE__, "")

void *k_malloc(size_t size);
void *k_calloc(size_t nmemb, size_t size);
void k_free(void *ptr);

/* Semaphores and mutexes. The simulator keeps the plain fields up to date for programs to read. */

struct semsim_zephyr_object {
    const void *self; /* tells an object that has been initialised from other memory */
    const char *name;
    void *inner; /* made at the first use */
    int kind;
};

#define SEMSIM_ZEPHYR_SEM 0
#define SEMSIM_ZEPHYR_MUTEX 1
#define SEMSIM_ZEPHYR_OTHER 2
#define SEMSIM_DEFINED(name)                                                                       \
    {                                                                                              \
        &(name), #name, NULL, SEMSIM_ZEPHYR_OTHER                                                  \
    }

struct k_sem {
    struct semsim_zephyr_object semsim_object;
    unsigned int count, limit;
    unsigned int semsim_unshown; /* tokens beyond what a trace can count */
};

#define K_SEM_MAX_LIMIT (~0U)
#define Z_SEM_INITIALIZER(name, initial_count, count_limit)                                        \
    {                                                                                              \
        {&(name), #name, NULL, SEMSIM_ZEPHYR_SEM}, initial_count, count_limit, 0                   \
    }
#define K_SEM_DEFINE(name, initial_count, count_limit)                                             \
    struct k_sem name = Z_SEM_INITIALIZER(name, initial_count, count_limit);                       \
    BUILD_ASSERT((count_limit) != 0 && (int64_t)(initial_count) <= (int64_t)(count_limit),         \
                 "a semaphore needs a limit above 0, and no more tokens than that")

int k_sem_init(struct k_sem *sem, unsigned int initial_count, unsigned int limit);
int k_sem_take(struct k_sem *sem, k_timeout_t timeout);
void k_sem_give(struct k_sem *sem);
void k_sem_reset(struct k_sem *sem);
unsigned int k_sem_count_get(struct k_sem *sem);

struct k_mutex {
    struct semsim_zephyr_object semsim_object;
    struct k_thread *owner;
    uint32_t lock_count;
};

#define Z_MUTEX_INITIALIZER(name)                                                                  \
    {                                                                                              \
        {&(name), #name, NULL, SEMSIM_ZEPHYR_MUTEX}, NULL, 0                                       \
    }
#define K_MUTEX_DEFINE(name) struct k_mutex name = Z_MUTEX_INITIALIZER(name)

int k_mutex_init(struct k_mutex *mutex);
int k_mutex_lock(struct k_mutex *mutex, k_timeout_t timeout);
int k_mutex_unlock(struct k_mutex *mutex);

/* Timers. */

struct k_timer;
typedef void (*k_timer_expiry_t)(struct k_timer *timer);
typedef void (*k_timer_stop_t)(struct k_timer *timer);

struct k_timer {
    struct semsim_zephyr_object semsim_object;
    k_timer_expiry_t expiry_fn;
    k_timer_stop_t stop_fn;
    k_timeout_t period;
    uint32_t status;
    void *user_data;
};

#define K_TIMER_DEFINE(name, expiry_fn, stop_fn)                                                   \
    struct k_timer name = {SEMSIM_DEFINED(name), expiry_fn, stop_fn, {0}, 0, NULL}

void k_timer_init(struct k_timer *timer, k_timer_expiry_t expiry_fn, k_timer_stop_t stop_fn);
void k_timer_start(struct k_timer *timer, k_timeout_t duration, k_timeout_t period);
void k_timer_stop(struct k_timer *timer);
uint32_t k_timer_status_get(struct k_timer *timer);
uint32_t k_timer_status_sync(struct k_timer *timer);
k_ticks_t k_timer_remaining_ticks(const struct k_timer *timer);
uint32_t k_timer_remaining_get(struct k_timer *timer);
k_ticks_t k_timer_expires_ticks(const struct k_timer *timer);
void k_timer_user_data_set(struct k_timer *timer, void *user_data);
void *k_timer_user_data_get(const struct k_timer *timer);

#include "semsim/events.h"
#include "semsim/queues.h"
#include "semsim/work.h"

/* The library is built once, so it learns the program's configuration by calling this. */

struct semsim_zephyr_config {
    int tick_rate, cooperative_count, preemptible_count, main_priority, slice_ms, slice_priority;
    int has_slicing, has_poll, work_priority, work_has_no_yield;
    const char *options; /* the text of prj.conf, or NULL */
    const char *unset_options, *source_file;
    size_t main_stack_size;
};

void semsim_zephyr_configure(struct semsim_zephyr_config *semsim_config);

#ifndef SEMSIM_LIBRARY

/* `semsim run` defines SEMSIM_OPTIONS. Any other build takes in a prj.conf that it can find. */
#ifndef SEMSIM_OPTIONS
#if __has_include("prj.conf")
extern const char semsim_prj_conf[];
__asm__(".ifndef semsim_prj_conf\n"
        ".pushsection .rodata\n"
        ".weak semsim_prj_conf\n"
        "semsim_prj_conf: .incbin \"prj.conf\"\n"
        ".byte 0\n"
        ".popsection\n"
        ".endif");
#define SEMSIM_OPTIONS semsim_prj_conf
#else
#define SEMSIM_OPTIONS NULL
#endif
#endif

/* NOLINTNEXTLINE(misc-definitions-in-headers) */
__attribute__((__weak__)) void semsim_zephyr_configure(struct semsim_zephyr_config *semsim_config)
{
    semsim_config->tick_rate = CONFIG_SYS_CLOCK_TICKS_PER_SEC;
    semsim_config->cooperative_count = CONFIG_NUM_COOP_PRIORITIES;
    semsim_config->preemptible_count = CONFIG_NUM_PREEMPT_PRIORITIES;
    semsim_config->main_priority = CONFIG_MAIN_THREAD_PRIORITY;
    semsim_config->slice_ms = CONFIG_TIMESLICE_SIZE;
    semsim_config->slice_priority = CONFIG_TIMESLICE_PRIORITY;
    semsim_config->options = SEMSIM_OPTIONS;
    semsim_config->unset_options = semsim_unset_options;
    semsim_config->source_file = __BASE_FILE__;
    semsim_config->has_slicing = IS_ENABLED(CONFIG_TIMESLICING);
    semsim_config->has_poll = IS_ENABLED(CONFIG_POLL);
    semsim_config->work_priority = CONFIG_SYSTEM_WORKQUEUE_PRIORITY;
    semsim_config->work_has_no_yield = IS_ENABLED(CONFIG_SYSTEM_WORKQUEUE_NO_YIELD);
    semsim_config->main_stack_size = CONFIG_MAIN_STACK_SIZE;
}
#endif

#ifdef __cplusplus
}
#endif

#endif
