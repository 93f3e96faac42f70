// However the kernel keeps its timers, they must expire as a plain list of them says.
#include "sim/machine/machine.h"
#include "sim/support/hash.h"
#include "tests/harness/suite.h"

enum {
    MOST_TIMERS = 200
};

typedef struct {
    kernel_timer timer;
    bool is_running;
    int64_t tick, order;
} listed_timer;

static machine rig;
static listed_timer timers[MOST_TIMERS];
static int64_t starts, expiries;

static uint32_t roll(uint32_t below)
{
    static uint64_t state;
    return (uint32_t)(hash_mix(state += HASH_STRIDE) % below);
}

static const listed_timer *first_listed(void)
{
    const listed_timer *first = NULL;
    for (const listed_timer *next = timers; next < timers + MOST_TIMERS; next++)
        if (next->is_running && (!first || next->tick < first->tick ||
                                 (next->tick == first->tick && next->order < first->order)))
            first = next;
    return first;
}

// Mostly soon, so that many share a tick; and sometimes far off.
static void start(kernel *k, listed_timer *listed)
{
    uint32_t longest = roll(4) ? 40 : 500;
    listed->tick = kernel_ticks(k) + 1 + roll(longest);
    listed->order = starts++;
    listed->is_running = true;
    kernel_timer_start(k, &listed->timer, listed->tick);
}

static void expire(kernel *k, kernel_timer *timer)
{
    listed_timer *listed = CONTAINER_OF(timer, listed_timer, timer);
    ck_assert_ptr_eq(listed, first_listed());
    ck_assert_int_eq(listed->tick, kernel_ticks(k));
    listed->is_running = false;
    expiries++;
    if (roll(2))
        start(k, listed);
}

static void tick_to_next(kernel *k)
{
    const listed_timer *first = first_listed();
    int64_t quiet = kernel_quiet_ticks(k);
    ck_assert_int_eq(quiet, first ? first->tick - kernel_ticks(k) - 1 : KERNEL_FOREVER);
    kernel_skip_ticks(k, first ? roll((uint32_t)quiet + 1) : 0);
    kernel_tick(k);
}

static void try_timers(uint32_t count)
{
    static kernel_level level;
    static uint32_t level_word;
    machine_reset(&rig, &(machine_config){.tick_ns = 1},
                  &(kernel_config){.traits = kernel_traits_at(KERNEL_TEXTBOOK),
                                   .levels = &level,
                                   .level_words = &level_word,
                                   .level_count = 1});
    kernel *k = &rig.kernel;
    for (int round = 0; round < 10000; round++) {
        listed_timer *listed = &timers[roll(count)];
        listed->timer.expire = expire;
        ck_assert(kernel_timer_is_running(&listed->timer) == listed->is_running);
        // In turn they pile up and drain.
        uint32_t choice = roll(round / 1000 % 2 ? 3 : 12);
        if (choice == 0) {
            listed->is_running = false;
            kernel_timer_stop(k, &listed->timer);
        } else if (choice <= 2) {
            tick_to_next(k);
        } else {
            start(k, listed);
        }
    }
    while (first_listed())
        tick_to_next(k);
    ck_assert_int_gt(expiries, 10);
}

static const uint32_t counts[] = {3, 20, MOST_TIMERS};

START_TEST(timers_expire_by_tick_and_then_by_start)
{
    try_timers(counts[_i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("timers");
    TCase *tests = suite_case(suite, "timers");
    tcase_add_loop_test(tests, timers_expire_by_tick_and_then_by_start, 0, 3);
    return suite;
}
