// The other three behaviours meet these calls through their C APIs, in tests/source/firmware.
#include "kernel/control.h"
#include "sim/machine/recorder.h"
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

enum {
    LOW,
    MIDDLE,
    HIGH,
    TASK_COUNT
};

static recorder rig;
static recorded_actor actors[TASK_COUNT];
static kernel_semaphore mutex;
static int64_t ended_ns[TASK_COUNT];
static void (*at_2_ms)(kernel *k, kernel_task *task);

// From 1 ms, high waits for low's mutex, and the boost keeps middle from running.
static void body(void *argument)
{
    kernel *k = &rig.machine.kernel;
    ptrdiff_t self = (recorded_actor *)argument - actors;
    if (self != MIDDLE)
        semaphore_take(k, &mutex, KERNEL_FOREVER);
    machine_work(&rig.machine, self == LOW ? 2 * MS : MS);
    if (self == LOW) {
        at_2_ms(k, &actors[HIGH].on_machine.task);
        machine_work(&rig.machine, 2 * MS);
        task_resume(k, &actors[HIGH].on_machine.task);
    }
    ended_ns[self] = rig.machine.now_ns;
    semaphore_give(k, &mutex);
    task_exit(k);
}

static end_reason run_textbook(void (*call)(kernel *k, kernel_task *task))
{
    static const int32_t shown[TASK_COUNT] = {LOW, MIDDLE, HIGH};
    static kernel_level levels[TASK_COUNT];
    static uint32_t level_word;
    at_2_ms = call;
    recorder_reset(&rig, (machine_config){.tick_ns = MS, .end_ns = 20 * MS, .stack_bytes = 1 << 18},
                   (kernel_config){.traits = kernel_traits_at(KERNEL_TEXTBOOK),
                                   .protocol = PROTOCOL_INHERIT,
                                   .levels = levels,
                                   .level_words = &level_word,
                                   .level_count = TASK_COUNT},
                   shown, NULL);
    recorder_add_semaphore(&rig, &(declared_semaphore){.name = "m", .kind = SEMAPHORE_MUTEX});
    semaphore_init(&mutex, &(semaphore_config){.kind = SEMAPHORE_MUTEX});
    for (int32_t id = 0; id < TASK_COUNT; id++) {
        recorder_add_actor(&rig, &actors[id], &(declared_actor){.name = "task", .priority = id});
        machine_add_task(&rig.machine, &actors[id].on_machine, id, id, body, &actors[id]);
        machine_start_at(&rig.machine, &actors[id].on_machine, id == LOW ? 0 : MS);
    }
    return recorder_run(&rig)->end;
}

START_TEST(a_waiter_that_is_stopped_takes_its_boost_away_at_once)
{
    ck_assert_int_eq(run_textbook(_i ? task_abort : task_suspend), END_FINISHED);
    ck_assert_int_eq(ended_ns[MIDDLE], 3 * MS);
    ck_assert_int_eq(ended_ns[LOW], 5 * MS);
    ck_assert_int_eq(ended_ns[HIGH], _i ? 0 : 6 * MS);
}
END_TEST

static void unlock_scheduler(kernel *k, kernel_task *task)
{
    (void)task;
    kernel_unlock_scheduler(k);
}

START_TEST(an_unlock_with_no_lock_is_a_fault)
{
    ck_assert_int_eq(run_textbook(unlock_scheduler), END_FAULT);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("control");
    TCase *tests = suite_case(suite, "textbook");
    tcase_add_loop_test(tests, a_waiter_that_is_stopped_takes_its_boost_away_at_once, 0, 2);
    tcase_add_test(tests, an_unlock_with_no_lock_is_a_fault);
    return suite;
}
