#include "tests/target/firmware/recorder.h"
#include "tests/target/firmware/board.h"
#include "tests/target/firmware/slots.h"

static int32_t on_cpu = NONE;

static event begin(event_kind kind, int32_t actor, int32_t object)
{
    return event_make(kind, slots_now(), actor == ID_HANDLER ? on_cpu : actor, object);
}

static void send(event happened, uint32_t detail, int32_t number)
{
    happened.detail = (uint8_t)detail;
    happened.number = number;
    board_write(&happened, sizeof happened);
}

void recorder_add(event_kind kind, int32_t actor, int32_t object)
{
    send(begin(kind, actor, object), 0, 0);
}

void recorder_return(event_op op, int32_t object, kernel_result result, int32_t count)
{
    event happened = begin(EVENT_RETURN, on_cpu, object);
    happened.op = (uint8_t)op;
    send(happened, result, count);
}

int32_t recorder_actor(void)
{
    return on_cpu;
}

void recorder_run(int32_t actor)
{
    on_cpu = actor;
    recorder_add(EVENT_RUN, actor, NONE);
}

// The linker puts this between the port and the kernel, so that neither is changed for the test.
kernel_task *__real_kernel_switch(kernel *k);

kernel_task *__wrap_kernel_switch(kernel *k)
{
    kernel_task *next = __real_kernel_switch(k);
    recorder_run(next ? next->id : NONE);
    return next;
}

static void on_take(kernel *k, int32_t taker, int32_t semaphore, uint32_t level, bool handed)
{
    (void)k;
    event happened = begin(EVENT_TAKE, taker, semaphore);
    happened.other = handed ? on_cpu : NONE;
    send(happened, 0, (int32_t)level);
}

static void on_give(kernel *k, int32_t giver, int32_t semaphore, uint32_t level,
                    kernel_result result)
{
    (void)k;
    send(begin(EVENT_GIVE, giver, semaphore), result, (int32_t)level);
}

static void on_reset(kernel *k, int32_t semaphore, uint32_t level)
{
    (void)k;
    send(begin(EVENT_RESET, on_cpu, semaphore), 0, (int32_t)level);
}

static void on_destroy(kernel *k, int32_t semaphore)
{
    (void)k;
    recorder_add(EVENT_DELETE, on_cpu, semaphore);
}

static void on_block(kernel *k, int32_t task, int32_t semaphore, int32_t queue, int32_t position,
                     int64_t until_tick)
{
    (void)k;
    event happened = begin(EVENT_BLOCK, task, semaphore);
    happened.other = queue == semaphore ? NONE : queue;
    happened.value = until_tick;
    send(happened, 0, position);
}

static void on_requeue(kernel *k, int32_t task, int32_t semaphore, int32_t queue, int32_t position)
{
    (void)k;
    event happened = begin(EVENT_REQUEUE, task, semaphore);
    happened.other = queue == semaphore ? NONE : queue;
    send(happened, 0, position);
}

static void on_timeout(kernel *k, int32_t task, int32_t semaphore)
{
    (void)k;
    recorder_add(EVENT_TIMEOUT, task, semaphore);
}

static void on_sleep(kernel *k, int32_t task, sleep_reason reason, int64_t until_tick)
{
    (void)k;
    event happened = begin(EVENT_SLEEP, task, NONE);
    happened.value = until_tick;
    send(happened, reason, 0);
}

static void on_wake(kernel *k, int32_t task, int32_t semaphore, wake_reason reason)
{
    (void)k;
    send(begin(EVENT_WAKE, task, semaphore), reason, 0);
}

static void on_yield(kernel *k, int32_t task)
{
    (void)k;
    recorder_add(EVENT_YIELD, task, NONE);
}

static void on_exit(kernel *k, int32_t task)
{
    (void)k;
    recorder_add(EVENT_EXIT, task, NONE);
}

static void on_priority(kernel *k, int32_t task, int32_t from, int32_t to, priority_cause cause,
                        int32_t other, int32_t mutex)
{
    (void)k;
    event happened = begin(EVENT_PRIORITY, task, mutex);
    happened.other = other;
    happened.value = from;
    send(happened, cause, to);
}

static void on_base(kernel *k, int32_t task, int32_t from, int32_t to)
{
    (void)k;
    event happened = begin(EVENT_BASE, task, NONE);
    happened.value = from;
    send(happened, 0, to);
}

static void on_fault(kernel *k, kernel_fault_rule rule, int32_t semaphore)
{
    (void)k;
    (void)rule;
    recorder_add(EVENT_FAULT, on_cpu, semaphore);
    board_exit(OUTCOME_DONE);
}

const kernel_observer recorder_observer = {
    .take = on_take,
    .give = on_give,
    .reset = on_reset,
    .destroy = on_destroy,
    .block = on_block,
    .requeue = on_requeue,
    .timeout = on_timeout,
    .sleep = on_sleep,
    .wake = on_wake,
    .yield = on_yield,
    .exit = on_exit,
    .priority = on_priority,
    .base = on_base,
    .fault = on_fault,
};
