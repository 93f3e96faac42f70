/* semsim's own header for the RT-Thread 5 API: threads, time and the kernel's objects. */
#ifndef __RT_THREAD_H__
#define __RT_THREAD_H__

#include "rtatomic.h"
#include "rtdef.h"
#include "rtservice.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Threads. */

rt_thread_t rt_thread_create(const char *name, void (*entry)(void *), void *parameter,
                             rt_uint32_t stack_size, rt_uint8_t priority, rt_uint32_t tick);
rt_err_t rt_thread_init(struct rt_thread *thread, const char *name, void (*entry)(void *),
                        void *parameter, void *stack_start, rt_uint32_t stack_size,
                        rt_uint8_t priority, rt_uint32_t tick);
rt_err_t rt_thread_startup(rt_thread_t thread);
rt_err_t rt_thread_delete(rt_thread_t thread);
rt_err_t rt_thread_detach(rt_thread_t thread);
rt_err_t rt_thread_suspend(rt_thread_t thread);
rt_err_t rt_thread_resume(rt_thread_t thread);
rt_err_t rt_thread_control(rt_thread_t thread, int cmd, void *arg);
rt_thread_t rt_thread_self(void);
rt_thread_t rt_thread_idle_gethandler(void);
rt_thread_t rt_thread_find(const char *name);
rt_err_t rt_thread_get_name(rt_thread_t thread, char *name, rt_uint8_t name_size);
rt_err_t rt_thread_idle_sethook(void (*hook)(void));
rt_err_t rt_thread_idle_delhook(void (*hook)(void));

rt_err_t rt_thread_yield(void);
rt_err_t rt_thread_delay(rt_tick_t tick);
rt_err_t rt_thread_mdelay(rt_int32_t ms);
rt_err_t rt_thread_delay_until(rt_tick_t *tick, rt_tick_t inc_tick);

/* The scheduler, interrupts and time. */

void rt_schedule(void);
rt_base_t rt_enter_critical(void);
void rt_exit_critical(void);
void rt_scheduler_sethook(void (*hook)(struct rt_thread *from, struct rt_thread *to));
rt_uint16_t rt_critical_level(void);

rt_base_t rt_hw_interrupt_disable(void);
void rt_hw_interrupt_enable(rt_base_t level);
void rt_interrupt_enter(void);
void rt_interrupt_leave(void);
rt_uint8_t rt_interrupt_get_nest(void);

/* On one core a spinlock locks the scheduler. */
#define rt_hw_local_irq_disable rt_hw_interrupt_disable
#define rt_hw_local_irq_enable rt_hw_interrupt_enable
#define rt_cpu_get_id() 0
#define rt_hw_cpu_id() 0
#define rt_exit_critical_safe(level) ((void)(level), rt_exit_critical())
#define rt_spin_lock_init(lock) ((void)(lock))
#define rt_spin_lock(lock) ((void)(lock), (void)rt_enter_critical())
#define rt_spin_unlock(lock) ((void)(lock), rt_exit_critical())
rt_base_t rt_spin_lock_irqsave(struct rt_spinlock *lock);
void rt_spin_unlock_irqrestore(struct rt_spinlock *lock, rt_base_t level);

rt_tick_t rt_tick_get(void);
rt_tick_t rt_tick_get_millisecond(void);
rt_tick_t rt_tick_from_millisecond(rt_int32_t ms);
void rt_hw_us_delay(rt_uint32_t us);

/* Semaphores and mutexes. */

rt_sem_t rt_sem_create(const char *name, rt_uint32_t value, rt_uint8_t flag);
rt_err_t rt_sem_init(rt_sem_t sem, const char *name, rt_uint32_t value, rt_uint8_t flag);
rt_err_t rt_sem_delete(rt_sem_t sem);
rt_err_t rt_sem_detach(rt_sem_t sem);
rt_err_t rt_sem_take(rt_sem_t sem, rt_int32_t timeout);
rt_err_t rt_sem_trytake(rt_sem_t sem);
rt_err_t rt_sem_release(rt_sem_t sem);
rt_err_t rt_sem_control(rt_sem_t sem, int cmd, void *arg);

rt_mutex_t rt_mutex_create(const char *name, rt_uint8_t flag);
rt_err_t rt_mutex_init(rt_mutex_t mutex, const char *name, rt_uint8_t flag);
rt_err_t rt_mutex_delete(rt_mutex_t mutex);
rt_err_t rt_mutex_detach(rt_mutex_t mutex);
rt_err_t rt_mutex_take(rt_mutex_t mutex, rt_int32_t timeout);
rt_err_t rt_mutex_trytake(rt_mutex_t mutex);
rt_err_t rt_mutex_release(rt_mutex_t mutex);
rt_err_t rt_mutex_control(rt_mutex_t mutex, int cmd, void *arg);
rt_uint8_t rt_mutex_setprioceiling(rt_mutex_t mutex, rt_uint8_t priority);
rt_uint8_t rt_mutex_getprioceiling(rt_mutex_t mutex);
#define rt_mutex_get_owner(mutex) ((mutex)->owner)
#define rt_mutex_get_hold(mutex) ((rt_ubase_t)(mutex)->hold)

/* Events, mailboxes and message queues. */

rt_event_t rt_event_create(const char *name, rt_uint8_t flag);
rt_err_t rt_event_init(rt_event_t event, const char *name, rt_uint8_t flag);
rt_err_t rt_event_delete(rt_event_t event);
rt_err_t rt_event_detach(rt_event_t event);
rt_err_t rt_event_send(rt_event_t event, rt_uint32_t set);
rt_err_t rt_event_recv(rt_event_t event, rt_uint32_t set, rt_uint8_t option, rt_int32_t timeout,
                       rt_uint32_t *recved);
rt_err_t rt_event_control(rt_event_t event, int cmd, void *arg);

rt_mailbox_t rt_mb_create(const char *name, rt_size_t size, rt_uint8_t flag);
rt_err_t rt_mb_init(rt_mailbox_t mb, const char *name, void *msgpool, rt_size_t size,
                    rt_uint8_t flag);
rt_err_t rt_mb_delete(rt_mailbox_t mb);
rt_err_t rt_mb_detach(rt_mailbox_t mb);
rt_err_t rt_mb_send(rt_mailbox_t mb, rt_ubase_t value);
rt_err_t rt_mb_send_wait(rt_mailbox_t mb, rt_ubase_t value, rt_int32_t timeout);
rt_err_t rt_mb_urgent(rt_mailbox_t mb, rt_ubase_t value);
rt_err_t rt_mb_recv(rt_mailbox_t mb, rt_ubase_t *value, rt_int32_t timeout);
rt_err_t rt_mb_control(rt_mailbox_t mb, int cmd, void *arg);

rt_mq_t rt_mq_create(const char *name, rt_size_t msg_size, rt_size_t max_msgs, rt_uint8_t flag);
rt_err_t rt_mq_init(rt_mq_t mq, const char *name, void *msgpool, rt_size_t msg_size,
                    rt_size_t pool_size, rt_uint8_t flag);
rt_err_t rt_mq_delete(rt_mq_t mq);
rt_err_t rt_mq_detach(rt_mq_t mq);
rt_err_t rt_mq_send(rt_mq_t mq, const void *buffer, rt_size_t size);
rt_err_t rt_mq_send_wait(rt_mq_t mq, const void *buffer, rt_size_t size, rt_int32_t timeout);
rt_err_t rt_mq_urgent(rt_mq_t mq, const void *buffer, rt_size_t size);
rt_ssize_t rt_mq_recv(rt_mq_t mq, void *buffer, rt_size_t size, rt_int32_t timeout);
rt_err_t rt_mq_control(rt_mq_t mq, int cmd, void *arg);

/* With no signals to interrupt a wait, these are the same calls. */
#define rt_sem_take_interruptible rt_sem_take
#define rt_sem_take_killable rt_sem_take
#define rt_mutex_take_interruptible rt_mutex_take
#define rt_mutex_take_killable rt_mutex_take
#define rt_event_recv_interruptible rt_event_recv
#define rt_event_recv_killable rt_event_recv
#define rt_mb_send_interruptible rt_mb_send
#define rt_mb_send_killable rt_mb_send
#define rt_mb_send_wait_interruptible rt_mb_send_wait
#define rt_mb_send_wait_killable rt_mb_send_wait
#define rt_mb_recv_interruptible rt_mb_recv
#define rt_mb_recv_killable rt_mb_recv
#define rt_mq_send_interruptible rt_mq_send
#define rt_mq_send_killable rt_mq_send
#define rt_mq_send_wait_interruptible rt_mq_send_wait
#define rt_mq_send_wait_killable rt_mq_send_wait
#define rt_mq_recv_interruptible rt_mq_recv
#define rt_mq_recv_killable rt_mq_recv

/* Timers. */

rt_timer_t rt_timer_create(const char *name, void (*timeout)(void *), void *parameter,
                           rt_tick_t time, rt_uint8_t flag);
void rt_timer_init(rt_timer_t timer, const char *name, void (*timeout)(void *), void *parameter,
                   rt_tick_t time, rt_uint8_t flag);
rt_err_t rt_timer_delete(rt_timer_t timer);
rt_err_t rt_timer_detach(rt_timer_t timer);
rt_err_t rt_timer_start(rt_timer_t timer);
rt_err_t rt_timer_stop(rt_timer_t timer);
rt_err_t rt_timer_control(rt_timer_t timer, int cmd, void *arg);

/* The heap, the console and strings. The compiler is not asked to check the formats, since those
 * that suit a 32-bit board's types would draw warnings here. */

void *rt_malloc(rt_size_t size);
void *rt_calloc(rt_size_t count, rt_size_t size);
void *rt_realloc(void *ptr, rt_size_t newsize);
void rt_free(void *ptr);
void rt_memory_info(rt_size_t *total, rt_size_t *used, rt_size_t *max_used);

int rt_kprintf(const char *fmt, ...);
void rt_kputs(const char *str);
int rt_sprintf(char *buf, const char *format, ...);
int rt_snprintf(char *buf, rt_size_t size, const char *fmt, ...);
int rt_vsnprintf(char *buf, rt_size_t size, const char *fmt, va_list args);

#define rt_memset __builtin_memset
#define rt_memcpy __builtin_memcpy
#define rt_memmove __builtin_memmove
#define rt_memcmp __builtin_memcmp
#define rt_strlen __builtin_strlen
#define rt_strcmp __builtin_strcmp
#define rt_strncmp __builtin_strncmp
#define rt_strcpy __builtin_strcpy
#define rt_strncpy __builtin_strncpy
#define rt_strstr __builtin_strstr

#define RT_ASSERT(condition)                                                                       \
    do {                                                                                           \
        if (!(condition))                                                                          \
            semsim_rtthread_fail(#condition, __FILE__, __LINE__);                                  \
    } while (0)

/* Functions that run before main, in its thread; and commands, which the program's first argument
 * chooses among. */

#define SEMSIM_EXPORT(function, kind, order, name)                                                 \
    __attribute__((__constructor__)) static void semsim_##kind##_##function(void)                  \
    {                                                                                              \
        semsim_rtthread_export(order, name, (void (*)(void))(function));                           \
    }
#define SEMSIM_INIT(function, order)                                                               \
    SEMSIM_EXPORT(function, init, order, #function) struct semsim_semicolon
#define SEMSIM_COMMAND_STAGE 100

#define INIT_BOARD_EXPORT(function) SEMSIM_INIT(function, 1)
#define INIT_PREV_EXPORT(function) SEMSIM_INIT(function, 2)
#define INIT_DEVICE_EXPORT(function) SEMSIM_INIT(function, 3)
#define INIT_COMPONENT_EXPORT(function) SEMSIM_INIT(function, 4)
#define INIT_ENV_EXPORT(function) SEMSIM_INIT(function, 5)
#define INIT_APP_EXPORT(function) SEMSIM_INIT(function, 6)
#define MSH_CMD_EXPORT(command, ...) SEMSIM_EXPORT(command, msh, SEMSIM_COMMAND_STAGE, #command)
#define MSH_CMD_EXPORT_ALIAS(command, alias, ...)                                                  \
    SEMSIM_EXPORT(command, alias, SEMSIM_COMMAND_STAGE, #alias)

/* Version 5 keeps these for older programs, and they export nothing there either. */
#ifndef FINSH_FUNCTION_EXPORT
#define FINSH_FUNCTION_EXPORT(name, description)
#define FINSH_FUNCTION_EXPORT_ALIAS(name, alias, description)
#endif

/* The rest serves the macros, and is not for programs to use. */

__attribute__((__noreturn__)) void semsim_rtthread_fail(const char *, const char *, int);
void semsim_rtthread_export(int, const char *, void (*)(void));

struct semsim_rtthread_config {
    int tick_rate, priority_count, main_priority, timer_priority, shell_priority;
    int has_config, has_soft_timers, has_assertions, checks_context;
    rt_uint32_t main_stack_size, align_size;
    const char *source_file;
    const char *command; /* for when there is no argument, or NULL */
};

/* The library is built once, so it learns the program's configuration by calling this. */
void semsim_rtthread_configure(struct semsim_rtthread_config *semsim_config);

#ifndef SEMSIM_LIBRARY

#ifdef RT_USING_TIMER_SOFT
#define SEMSIM_HAS_SOFT_TIMERS 1
#else
#define SEMSIM_HAS_SOFT_TIMERS 0
#endif

#if defined(RT_DEBUGING_ASSERT) || defined(RT_DEBUG)
#define SEMSIM_HAS_ASSERTIONS 1
#else
#define SEMSIM_HAS_ASSERTIONS 0
#endif

#ifdef RT_DEBUGING_CONTEXT
#define SEMSIM_CHECKS_CONTEXT 1
#else
#define SEMSIM_CHECKS_CONTEXT 0
#endif

#ifdef SEMSIM_COMMAND
#define SEMSIM_STRING(name) #name
#define SEMSIM_TEXT_OF(name) SEMSIM_STRING(name)
#define SEMSIM_COMMAND_NAME SEMSIM_TEXT_OF(SEMSIM_COMMAND)
#else
#define SEMSIM_COMMAND_NAME NULL
#endif

/* NOLINTNEXTLINE(misc-definitions-in-headers) */
__attribute__((__weak__)) void
semsim_rtthread_configure(struct semsim_rtthread_config *semsim_config)
{
    semsim_config->tick_rate = RT_TICK_PER_SECOND;
    semsim_config->priority_count = RT_THREAD_PRIORITY_MAX;
    semsim_config->main_priority = RT_MAIN_THREAD_PRIORITY;
    semsim_config->timer_priority = RT_TIMER_THREAD_PRIO;
    semsim_config->shell_priority = FINSH_THREAD_PRIORITY;
    semsim_config->has_config = SEMSIM_HAS_CONFIG;
    semsim_config->has_soft_timers = SEMSIM_HAS_SOFT_TIMERS;
    semsim_config->has_assertions = SEMSIM_HAS_ASSERTIONS;
    semsim_config->checks_context = SEMSIM_CHECKS_CONTEXT;
    semsim_config->main_stack_size = RT_MAIN_THREAD_STACK_SIZE;
    semsim_config->align_size = RT_ALIGN_SIZE;
    semsim_config->source_file = __BASE_FILE__;
    semsim_config->command = SEMSIM_COMMAND_NAME;
}

#endif

#ifdef __cplusplus
}
#endif

#endif
