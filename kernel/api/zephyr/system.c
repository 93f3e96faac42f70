// The Zephyr API: configuration, the scheduler, interrupts, time and the heap.
#include "kernel/api/zephyr/private.h"

#include "kernel/api/zephyr/include/zephyr/random/random.h"
#include "kernel/behaviour.h"
#include "kernel/behaviour/own_calls.h"

static struct {
    struct semsim_zephyr_config config;
    uint64_t random;
} self;

static void configure(api_settings *settings)
{
    const struct semsim_zephyr_config *config = &self.config;
    semsim_zephyr_configure(&self.config);
    zephyr_apply_options(&self.config);
    *settings = (api_settings){.traits = &zephyr_behaviour.traits,
                               .ticks_per_second = config->tick_rate,
                               .level_count = config->cooperative_count + config->preemptible_count,
                               .cooperative_count = config->cooperative_count,
                               .unsliced_count = config->cooperative_count + config->slice_priority,
                               .lowest_priority = config->preemptible_count - 1,
                               .slice_ticks = (uint32_t)zephyr_ticks_from(config->slice_ms, 1000),
                               .missing_header = config->options ? NULL : "prj.conf",
                               .source_file = config->source_file};
}

const api_layer api_linked = {.configure = configure,
                              .find_semaphore = zephyr_find_semaphore,
                              .show_task = zephyr_show_task,
                              .show_semaphore = zephyr_show_semaphore,
                              .boot = zephyr_boot};

const struct semsim_zephyr_config *zephyr_config(void)
{
    return &self.config;
}

void semsim_zephyr_fail(const char *condition, const char *file, int line, const char *format, ...)
{
    char message[200];
    va_list arguments;
    va_start(arguments, format);
    board_format(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!*message)
        api_fail_assertion(condition, file, line);
    board_fault("assertion", NULL, "the assertion %s failed at %s:%d: %s", condition, file, line,
                message);
}

void k_sched_lock(void)
{
    kernel *k = board_enter(CALL_TIMED);
    api_require(board_where() == CONTEXT_TASK, "only a thread can call k_sched_lock");
    kernel_lock_scheduler(k);
}

void k_sched_unlock(void)
{
    kernel *k = board_enter(CALL_GIVE);
    api_require(board_where() == CONTEXT_TASK && k->running->lock_depth,
                "k_sched_unlock must follow a k_sched_lock of the same thread");
    if (k->running->lock_depth > 1)
        zephyr_pick(k, false);
    kernel_unlock_scheduler(k);
}

void k_sched_time_slice_set(int32_t slice, int prio)
{
    kernel *k = board_enter(CALL_TIMED);
    zephyr_set_slice(k, (uint32_t)zephyr_ticks_from(slice, 1000),
                     self.config.preemptible_count - 1 - CLAMP(prio, INT8_MIN, INT8_MAX));
}

bool k_is_in_isr(void)
{
    board_enter(CALL_PLAIN);
    return board_where() == CONTEXT_HANDLER;
}

int k_is_preempt_thread(void)
{
    const kernel *k = board_enter(CALL_PLAIN);
    return board_where() == CONTEXT_TASK && !k->running->lock_depth &&
           k->running->priority < self.config.preemptible_count;
}

bool k_can_yield(void)
{
    board_enter(CALL_PLAIN);
    return board_where() == CONTEXT_TASK;
}

unsigned int irq_lock(void)
{
    return kernel_mask(board_enter(CALL_TIMED));
}

void irq_unlock(unsigned int key)
{
    kernel_unmask(board_enter(CALL_PLAIN), key);
}

// On one CPU a spinlock only masks interrupts.
k_spinlock_key_t k_spin_lock(struct k_spinlock *l)
{
    (void)l;
    return (k_spinlock_key_t){irq_lock()};
}

void k_spin_unlock(struct k_spinlock *l, k_spinlock_key_t key)
{
    (void)l;
    irq_unlock(key.key);
}

int64_t zephyr_ticks_from(int64_t time, int64_t units_per_second)
{
    return semsim_zephyr_scale(time, units_per_second, self.config.tick_rate, true);
}

int64_t zephyr_ticks_to(int64_t ticks, int64_t units_per_second, bool rounds_up)
{
    return semsim_zephyr_scale(ticks, self.config.tick_rate, units_per_second, rounds_up);
}

int64_t zephyr_end_of(k_timeout_t timeout)
{
    int64_t next = kernel_ticks(board_kernel()) + 1;
    if (zephyr_is_absolute(timeout))
        return MAX(next, -2 - timeout.ticks);
    bool never_comes = timeout.ticks == K_TICKS_FOREVER || timeout.ticks >= KERNEL_FOREVER - next;
    return never_comes ? KERNEL_FOREVER : next + timeout.ticks;
}

int64_t zephyr_wait_ticks(k_timeout_t timeout)
{
    if (!zephyr_is_absolute(timeout))
        return timeout.ticks == K_TICKS_FOREVER ? KERNEL_FOREVER : timeout.ticks;
    int64_t after_next = zephyr_end_of(timeout) - kernel_ticks(board_kernel()) - 1;
    return after_next ? after_next : KERNEL_NEXT_TICK;
}

void k_busy_wait(uint32_t usec_to_wait)
{
    board_spin_ns((int64_t)usec_to_wait * 1000);
}

int64_t k_uptime_ticks(void)
{
    return kernel_ticks(board_enter(CALL_TIMED));
}

int64_t k_uptime_get(void)
{
    return zephyr_ticks_to(k_uptime_ticks(), 1000, false);
}

uint32_t k_uptime_get_32(void)
{
    return (uint32_t)k_uptime_get();
}

uint32_t k_uptime_seconds(void)
{
    return (uint32_t)zephyr_ticks_to(k_uptime_ticks(), 1, false);
}

int64_t k_uptime_delta(int64_t *reftime)
{
    int64_t earlier = *reftime;
    *reftime = k_uptime_get();
    return *reftime - earlier;
}

k_timepoint_t sys_timepoint_calc(k_timeout_t timeout)
{
    int64_t now = k_uptime_ticks();
    if (zephyr_is_absolute(timeout))
        return (k_timepoint_t){-2 - timeout.ticks};
    bool never_comes = zephyr_end_of(timeout) == KERNEL_FOREVER;
    return (k_timepoint_t){never_comes ? KERNEL_FOREVER : now + timeout.ticks};
}

k_timeout_t sys_timepoint_timeout(k_timepoint_t timepoint)
{
    int64_t now = k_uptime_ticks();
    return timepoint.tick == KERNEL_FOREVER ? K_FOREVER : K_TICKS(MAX(timepoint.tick - now, 0));
}

uint64_t k_cycle_get_64(void)
{
    board_enter(CALL_PLAIN);
    return (uint64_t)semsim_zephyr_scale(board_now_ns(), NSEC_PER_SEC, SEMSIM_CYCLE_HZ, false);
}

uint32_t k_cycle_get_32(void)
{
    return (uint32_t)k_cycle_get_64();
}

// The upper half of a linear congruential generator with Knuth's constants.
uint32_t sys_rand32_get(void)
{
    return api_random(&self.random);
}

void sys_rand_get(void *dst, size_t len)
{
    for (size_t index = 0; index < len; index++)
        ((uint8_t *)dst)[index] = sys_rand8_get();
}

void *k_malloc(size_t size)
{
    board_enter(CALL_PLAIN);
    return board_allocate(size);
}

void *k_calloc(size_t nmemb, size_t size)
{
    return api_allocate_zeroed(k_malloc, nmemb, size);
}

void k_free(void *ptr)
{
    board_enter(CALL_PLAIN);
    board_free(ptr);
}
