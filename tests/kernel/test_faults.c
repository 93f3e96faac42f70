// No recording ends in a fault, so each is tried here.
#include "sim/machine/recorder.h"
#include "sim/trace/words.h"
#include "tests/harness/suite.h"
#include "tests/harness/told.h"

#define TWO_TASKS(kernel, kind, first, second)                                                     \
    "{'kernel': '" kernel "', 'duration': 20, 'semaphores': [{'name': 's', 'kind': '" kind "'}],"  \
    " 'tasks': [{'name': 'a', 'priority': 1, 'steps': [" first "]},"                               \
    "           {'name': 'b', 'priority': 1, 'start': 1, 'steps': [" second "]}]}"

static const struct {
    const char *json, *moved_to, *rule, *when_and_who, *step;
} faults[] = {
    {TWO_TASKS("textbook", "binary", "{'delete': 's'}", "{'work': 1}, {'give': 's'}"), NULL,
     "use_after_delete", "2 b", "steps[1]"},
    {TWO_TASKS("rtthread", "mutex", "{'delete': 's'}", "{'take': 's'}"), NULL, "use_after_delete",
     "1 b", "steps[0]"},
    {TWO_TASKS("freertos", "binary", "{'delete': 's'}", "{'reset': 's'}"), NULL, "use_after_delete",
     "1 b", "steps[0]"},
    {TWO_TASKS("freertos", "binary", "{'delete': 's'}", "{'delete': 's'}"), NULL,
     "use_after_delete", "1 b", "steps[0]"},
    // The waiter has been woken to try again, and finds the semaphore gone.
    {TWO_TASKS("freertos", "binary", "{'take': 's'}", "{'give': 's'}, {'delete': 's'}"), NULL,
     "use_after_delete", "1 a", "steps[0]"},
    {TWO_TASKS("freertos", "binary", "{'take': 's'}", "{'delete': 's'}"), NULL,
     "delete_with_waiters", "1 b", "steps[0]"},
    {TWO_TASKS("textbook", "binary", "{'work': 1}", "{'delete': 's'}"), "zephyr", "no_delete",
     "1 b", "steps[0]"},
    {TWO_TASKS("freertos", "mutex", "{'take': 's'}, {'sleep': 5}", "{'give': 's'}"), NULL,
     "foreign_give", "1 b", "steps[0]"},
    // Still boosted by a waiter that has since been lowered, a times out on its own mutex.
    {TWO_TASKS("freertos", "mutex",
               "{'take': 's'}, {'work': 2}, {'set_priority': 1, 'task': 'b'},"
               "{'take': 's', 'timeout': 3}",
               "{'set_priority': 2}, {'take': 's'}"),
     NULL, "timeout_on_own_mutex", "5 a", "steps[3]"},
    {TWO_TASKS("textbook", "binary", "{'work': 1}",
               "{'work': 1}, {'repeat': 'forever', 'steps': [{'yield': true}]}"),
     NULL, "zero_time_loop", "2 b", "steps[1]"},
    {TWO_TASKS("zephyr", "counting", "{'work': 1}",
               "{'repeat': 'forever', 'steps': [{'give': 's'}]}"),
     NULL, "zero_time_loop", "1 b", "steps[0]"},
    {TWO_TASKS("textbook", "binary", "{'repeat': 2000000000, 'steps': [{'work': 0}]}",
               "{'work': 1}"),
     NULL, "zero_time_loop", "0 a", "steps[0]"},
};

START_TEST(fault_names_rule_actor_and_step)
{
    scenario_overrides moved = {0};
    if (faults[_i].moved_to)
        moved.kernel = words_find_kernel(faults[_i].moved_to);
    captured run = captured_text(faults[_i].json, &moved);
    ck_assert_int_eq(run.figures->end, END_FAULT);
    ck_assert_str_eq(run.decls->fault_rule, faults[_i].rule);
    ck_assert_str_eq(told_events(&run, EVENT_FAULT), faults[_i].when_and_who);
    ck_assert_str_eq(run.decls->steps.items[run.figures->fault.step], faults[_i].step);
    captured_free(&run);
}
END_TEST

static const char *const no_faults[] = {
    TWO_TASKS("freertos", "recursive_mutex", "{'take': 's'}, {'sleep': 5}", "{'give': 's'}"),
    TWO_TASKS("freertos", "mutex", "{'take': 's'}, {'take': 's', 'timeout': 2}", "{'work': 1}"),
    TWO_TASKS("textbook", "binary", "{'take': 's'}", "{'delete': 's'}"),
    TWO_TASKS("textbook", "counting", "{'repeat': 'forever', 'steps': [{'take': 's'}]}",
              "{'repeat': 60000, 'steps': [{'give': 's'}]}"),
    TWO_TASKS("textbook", "binary", "{'repeat': 'forever', 'steps': [{'take': 's'}]}",
              "{'repeat': 60000, 'steps': [{'give': 's'}, {'yield': true}]}"),
};

START_TEST(near_miss_is_no_fault)
{
    captured run = captured_text(no_faults[_i], NULL);
    ck_assert_int_eq(run.figures->end, END_FINISHED);
    captured_free(&run);
}
END_TEST

// The loader refuses the rest, so a handler in C commits them.
typedef enum {
    TAKE_MUTEX,
    GIVE_MUTEX,
    TAKE_WITH_TIMEOUT,
    SLEEP,
    RESET_PAST_LIMIT,
    MISUSE_COUNT
} misuse;

static const char *const misuse_rules[MISUSE_COUNT] = {
    "mutex_in_handler", "mutex_in_handler", "wait_in_handler", "wait_in_handler", "out_of_range"};

static recorder rig;
static kernel_semaphore target;

static void commit(void *argument)
{
    kernel *k = &rig.machine.kernel;
    misuse which = *(const misuse *)argument;
    if (which == GIVE_MUTEX)
        semaphore_give(k, &target);
    else if (which == SLEEP)
        task_sleep(k, 1);
    else if (which == RESET_PAST_LIMIT)
        semaphore_reset(k, &target, 2);
    else
        semaphore_take(k, &target, which == TAKE_WITH_TIMEOUT);
}

START_TEST(handler_may_neither_wait_nor_use_a_mutex)
{
    misuse which = (misuse)(_i % MISUSE_COUNT);
    recorder_reset(&rig, (machine_config){.tick_ns = MS, .end_ns = MS, .stack_bytes = 1 << 18},
                   (kernel_config){.traits = kernel_traits_at((size_t)_i / MISUSE_COUNT)}, NULL,
                   NULL);
    semaphore_kind kind = which <= GIVE_MUTEX ? SEMAPHORE_MUTEX : SEMAPHORE_BINARY;
    recorder_add_semaphore(&rig, &(declared_semaphore){.name = "s", .kind = kind, .limit = 1});
    semaphore_init(&target, &(semaphore_config){.kind = kind, .initial = 1, .limit = 1});
    recorded_actor actor = {0};
    recorder_add_actor(&rig, &actor, &(declared_actor){.name = "i", .is_interrupt = true});
    machine_interrupt interrupt = {
        .level = 1, .handler = commit, .argument = &which, .period_ns = MS};
    machine_add_interrupt(&rig.machine, &interrupt);
    ck_assert_int_eq(recorder_run(&rig)->end, END_FAULT);
    ck_assert_str_eq(rig.decls.fault_rule, misuse_rules[which]);
    ck_assert_int_eq(rig.analysis.figures.fault.actor, actor.id);
    recorder_free(&rig);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("faults");
    TCase *tests = suite_case(suite, "faults");
    tcase_add_loop_test(tests, fault_names_rule_actor_and_step, 0, COUNT_OF(faults));
    tcase_add_loop_test(tests, near_miss_is_no_fault, 0, COUNT_OF(no_faults));
    tcase_add_loop_test(tests, handler_may_neither_wait_nor_use_a_mutex, 0,
                        KERNEL_COUNT * MISUSE_COUNT);
    return suite;
}
