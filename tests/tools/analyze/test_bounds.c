// Known values of the analysis, and each case in which it gives no number.
#include "sim/support/hash.h"
#include "sim/support/numbers.h"
#include "sim/tools/analyze/matching.h"
#include "sim/tools/analyze/print.h"
#include "sim/trace/words.h"
#include "tests/harness/captured.h"
#include "tests/harness/shell.h"
#include "tests/harness/steps.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

enum {
    MATCHED = 5 // tasks, and locks
};

#define TASK(name, priority, steps)                                                                \
    "{'name':'" name "','priority':" #priority ",'period':100,'steps':[" steps "]}"
#define TWO(high, low) "'tasks':[" TASK("high", 2, high) "," TASK("low", 1, low) "]"
#define LOOP(name, priority, steps) ONCE(name, priority, 0, FOREVER(steps))
#define HANDLER LOOP("h", 2, "{'take':'s'},{'work':1}")
#define UART(keys)                                                                                 \
    "'interrupts':[{'name':'i','period':10," keys "'steps':[{'work':0.5},{'give':'s'}]}]"
#define CRITICAL(work) "{'critical':[{'work':" #work "}]}"
#define MASK_AND_MUTEX                                                                             \
    "'tasks':[" TASK("high", 3, SECTION("a", 1)) "," TASK("middle", 2, CRITICAL(2)) "," TASK(      \
        "low", 1, SECTION("a", 3)) "]"

typedef struct {
    const char *keys;
    const char *expected; // "BLOCKING/RESPONSE" in ms for each task, with the obstacle for none
} bounds_case;

static void add_bound(text *out, int64_t bound_ns)
{
    if (bound_ns != NONE)
        text_printf(out, "%g", (double)bound_ns / 1e6);
}

static void check_case(const char *keys, const scenario_overrides *overrides, const char *expected)
{
    text json = {0}, got = {0};
    text_printf(&json, "{'duration':100,%s}", keys);
    source *from = captured_open(json.chars, overrides);
    bounds found;
    bounds_compute(&found, source_scenario(from));
    for (int32_t task = 0; (size_t)task < found.plan->tasks.count; task++) {
        const task_bound *bound = &found.tasks[task];
        text_add(&got, task ? " " : "");
        add_bound(&got, bound->blocking_ns);
        text_add(&got, bound->blocking_ns == NONE ? "" : "/");
        add_bound(&got, bound->response_ns);
        text_add(&got, bound->why.kind ? bounds_obstacle_word(bound) : "");
        text_clear(&json);
        bounds_describe_obstacle(&found, task, &json);
        ck_assert_int_eq(json.length > 0, bound->why.kind || bound->lowered_by.kind);
        assert_lacks(json.chars, "  ");
    }
    ck_assert_str_eq(got.chars, expected);
    bounds_free(&found);
    source_close(from);
    text_free(&json);
    text_free(&got);
}

// clang-format off
static const char four_tasks[] = MUTEXES ",'tasks':["
    TASK("t1", 4, SECTION("a", 1) "," SECTION("b", 2)) ","
    TASK("t2", 3, SECTION("b", 9) "," SECTION("c", 3)) ","
    TASK("t3", 2, SECTION("a", 8) "," SECTION("b", 7)) ","
    TASK("t4", 1, SECTION("a", 6) "," SECTION("b", 5) "," SECTION("c", 4)) "]";

static const struct {
    const char *kernel, *protocol, *expected;
} of_four_tasks[] = {
    {"textbook", "inherit", "17/20 14/29 6/36 0/45"},
    {"textbook", "ceiling", "9/12 8/23 6/36 0/45"},
    {"textbook", "immediate_ceiling", "9/12 8/23 6/36 0/45"},
    {"textbook", "non_preemptive", "9/12 8/23 6/36 0/45"},
    {"textbook", "none", "no_protocol no_protocol no_protocol 0/45"},
    {"freertos", NULL, "17/20 14/29 6/36 0/45"},
    {"zephyr", NULL, "23/26 14/29 6/36 0/45"},
    {"rtthread", NULL, "23/26 14/29 6/36 0/45"},
};

static const bounds_case responses[] = {
    {"'tasks':[" PERIODIC("a", 3, 3, 7) "," PERIODIC("b", 2, 3, 12) "," PERIODIC("c", 1, 5, 20) "]",
     "0/3 0/6 0/20"},
    // The fifth job of the busy period is the worst; the first takes 114.
    {"'tasks':[" PERIODIC("a", 2, 26, 70) "," PERIODIC("b", 1, 62, 100) "]", "0/26 0/118"},
    // Equal tasks get ahead of each other.
    {"'tasks':[" PERIODIC("a", 1, 2, 10) "," PERIODIC("b", 1, 3, 10) "]", "0/5 0/5"},
    {"'most_urgent':'smallest','tasks':[" PERIODIC("a", 2, 2, 10) "," PERIODIC("b", 1, 3, 10) "]",
     "0/5 0/3"},
    // A load of exactly 100% still has a bound, and a little more has none.
    {"'tasks':[" PERIODIC("a", 3, 1, 3) "," PERIODIC("b", 2, 1, 3) "," PERIODIC("c", 1, 1, 3) "]",
     "0/1 0/2 0/3"},
    {"'tasks':[" PERIODIC("a", 2, 1, 2) "," PERIODIC("b", 1, 1.001, 2) "]", "0/1 0/overload"},
    {"'tasks':[" PERIODIC("a", 2, 1, 2) "," PERIODIC("b", 1, 1, 2) "," ONCE("c", 3, 0, "{'work':1}") "]",
     "0/2 0/overload 0/1"},
    // A call after the last work lets in the release at 4 ms.
    {"'tasks':[" PERIODIC("a", 2, 2, 4) "," TASK("b", 1, "{'work':2},{'yield':true}") "]", "0/2 0/6"},
    {"'interrupts':[{'name':'i','period':2,'steps':[{'work':0.5}]}],'tasks':[" PERIODIC("a", 1, 3, 10) "]",
     "0/4"},
    // No window of 5 ms holds more than two of these arrivals.
    {"'interrupts':[{'name':'i','at':[0,20,21,40],'steps':[{'work':1}]}],'tasks':[" PERIODIC("a", 1, 3, 10) "]",
     "0/5"},
    // A task with no period runs once, so it may even sleep.
    {"'tasks':[{'name':'a','priority':2,'steps':[{'work':1},{'sleep':1},{'work':1}]}," PERIODIC("b", 1, 3, 10) "]",
     "sleeps 0/5"},
};

static const bounds_case sections[] = {
    // The longer branch counts, and so does every round of a loop.
    {MUTEXES "," TWO("{'take':'a','timeout':1,'then':[{'work':1},{'give':'a'}],'else':[{'work':4}]}",
                     "{'take':'a'},{'repeat':3,'steps':[{'work':2}]},{'give':'a'}"), "6/10 0/10"},
    {MUTEXES "," TWO(SECTION("a", 1), "{'repeat':20,'steps':[" SECTION("a", 2) "]}"), "2/3 0/41"},
    // A section that spans two rounds of a loop.
    {MUTEXES "," TWO(SECTION("a", 1), "{'take':'a'},{'repeat':3,'steps':[{'work':1},{'give':'a'},"
                     "{'take':'a'},{'work':2}]},{'give':'a'}"), "3/4 0/10"},
    {"'semaphores':[{'name':'a','kind':'recursive_mutex'}]," TWO(SECTION("a", 1),
     "{'repeat':3,'steps':[{'take':'a'},{'work':1}]},{'repeat':3,'steps':[{'work':1},{'give':'a'}]}"),
     "6/7 0/7"},
    // high never takes b, but waits for it through middle's nested section.
    {MUTEXES ",'tasks':[" TASK("high", 3, SECTION("a", 1)) "," TASK("middle", 2, NESTED("a", "b")) ","
     TASK("low", 1, SECTION("b", 5)) "]", "8/9 5/9 0/9"},
    {"'protocol':'ceiling'," MUTEXES ",'tasks':[" TASK("high", 3, SECTION("a", 1)) ","
     TASK("middle", 2, NESTED("a", "b")) "," TASK("low", 1, SECTION("b", 5)) "]", "3/4 5/9 0/9"},
    {MUTEXES "," TWO("{'work':1}", SECTION("a", 5)), "0/1 0/6"},
    {"'protocol':'non_preemptive'," MUTEXES "," TWO("{'work':1}", SECTION("a", 5)), "5/6 0/6"},
    {"'protocol':'immediate_ceiling','semaphores':[{'name':'a','kind':'mutex','ceiling':2}],"
     TWO("{'work':1}", SECTION("a", 5)), "5/6 0/6"},
    // Opposite orders are safe under a ceiling, or inside a common lock.
    {"'protocol':'ceiling'," MUTEXES "," TWO(NESTED("a", "b"), NESTED("b", "a")), "3/6 0/6"},
    {MUTEXES "," TWO("{'take':'c'}," NESTED("a", "b") ",{'give':'c'}",
                     "{'take':'c'}," NESTED("b", "a") ",{'give':'c'}"), "3/6 0/6"},
    // Giving a signal, or looking for one, never waits.
    {MUTEXES "," TWO("{'work':1},{'give':'s'}", "{'take':'s','timeout':0},{'work':1}"), "0/1 0/2"},
};

static const bounds_case loops[] = {
    {MUTEXES "," UART("") ",'tasks':[" HANDLER "," PERIODIC("t", 1, 5, 50) "]", "0/1.5 0/6.5"},
    // With this jitter two arrivals can be 0.5 ms apart.
    {MUTEXES "," UART("'jitter':9.5,") ",'tasks':[" HANDLER "," PERIODIC("t", 1, 5, 50) "]", "0/2.5 0/8"},
    {"'kernel':'freertos'," MUTEXES "," UART("'yield':false,") ",'tasks':[" HANDLER "," PERIODIC("t", 1, 8, 50) "]",
     "1/2.5 0/11"},
    // A token can lie there when it starts.
    {MUTEXES "," UART("") ",'tasks':[" ONCE("h", 2, 5, FOREVER("{'take':'s'},{'work':1}")) "]", "0/2.5"},
    // A timeout can come just before a give.
    {MUTEXES "," UART("") ",'tasks':[" LOOP("h", 2, "{'take':'s','timeout':50},{'work':1}") "]", "0/2.5"},
    {"'interrupts':[{'name':'i','period':10,'steps':[{'resume':'h'}]}],'tasks':["
     LOOP("h", 2, "{'suspend':'h'},{'work':1}") "," PERIODIC("a", 1, 10, 50) "]", "0/1 0/12"},
    // A lower-priority feeder gives once while middle has work, however short its period.
    {MUTEXES ",'tasks':[" LOOP("h", 3, "{'take':'s'},{'work':1}") "," PERIODIC("middle", 2, 20, 100) ","
     "{'name':'low','priority':1,'period':10,'steps':[{'work':1},{'give':'s'}]}]", "0/1 0/21 0/24"},
    // 2 ms of work and 3 of sleep make a period of 5 ms, or 6 with Zephyr's extra tick.
    {"'tasks':[" LOOP("a", 2, "{'work':2},{'sleep':3}") "," PERIODIC("b", 1, 7, 50) "]", "0/2 0/13"},
    {"'kernel':'zephyr','tasks':[" LOOP("a", 1, "{'work':2},{'sleep':3}") "," PERIODIC("b", 2, 7, 50) "]", "0/2 0/11"},
    {"'tasks':[" LOOP("a", 2, "{'work':'1..2'},{'sleep':3}") "," PERIODIC("b", 1, 7, 50) "]", "0/2 0/15"},
    {"'tasks':[" ONCE("a", 2, 0, "{'work':4}," FOREVER("{'work':1},{'sleep':10},{'work':1},{'sleep':10}")) ","
     PERIODIC("b", 1, 7, 50) "]", "0/6 0/13"},
};

static const bounds_case masks[] = {
    {TWO("{'work':1}", CRITICAL(3) ",{'lock_scheduler':[{'work':4}]}"), "4/5 0/8"},
    {MUTEXES "," MASK_AND_MUTEX, "5/6 3/6 0/6"},
    {"'protocol':'ceiling'," MUTEXES "," MASK_AND_MUTEX, "5/6 3/6 0/6"},
    {"'protocol':'immediate_ceiling'," MUTEXES "," MASK_AND_MUTEX, "3/4 3/6 0/6"},
    // Two jobs of low can each lose two ticks while high sleeps.
    {"'kernel':'freertos'," TWO("{'work':1}", CRITICAL(3)), "7/8 0/4"},
    {"'kernel':'zephyr','most_urgent':'largest'," MUTEXES ",'tasks':[" HANDLER ","
     TASK("low", 1, "{'critical':[{'work':2},{'give':'s'}]},{'work':5}") "]", "3/5 0/9"},
};

static const bounds_case weak_inheritance[] = {
    {"'kernel':'freertos'," MUTEXES "," TWO(SECTION("b", 1), NESTED("a", "b")), "3/4 0/4"},
    {"'kernel':'zephyr','most_urgent':'largest'," MUTEXES "," TWO(SECTION("a", 1), NESTED("a", "b")),
     "3/4 0/4"},
    {"'kernel':'freertos'," MUTEXES "," TWO("{'take':'a','timeout':1,'then':[{'work':1},{'give':'a'}]},{'work':1}",
                                            SECTION("a", 2)), "2/4 0/4"},
    {"'kernel':'rtthread','most_urgent':'largest'," MUTEXES ","
     TWO("{'take':'b'},{'take':'a','timeout':1,'then':[{'give':'a'}]},{'work':1},{'give':'b'}",
         SECTION("a", 2) ",{'work':20}"), "22/23 0/23"},
    // This timeout outlasts any wait, so its take cannot fail.
    {"'kernel':'freertos'," MUTEXES "," TWO("{'take':'a','timeout':3},{'work':9},{'give':'a'}",
                                            SECTION("a", 2) ",{'work':20}"), "2/11 0/31"},
    {"'kernel':'freertos'," MUTEXES "," TWO("{'take':'a','timeout':2,'then':[{'work':9},{'give':'a'}]}",
                                            SECTION("a", 2) ",{'work':20}"), "22/31 0/31"},
};

static const bounds_case obstacles[] = {
    {TWO("{'sleep':1},{'work':1}", "{'work':1}"), "sleeps 0/sleeps"},
    {TWO("{'work':1}", "{'sleep':1},{'work':1}"), "0/1 sleeps"},
    {MUTEXES "," TWO("{'take':'s'},{'work':1}", "{'work':1},{'give':'s'}"), "signal 0/signal"},
    {"'tasks':[{'name':'a','priority':2,'steps':[{'repeat':'forever','steps':[{'work':1}]}]},"
     PERIODIC("b", 1, 3, 10) "," PERIODIC("c", 3, 3, 10) "]", "0/no_period 0/no_period 0/3"},
    {TWO("{'work':1}", "{'set_priority':3},{'work':1}"), "sets_priority sets_priority"},
    {"'semaphores':[{'name':'a','kind':'binary','initial':1}]," TWO(SECTION("a", 1), SECTION("a", 2)),
     "no_protocol 0/3"},
    {"'protocol':'ceiling','semaphores':[{'name':'a','kind':'mutex'},{'name':'b','kind':'binary','initial':1}],"
     TWO(NESTED("a", "b"), SECTION("b", 1)), "no_protocol no_protocol"},
    {MUTEXES "," TWO(NESTED("a", "b"), NESTED("b", "a")), "deadlock deadlock"},
    {MUTEXES "," TWO("{'work':1}", NESTED("a", "a")), "0/1 deadlock"},
    {"'kernel':'rtthread','most_urgent':'largest'," MUTEXES "," TWO("{'work':1}", NESTED("a", "a")), "0/1 0/4"},
    {MUTEXES "," TWO(SECTION("a", 1), "{'take':'a'},{'sleep':1},{'give':'a'}"), "holder_waits sleeps"},
    {MUTEXES "," TWO(SECTION("a", 1), "{'take':'a'},{'work':1}"), "not_nested not_nested"},
    {MUTEXES "," TWO(SECTION("a", 1), "{'take':'a'},{'take':'b'},{'give':'a'},{'work':1},{'give':'b'}"),
     "not_nested not_nested"},
    // The give is reached after a timeout too.
    {MUTEXES "," TWO("{'take':'a','timeout':1},{'work':1},{'give':'a'}", SECTION("a", 1)),
     "not_nested not_nested"},
    {"'protocol':'ceiling','semaphores':[{'name':'a','kind':'mutex','ceiling':1}],"
     TWO(SECTION("a", 1), SECTION("a", 2)), "low_ceiling low_ceiling"},
    // The holder would count as ahead, but its work has no limit.
    {"'kernel':'freertos'," MUTEXES ",'tasks':[" TASK("high", 2, SECTION("b", 1)) ","
     LOOP("low", 1, NESTED("a", "b")) "]", "kernel_nesting 0/no_period"},
    // low keeps b from job to job, so FreeRTOS never ends its boost, and middle waits for it too.
    {"'kernel':'freertos','semaphores':[{'name':'a','kind':'mutex'},{'name':'b','kind':'recursive_mutex'}],'tasks':["
     TASK("high", 3, SECTION("a", 1)) "," PERIODIC("middle", 2, 1, 100) ","
     TASK("low", 1, SECTION("a", 2) ",{'work':10},{'take':'b'}") "]",
     "kernel_nesting kernel_nesting not_nested"},
    {MUTEXES "," TWO("{'work':1}", "{'critical':[" SECTION("a", 1) "]}"), "wait_in_section wait_in_section"},
    // Each of these leaves the task that it cannot delay its bound.
    {"'tasks':[" PERIODIC("a", 3, 1, 10) "," TASK("b", 2, "{'work':1}") ","
     TASK("c", 1, "{'suspend':'b'},{'work':1},{'resume':'b'}") "]", "0/1 control 0/control"},
    {"'tasks':[" TASK("a", 3, "{'kill':'b'},{'work':1}") "," TASK("b", 2, "{'work':1}") ","
     PERIODIC("c", 1, 1, 10) "]", "0/1 control 0/3"},
    {"'tasks':[" PERIODIC("a", 3, 1, 10) "," TASK("b", 1, "{'set_priority':2},{'work':1}") "]", "0/1 sets_priority"},
    {MUTEXES ",'tasks':[" PERIODIC("high", 2, 1, 10) "," LOOP("low", 1, "{'take':'s'},{'work':1},{'give':'s'}") "]",
     "0/1 signal"},
    {"'semaphores':[{'name':'a','kind':'binary','role':'lock'}],'tasks':["
     LOOP("high", 2, "{'take':'a','timeout':0},{'sleep':6}") "," TASK("low", 1, "{'give':'a'}") "]",
     "not_nested 0/not_nested"},
    // Nothing limits how often low masks.
    {"'kernel':'freertos','tasks':[" PERIODIC("high", 2, 1, 10) "," LOOP("low", 1, CRITICAL(2)) "]",
     "lost_ticks 0/lost_ticks"},
    {"'kernel':'zephyr','tasks':[" PERIODIC("a", -2, 1, 10) "," PERIODIC("b", -1, 2, 10) "," PERIODIC("c", 0, 3, 10) "]",
     "cooperative 0/3 0/6"},
    {TWO("{'repeat':1000000000,'steps':[{'repeat':1000000000,'steps':[{'work':1}]}]}", "{'work':1}"),
     "0/too_large 0/too_large"},
};
// clang-format on

START_TEST(blocking_follows_the_protocol)
{
    const char *protocol = of_four_tasks[_i].protocol;
    const scenario_overrides overrides = {
        .kernel = words_find_kernel(of_four_tasks[_i].kernel),
        .has_protocol = protocol,
        .protocol = protocol ? (kernel_protocol)words_find(protocol_words, protocol) : 0};
    check_case(four_tasks, &overrides, of_four_tasks[_i].expected);
}
END_TEST

START_TEST(responses_have_their_known_values)
{
    check_case(responses[_i].keys, NULL, responses[_i].expected);
}
END_TEST

START_TEST(a_section_counts_at_its_full_length)
{
    check_case(sections[_i].keys, NULL, sections[_i].expected);
}
END_TEST

START_TEST(a_loop_has_the_pace_of_its_sleeps_or_its_feeders)
{
    check_case(loops[_i].keys, NULL, loops[_i].expected);
}
END_TEST

START_TEST(a_mask_or_scheduler_lock_blocks_every_task_above)
{
    check_case(masks[_i].keys, NULL, masks[_i].expected);
}
END_TEST

START_TEST(a_holder_counts_as_ahead_where_inheritance_can_fail)
{
    check_case(weak_inheritance[_i].keys, NULL, weak_inheritance[_i].expected);
}
END_TEST

// By trying every lock, or none, for each task from `task` on.
static int64_t heaviest_by_trial(const section_list *all, int32_t task, unsigned used)
{
    int64_t best_ns = task < MATCHED ? heaviest_by_trial(all, task + 1, used) : 0;
    for (size_t index = 0; index < all->count; index++) {
        const section *each = &all->items[index];
        if (each->task == task && !(used >> each->lock & 1))
            best_ns =
                int64_max(best_ns, each->length_ns +
                                       heaviest_by_trial(all, task + 1, used | 1U << each->lock));
    }
    return best_ns;
}

START_TEST(exact_blocking_is_the_heaviest_choice_of_sections)
{
    for (uint64_t seed = 0; seed < 500; seed++) {
        section_list all = {0};
        for (int32_t cell = 0; cell < MATCHED * MATCHED; cell++) {
            uint64_t drawn = hash_mix(seed * HASH_STRIDE + (uint64_t)cell);
            if (drawn % 5 <= seed % 5)
                ARRAY_PUSH(all,
                           (section){cell / MATCHED, cell % MATCHED, (int64_t)(drawn / 5 % 9)});
        }
        ck_assert_int_eq(matching_heaviest_ns(&all, MATCHED, MATCHED),
                         heaviest_by_trial(&all, 0, 0));
        free(all.items);
    }
}
END_TEST

START_TEST(a_broken_assumption_leaves_no_number)
{
    check_case(obstacles[_i].keys, NULL, obstacles[_i].expected);
}
END_TEST

// Why the sum over mutexes is not used there: high waits for 3 ms of one section and all of
// another.
START_TEST(a_mutex_that_is_handed_over_blocks_twice)
{
    captured run = captured_text(
        "{'kernel':'zephyr','semaphores':[{'name':'a','kind':'mutex'}],'tasks':["
        "{'name':'high','priority':1,'start':2,'steps':[" SECTION("a", 1) "," SECTION(
            "a", 1) "]},"
                    "{'name':'middle','priority':2,'start':1,'steps':[" SECTION(
                        "a", 5) "]},"
                                "{'name':'low','priority':3,'steps':[" SECTION("a", 5) "]}]}",
        NULL);
    ck_assert_int_eq(captured_actor(&run, "high")->worst_inversion.total_ns, 8000000);
    captured_free(&run);
}
END_TEST

// Why a timeout puts the holder ahead on these kernels: high waits longer than low's whole section.
START_TEST(after_a_timeout_the_holder_runs_past_its_give)
{
    // clang-format off
    static const char *const scenarios[] = {
        "{'kernel':'zephyr','most_urgent':'largest'," MUTEXES ",'tasks':["
        ONCE("high", 2, 1, "{'take':'a','timeout':1,'then':[{'give':'a'}]},{'work':1}") ","
        ONCE("low", 1, 0, "{'work':0.9}," SECTION("a", 2.2) ",{'work':9}") "]}",
        "{'kernel':'freertos','time_slice':0," MUTEXES ",'tasks':["
        ONCE("high", 2, 1, "{'take':'a','timeout':1,'then':[{'give':'a'}]},{'work':1}") ","
        ONCE("low", 1, 0, "{'take':'a'},{'yield':true},{'work':2.2},{'give':'a'},{'work':9}") ","
        ONCE("equal", 1, 0, SECTION("a", 0.1)) "]}"};
    // clang-format on
    captured run = captured_text(scenarios[_i], NULL);
    ck_assert_int_gt(captured_actor(&run, "high")->worst_inversion.total_ns, 2300000);
    captured_free(&run);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("bounds");
    TCase *tests = suite_case(suite, "values");
    tcase_add_loop_test(tests, blocking_follows_the_protocol, 0, COUNT_OF(of_four_tasks));
    tcase_add_loop_test(tests, responses_have_their_known_values, 0, COUNT_OF(responses));
    tcase_add_loop_test(tests, a_section_counts_at_its_full_length, 0, COUNT_OF(sections));
    tcase_add_loop_test(tests, a_loop_has_the_pace_of_its_sleeps_or_its_feeders, 0,
                        COUNT_OF(loops));
    tcase_add_loop_test(tests, a_mask_or_scheduler_lock_blocks_every_task_above, 0,
                        COUNT_OF(masks));
    tcase_add_loop_test(tests, a_holder_counts_as_ahead_where_inheritance_can_fail, 0,
                        COUNT_OF(weak_inheritance));
    tcase_add_test(tests, exact_blocking_is_the_heaviest_choice_of_sections);
    tcase_add_loop_test(tests, a_broken_assumption_leaves_no_number, 0, COUNT_OF(obstacles));
    tcase_add_test(tests, a_mutex_that_is_handed_over_blocks_twice);
    tcase_add_loop_test(tests, after_a_timeout_the_holder_runs_past_its_give, 0, 2);
    return suite;
}
