// Tests and searches of C programs, as a user types them.
#include "sim/support/memory.h"
#include "sim/support/text.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <string.h>

// The sources are copied, so that each test may put its scenarios beside them.
#define HERE                                                                                       \
    "export XDG_CACHE_HOME=$T/cache; mkdir -p $T/app && "                                          \
    "cp tests/source/program/programs/meter.c tests/source/program/programs/rare-deadlock.c "      \
    "tests/source/program/programs/endings.c $T/app && cd $T && "
#define PULSES                                                                                     \
    "'interrupts': [{'handler': 'PULSE_IRQHandler', 'name': 'pulse', 'start': '2.5ms', "           \
    "'period': '10ms'}]"

static void save(const char *name, const char *json)
{
    const char *quoted = scratch_quotes(json);
    scratch_write(name, quoted, strlen(quoted));
}

START_TEST(a_rare_deadlock_is_found_for_any_number_of_threads_and_replayed)
{
    shell_result run = shell_run(
        HERE "mkdir out; for j in 1 3; do semsim explore app/rare-deadlock.c --duration 40ms "
             "--runs 100 -j $j --json -o out/w$j.json >$j; done; cmp 1 3 && cmp out/w?.json && "
             "grep -c '\"kind\": \"deadlock\"' 1; cat out/w1.json; cd out; "
             "semsim run w1.json --programs --json | grep -o 'Deadlock at [^:]*' >a; "
             "grep -o 'Deadlock at [^:]*' ../1 | cmp - a && test -s a");
    assert_status(run, 0);
    ck_assert_int_eq(strncmp(run.out, "1\n", 2), 0);
    assert_contains(run.out, "\"starts\"");
    assert_lacks(run.out, "\"delays\"");
}
END_TEST

START_TEST(a_search_finds_what_a_plain_run_misses_and_nothing_else)
{
    static const char *const found[] = {"No deadlock", "read total", "read pending", "Fault in",
                                        "Deadlock in"};
    text json = {0};
    text_printf(&json, "{'program': {'sources': 'meter.c', 'flags': '-DBUG=%d'}, %s}", _i, PULSES);
    save("app/meter.json", json.chars);
    text_free(&json);
    shell_result run = shell_run(
        HERE "semsim explore app/meter.json --programs --duration 45ms --runs 200 -o w.json");
    assert_status(run, _i > 0);
    assert_contains(run.out, found[_i]);
    assert_lacks(run.out, _i == 4 ? "Lost update in" : "timing: as written\n  result");
    if (_i > 0) {
        run = shell_run(HERE "semsim test w.json --programs");
        assert_status(run, 1);
        assert_contains(run.out, _i == 3 ? "no fault" : _i == 4 ? "Deadlock at" : found[_i]);
    }
}
END_TEST

START_TEST(no_code_runs_unless_it_is_asked_for)
{
    save("app/meter.json", "{'program': 'meter.c'}");
    shell_result run = shell_run(
        HERE "export CC=/nowhere; for c in run explain explore analyze 'export --format csv' "
             "'compare app/meter.json'; do semsim $c app/meter.json; echo $?; done; "
             "semsim run - <app/meter.json; echo $?; semsim test app >/dev/null; echo $?");
    ck_assert_str_eq(run.out, "2\n2\n2\n2\n2\n2\n2\n1\n");
    assert_contains(run.err, "meter.json:1:2: this scenario compiles and runs a C program");
    assert_lacks(run.err, "nowhere");

    run = shell_run(HERE "rm app/meter.json; CC=/nowhere semsim test app --programs");
    assert_status(run, 2);
    assert_contains(run.err, "found no scenario");
}
END_TEST

START_TEST(a_program_is_held_to_expect_and_to_its_golden_trace)
{
    save("app/good.json", "{'program': 'meter.c', 'duration': '50ms', " PULSES ", 'expect': ["
                          "{'semaphore': 'pulse', 'takes': 5}, {'task': 'counter', 'response': "
                          "'< 50us'}, {'order': ['pulse#2 starts', 'counter takes locks[0]']}]}");
    shell_result run = shell_run(HERE "semsim test app --programs --update && cd app && "
                                      "semsim test . --programs --kernels freertos,zephyr");
    assert_status(run, 0);
    assert_contains(run.out, "3 checks, golden trace");
    assert_contains(run.out, "only on the kernel of its API");

    run = shell_run(HERE "sed -i s/10ms/20ms/ app/good.json; semsim test app --programs");
    assert_status(run, 1);
    assert_contains(run.out, "the behaviour has changed");
    assert_contains(run.out, "semsim view app/good.json --programs --at");

    run = shell_run(HERE "semsim run app/good.json --programs");
    assert_status(run, 1);
    assert_contains(run.err, "takes");

    run = shell_run(HERE
                    "sed -i s/counter/countr/ app/good.json; semsim run app/good.json --programs;"
                    "sed -i s/PULSE/PLSE/ app/good.json; semsim run app/good.json --programs");
    assert_status(run, 2);
    assert_contains(run.err, "did you mean \"counter\"?");
    assert_contains(run.err, "did you mean \"PULSE_IRQHandler\"?");
}
END_TEST

// Zephyr's objects appear at their first use, so an early interrupt changes their order.
START_TEST(expectations_follow_names_from_run_to_run)
{
    save("app/a.json",
         "{'program': 'rare-deadlock.c', 'duration': '8ms', 'expect': ["
         "{'semaphore': 'flash', 'takes': '<= 2'}, {'semaphore': 'bus', 'hold': '< 1ms'},"
         "{'semaphore': 'received', 'takes': 1}, {'task': 'radio', 'misses': 0},"
         "{'semaphore': 'bus', 'at': 0, 'holder': null}]}");
    shell_result run =
        shell_run(HERE "semsim explore app/a.json --programs --vary rx.start=0..7ms:1ms"
                       " --vary cpu=16MHz..64MHz:48MHz && "
                       "semsim test app --programs --strict");
    assert_status(run, 1);
    assert_contains(run.out, "Ran all 16 timings");
    assert_contains(run.out, "No deadlock, stuck task, fault, deadline miss or failed expectation");
    assert_contains(run.err, "no deadline can be missed");
}
END_TEST

START_TEST(a_bad_end_fails_its_own_test_only)
{
    static const char *const endings[][2] = {{"crashes", "SIGSEGV"},
                                             {"is_killed", "ended by a signal"},
                                             {"fails", "exited with status 3"},
                                             {"vanishes", "broke off with status 0"},
                                             {"waits_in_the_host", "never ended"},
                                             {"passes", "1 passed"}};
    text name = {0}, json = {0};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        text_printf(&name, "app/%s.json", endings[i][0]);
        text_printf(&json,
                    "{'program': 'endings.c', 'interrupts': [{'handler': '%s', 'at': '1ms'}]}",
                    endings[i][0]);
        save(name.chars, json.chars);
        text_free(&name);
        text_free(&json);
    }
    shell_result run = shell_run(HERE "semsim test app/endings.c app --programs -j 1");
    assert_status(run, 1);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        assert_contains(run.out, endings[i][1]);
    assert_contains(run.out, "had not ended after 10 s");
}
END_TEST

START_TEST(mistakes_in_such_a_scenario_are_named)
{
    save("bad.json", "{'program': {'sources': ['a.txt'], 'cpu': 'fast', 'delays': [{'in': 'a'}]},"
                     "'tasks': [], 'duration': 5, 'interrupts': [{'at': '1ms', 'steps': []}]}");
    shell_result run = shell_run("semsim run $T/bad.json --programs");
    assert_status(run, 2);
    static const char *const parts[] = {"is not a .c",      "such as 64MHz", "\"line\"",
                                        "does not go with", "unit",          "runs a function"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        assert_contains(run.err, parts[i]);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: tests and searches");
    TCase *tests = suite_case(suite, "searching");
    tcase_add_test(tests, a_rare_deadlock_is_found_for_any_number_of_threads_and_replayed);
    tcase_add_loop_test(tests, a_search_finds_what_a_plain_run_misses_and_nothing_else, 0, 5);
    tcase_add_test(tests, no_code_runs_unless_it_is_asked_for);
    tcase_add_test(tests, a_program_is_held_to_expect_and_to_its_golden_trace);
    tcase_add_test(tests, expectations_follow_names_from_run_to_run);
    tcase_add_test(tests, a_bad_end_fails_its_own_test_only);
    tcase_add_test(tests, mistakes_in_such_a_scenario_are_named);
    return suite;
}
