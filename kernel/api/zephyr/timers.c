// The Zephyr API: timers.
#include "kernel/api/zephyr/private.h"

#include "kernel/line.h"

typedef struct timer_record {
    kernel_timer timer;
    kernel_line waiters;
    struct k_timer *outer;
    struct timer_record *next;
    bool was_awaited;

    // A task that alone takes a semaphore, which each expiry alone gives, has the timer's period.
    const api_semaphore *signal;
    api_task *taker;
    uint32_t gives, untaken; // of the latest expiry, and since the task last asked
    bool is_irregular;
} timer_record;

// One for each address at which there has been a timer.
static timer_record *records;
static timer_record *expiring; // whose function is running

static void expire(kernel *k, kernel_timer *expired)
{
    timer_record *record = CONTAINER_OF(expired, timer_record, timer);
    struct k_timer *timer = record->outer;
    int64_t period = timer->period.ticks, now = kernel_ticks(k);
    if (period > 0 && period < KERNEL_FOREVER - now)
        kernel_timer_start(k, expired, now + period);
    timer->status++;
    record->gives = 0;
    expiring = record;
    if (timer->expiry_fn)
        timer->expiry_fn(timer);
    expiring = NULL;
    record->is_irregular |= record->gives != 1;
    line_wake(k, &record->waiters);
}

// NULL if it does not run.
static kernel_timer *running(const struct k_timer *timer)
{
    api_require(zephyr_is_initialised((const void *)timer),
                "a timer must be initialised before it is used, and not copied");
    timer_record *record = timer->semsim_object.inner;
    return record && kernel_timer_is_running(&record->timer) ? &record->timer : NULL;
}

static bool halt(const struct k_timer *timer)
{
    kernel_timer *inner = running(timer);
    if (inner)
        kernel_timer_stop(board_kernel(), inner);
    return inner != NULL;
}

static timer_record *record_at(struct k_timer *timer)
{
    for (timer_record *record = records; record; record = record->next)
        if (record->outer == timer)
            return record;
    timer_record *record = board_keep(sizeof *record);
    *record = (timer_record){.timer.expire = expire, .outer = timer, .next = records};
    line_init(&record->waiters);
    return records = record;
}

void k_timer_init(struct k_timer *timer, k_timer_expiry_t expiry_fn, k_timer_stop_t stop_fn)
{
    board_enter(CALL_PLAIN);
    api_require(timer != NULL, "NULL cannot be initialised");
    *timer = (struct k_timer){.semsim_object = {.self = timer, .inner = record_at(timer)},
                              .expiry_fn = expiry_fn,
                              .stop_fn = stop_fn};
    halt(timer);
}

// Unlike a sleep or a timeout, a timer's duration gets no extra tick.
void k_timer_start(struct k_timer *timer, k_timeout_t duration, k_timeout_t period)
{
    kernel *k = board_enter(CALL_TIMED);
    if (K_TIMEOUT_EQ(duration, K_FOREVER))
        return;
    api_require(!zephyr_is_absolute(period), "a timer's period cannot be absolute");
    halt(timer);
    if (!timer->semsim_object.inner)
        timer->semsim_object.inner = record_at(timer);
    timer_record *record = timer->semsim_object.inner;
    timer->period = period;
    timer->status = 0;
    duration.ticks -= duration.ticks > 0;
    kernel_timer_start(k, &record->timer, zephyr_end_of(duration));
}

void k_timer_stop(struct k_timer *timer)
{
    kernel *k = board_enter(CALL_STEP);
    if (!halt(timer))
        return;
    if (timer->stop_fn)
        timer->stop_fn(timer);
    if (line_wake(k, &record_at(timer)->waiters))
        kernel_reschedule(k);
}

static uint32_t take_status(struct k_timer *timer)
{
    uint32_t status = timer->status;
    timer->status = 0;
    return status;
}

uint32_t k_timer_status_get(struct k_timer *timer)
{
    board_enter(CALL_TIMED);
    return take_status(timer);
}

// The next job is due at the next expiry, or at the latest one if some have not been seen yet.
static void end_period(api_task *self, const struct k_timer *timer, uint32_t unseen)
{
    int64_t period = timer->period.ticks, next = running(timer)->node.key;
    if (period <= 0 || period > INT32_MAX)
        return;
    next -= unseen ? period : 0;
    int64_t from = next - period * (unseen ? unseen : 1);
    timer_record *record = timer->semsim_object.inner;
    if (!record->was_awaited) // what it did before its first wait was starting up
        from = kernel_ticks(board_kernel());
    record->was_awaited = true;
    board_period_ends(self, from, period, next);
}

void zephyr_tell_timers_of_give(const api_semaphore *given)
{
    if (expiring) {
        expiring->is_irregular |= expiring->signal && expiring->signal != given;
        expiring->signal = given;
        expiring->gives++;
        expiring->untaken += !given->semaphore.waiter_count;
    }
    for (timer_record *record = records; record; record = record->next)
        record->is_irregular |= record->signal == given && record != expiring;
}

// A counting semaphore is there to let the task fall behind, and so sets no deadline.
void zephyr_tell_timers_of_wait(const api_semaphore *wanted)
{
    for (timer_record *record = records; record; record = record->next) {
        if (record->signal != wanted || wanted->semaphore.limit != 1)
            continue;
        record->is_irregular |= record->taker && record->taker != api_caller();
        record->taker = api_caller();
        if (!record->is_irregular && kernel_timer_is_running(&record->timer) &&
            record->outer->period.ticks > 0) {
            end_period(record->taker, record->outer, record->untaken);
            if (wanted->semaphore.count)
                board_skips_sleep(record->taker);
        }
        record->untaken = 0;
    }
}

uint32_t k_timer_status_sync(struct k_timer *timer)
{
    kernel *k = board_enter(CALL_GIVE);
    api_task *self = api_caller();
    if (running(timer))
        end_period(self, timer, timer->status);
    if (running(timer) && timer->status == 0)
        line_sleep(k, &record_at(timer)->waiters, KERNEL_FOREVER, SLEEP_PERIOD);
    else
        board_skips_sleep(self);
    return take_status(timer);
}

k_ticks_t k_timer_expires_ticks(const struct k_timer *timer)
{
    kernel *k = board_enter(CALL_TIMED);
    return running(timer) ? running(timer)->node.key : kernel_ticks(k);
}

k_ticks_t k_timer_remaining_ticks(const struct k_timer *timer)
{
    k_ticks_t expires = k_timer_expires_ticks(timer);
    return expires - kernel_ticks(board_kernel());
}

uint32_t k_timer_remaining_get(struct k_timer *timer)
{
    return (uint32_t)zephyr_ticks_to(k_timer_remaining_ticks(timer), 1000, false);
}

void k_timer_user_data_set(struct k_timer *timer, void *user_data)
{
    timer->user_data = user_data;
}

void *k_timer_user_data_get(const struct k_timer *timer)
{
    return timer->user_data;
}
