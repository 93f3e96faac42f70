/* semsim's own header for the RT-Thread 5 API: configuration, types and constants. */
#ifndef __RT_DEF_H__
#define __RT_DEF_H__

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#ifndef SEMSIM_LIBRARY
#if __has_include("rtconfig.h")
#include "rtconfig.h"
#endif
#endif

/* A configuration always sets the tick rate. */
#ifdef RT_TICK_PER_SECOND
#define SEMSIM_HAS_CONFIG 1
#else
#define SEMSIM_HAS_CONFIG 0
#define RT_TICK_PER_SECOND 1000
#endif

#if !SEMSIM_HAS_CONFIG
#define RT_USING_SEMAPHORE
#define RT_USING_MUTEX
#define RT_USING_EVENT
#define RT_USING_MAILBOX
#define RT_USING_MESSAGEQUEUE
#define RT_USING_HOOK
#define RT_USING_DEBUG
#define RT_DEBUGING_ASSERT
#define RT_DEBUGING_CONTEXT
#define RT_USING_HEAP
#define RT_USING_CONSOLE
#define RT_USING_USER_MAIN
#define RT_USING_COMPONENTS_INIT
#define RT_USING_TIMER_SOFT
#define RT_USING_IDLE_HOOK
#define RT_USING_FINSH
#define FINSH_USING_MSH
#endif

#ifndef RT_THREAD_PRIORITY_MAX
#define RT_THREAD_PRIORITY_MAX 32
#endif
#ifndef RT_MAIN_THREAD_PRIORITY
#define RT_MAIN_THREAD_PRIORITY (RT_THREAD_PRIORITY_MAX / 3)
#endif
#ifndef RT_MAIN_THREAD_STACK_SIZE
#define RT_MAIN_THREAD_STACK_SIZE 2048
#endif
#ifndef RT_TIMER_THREAD_PRIO
#define RT_TIMER_THREAD_PRIO (RT_THREAD_PRIORITY_MAX / 8)
#endif
#ifndef FINSH_THREAD_PRIORITY
#define FINSH_THREAD_PRIORITY (RT_THREAD_PRIORITY_MAX * 5 / 8)
#endif
#ifndef RT_ALIGN_SIZE
#define RT_ALIGN_SIZE 8
#endif
#ifndef RT_NAME_MAX
#define RT_NAME_MAX 32
#endif

#ifdef RT_USING_SMP
#error "semsim has one CPU: RT_USING_SMP must be off"
#endif

#ifndef RT_CPUS_NR
#define RT_CPUS_NR 1
#endif

#define RT_VERSION_MAJOR 5
#define RT_VERSION_MINOR 3
#define RT_VERSION_PATCH 0
#define RT_VERSION_CHECK(major, minor, revise) ((major)*10000 + (minor)*100 + (revise))
#define RTTHREAD_VERSION RT_VERSION_CHECK(RT_VERSION_MAJOR, RT_VERSION_MINOR, RT_VERSION_PATCH)

typedef int8_t rt_int8_t;
typedef int16_t rt_int16_t;
typedef int32_t rt_int32_t;
typedef int64_t rt_int64_t;
typedef uint8_t rt_uint8_t;
typedef uint16_t rt_uint16_t;
typedef uint32_t rt_uint32_t;
typedef uint64_t rt_uint64_t;
typedef int rt_bool_t;
typedef long rt_base_t;
typedef unsigned long rt_ubase_t;
typedef intptr_t rt_intptr_t;
typedef uintptr_t rt_uintptr_t;
typedef size_t rt_size_t;
typedef rt_base_t rt_ssize_t;
typedef rt_base_t rt_err_t;
typedef rt_uint32_t rt_tick_t;
typedef rt_uint32_t rt_time_t;
typedef rt_base_t rt_off_t;
typedef rt_base_t rt_flag_t;
typedef rt_base_t rt_atomic_t;

#define RT_TRUE 1
#define RT_FALSE 0
#define RT_NULL 0

#define RT_UINT8_MAX 0xff
#define RT_UINT16_MAX 0xffff
#define RT_UINT32_MAX 0xffffffff
#define RT_TICK_MAX RT_UINT32_MAX
#define RT_SEM_VALUE_MAX RT_UINT16_MAX
#define RT_MUTEX_HOLD_MAX RT_UINT8_MAX

/* A call returns one of these with a minus sign. */
#define RT_EOK 0
#define RT_ERROR 1
#define RT_ETIMEOUT 2
#define RT_EFULL 3
#define RT_EEMPTY 4
#define RT_ENOMEM 5
#define RT_ENOSYS 6
#define RT_EBUSY 7
#define RT_EIO 8
#define RT_EINTR 9
#define RT_EINVAL 10
#define RT_ENOENT 11
#define RT_ENOSPC 12
#define RT_EPERM 13

#define RT_WAITING_FOREVER (-1)
#define RT_WAITING_NO 0

#define RT_EVENT_FLAG_AND 0x01
#define RT_EVENT_FLAG_OR 0x02
#define RT_EVENT_FLAG_CLEAR 0x04

#define RT_IPC_FLAG_FIFO 0x00
#define RT_IPC_FLAG_PRIO 0x01
#define RT_IPC_CMD_UNKNOWN 0x00
#define RT_IPC_CMD_RESET 0x01
#define RT_IPC_CMD_GET_STATE 0x02
#define RT_IPC_CMD_SET_VLIMIT 0x03

#define RT_THREAD_CTRL_STARTUP 0x00
#define RT_THREAD_CTRL_CLOSE 0x01
#define RT_THREAD_CTRL_CHANGE_PRIORITY 0x02
#define RT_THREAD_CTRL_BIND_CPU 0x04
#define RT_THREAD_CTRL_RESET_PRIORITY 0x05

#define RT_TIMER_FLAG_DEACTIVATED 0x0
#define RT_TIMER_FLAG_ACTIVATED 0x1
#define RT_TIMER_FLAG_ONE_SHOT 0x0
#define RT_TIMER_FLAG_PERIODIC 0x2
#define RT_TIMER_FLAG_HARD_TIMER 0x0
#define RT_TIMER_FLAG_SOFT_TIMER 0x4

#define RT_TIMER_CTRL_SET_TIME 0x0
#define RT_TIMER_CTRL_GET_TIME 0x1
#define RT_TIMER_CTRL_SET_ONESHOT 0x2
#define RT_TIMER_CTRL_SET_PERIODIC 0x3
#define RT_TIMER_CTRL_GET_STATE 0x4
#define RT_TIMER_CTRL_GET_REMAIN_TIME 0x5
#define RT_TIMER_CTRL_GET_FUNC 0x6
#define RT_TIMER_CTRL_SET_FUNC 0x7
#define RT_TIMER_CTRL_GET_PARM 0x8
#define RT_TIMER_CTRL_SET_PARM 0x9

#define rt_align(bytes) __attribute__((__aligned__(bytes)))
#define rt_inline static __inline__
#define rt_always_inline rt_inline
#define rt_noreturn __attribute__((__noreturn__))
#define rt_section(name) __attribute__((__section__(name)))
#define RTM_EXPORT(symbol)
#define RT_WEAK rt_weak
#define rt_used __attribute__((__used__))
#define rt_weak __attribute__((__weak__))
#ifndef ALIGN
#define ALIGN(bytes) rt_align(bytes) /* its name before version 5 */
#endif
#define RT_ALIGN(size, align) (((size) + (align)-1) / (align) * (align))
#define RT_ALIGN_DOWN(size, align) ((size) / (align) * (align))
#define RT_UNUSED(x) ((void)(x))
#define rt_container_of(pointer, type, member)                                                     \
    ((type *)(void *)((char *)(pointer)-offsetof(type, member)))

enum rt_object_class_type {
    RT_Object_Class_Null = 0x00,
    RT_Object_Class_Thread = 0x01,
    RT_Object_Class_Semaphore = 0x02,
    RT_Object_Class_Mutex = 0x03,
    RT_Object_Class_Event = 0x04,
    RT_Object_Class_MailBox = 0x05,
    RT_Object_Class_MessageQueue = 0x06,
    RT_Object_Class_Timer = 0x0a,
    RT_Object_Class_Static = 0x80
};

/* The simulator keeps the plain fields of these objects up to date for programs to read. */
struct rt_object {
    char name[32];
    rt_uint8_t type, flag;
    void *semsim_inner;
};
typedef struct rt_object *rt_object_t;

struct rt_thread {
    __extension__ union {
        struct rt_object parent;
        char name[32]; /* where it was before version 5 */
    };
    void (*entry)(void *);
    void *parameter;
    rt_uint32_t stack_size;
    rt_uint8_t current_priority, init_priority;
    rt_ubase_t init_tick;
    rt_ubase_t user_data;
};
typedef struct rt_thread *rt_thread_t;

#define RT_SCHED_PRIV(thread) (*(thread))

struct rt_ipc_object {
    struct rt_object parent;
};

struct rt_semaphore {
    struct rt_ipc_object parent;
    rt_uint16_t value, max_value;
};
typedef struct rt_semaphore *rt_sem_t;

struct rt_mutex {
    struct rt_ipc_object parent;
    rt_uint8_t ceiling_priority, hold;
    struct rt_thread *owner;
};
typedef struct rt_mutex *rt_mutex_t;

struct rt_event {
    struct rt_ipc_object parent;
    rt_uint32_t set;
};
typedef struct rt_event *rt_event_t;

struct rt_mailbox {
    struct rt_ipc_object parent;
    void *msg_pool;
    rt_uint16_t size, entry;
};
typedef struct rt_mailbox *rt_mailbox_t;

struct rt_messagequeue {
    struct rt_ipc_object parent;
    void *msg_pool;
    rt_uint16_t msg_size, max_msgs, entry;
};
typedef struct rt_messagequeue *rt_mq_t;

/* Each message takes this much of the pool, beside its own bytes. */
struct rt_mq_message {
    struct rt_mq_message *next;
    rt_ssize_t length;
};
#define RT_MQ_BUF_SIZE(msg_size, max_msgs)                                                         \
    ((RT_ALIGN(msg_size, RT_ALIGN_SIZE) + sizeof(struct rt_mq_message)) * (max_msgs))

struct rt_spinlock {
    char semsim_unused;
};
#define RT_SPINLOCK_INIT                                                                           \
    {                                                                                              \
        0                                                                                          \
    }
#define RT_DEFINE_SPINLOCK(name) struct rt_spinlock name = RT_SPINLOCK_INIT

typedef void (*rt_timer_func_t)(void *);

struct rt_timer {
    struct rt_object parent;
    rt_timer_func_t timeout_func;
    void *parameter;
    rt_tick_t init_tick, timeout_tick;
};
typedef struct rt_timer *rt_timer_t;

#endif
