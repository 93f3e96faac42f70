#include "sim/support/memory.h"
#include "sim/support/text.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#define PASSES "'expect': {'task': 'high', 'response': 4},"
#define FAILS "'expect': {'task': 'high', 'response': '<= 1'},"

// high waits for low's mutex from 1 until low has worked `hold` ticks.
static void write_scenario(const char *name, const char *settings, int hold)
{
    text json = {0};
    text_printf(&json,
                "{%s 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': [{'name': 'low', "
                "'priority': 1, 'steps': [{'take': 'm'}, {'work': %d}, {'give': 'm'}]}, {'name': "
                "'high', 'priority': 2, 'start': 1, 'steps': [{'take': 'm'}, {'work': 1}, "
                "{'give': 'm'}]}]}",
                settings, hold);
    scratch_json(name, json.chars);
    text_free(&json);
}

static void write_mixed_folder(void)
{
    write_scenario("s/a.json", PASSES, 4);
    write_scenario("s/b <&#\">.json", FAILS, 4);
    scratch_json("s/c.json", "{'tasks': 3}");
    write_scenario("s/deep/d.JSON", PASSES, 4);
    write_scenario("s/e.json", "", 4);
    scratch_json("s/x.schema.json", "{}");
    scratch_json("s/.hidden/y.json", "{");
    scratch_json("s/notes.txt", "{");
}

static shell_result test(const char *arguments)
{
    return shell_run("cd $T && semsim test %s", arguments);
}

static void assert_last_line(const char *out, const char *line)
{
    ck_assert_uint_ge(strlen(out), strlen(line));
    ck_assert_str_eq(out + strlen(out) - strlen(line), line);
}

START_TEST(every_scenario_runs_whatever_the_others_do)
{
    write_mixed_folder();
    shell_result done = test("s");
    assert_status(done, 1);
    assert_contains(done.out, "pass  s/a.json (1 check)\nFAIL  s/b <&#\">.json\n");
    assert_contains(done.out, "expected high's response to be at most 1 ms, but it was 4 ms");
    assert_contains(done.out, "semsim view 's/b <&#\">.json' --at 5ms");
    assert_contains(done.out, "FAIL  s/c.json (it does not load)\npass  s/deep/d.JSON");
    assert_contains(done.out, "skip  s/e.json (nothing to check");
    assert_contains(done.err, "s/c.json:1:11: ");
    assert_last_line(done.out, "\n1 with nothing to check\n2 passed, 2 failed\n");
}
END_TEST

START_TEST(the_order_is_the_same_for_any_number_of_threads)
{
    write_mixed_folder();
    scratch_json("s/0.json", "{'duration': 200000, 'expect': {'misses': 0}, 'tasks': [{'name': "
                             "'slow', 'priority': 1, 'period': 1, 'steps': [{'work': 0.5}]}]}");
    const char *alone = test("s --kernels all -j 1 2>&1").out;
    assert_last_line(alone, "\n12 passed, 8 failed\n");
    ck_assert(strcmp(alone, test("s --kernels all -j 9 2>&1").out) == 0);
}
END_TEST

START_TEST(a_file_that_is_reached_twice_runs_once)
{
    write_scenario("s/a.json", PASSES, 4);
    shell_run("cd $T/s && ln -s . loop && ln -s a.json b.json && mkfifo pipe.json");
    assert_last_line(test("s s/a.json ./s/").out, "\n1 passed, 0 failed\n");
}
END_TEST

START_TEST(a_matrix_checks_what_applies_to_each_run)
{
    write_scenario("a.json",
                   "'expect': {'protocol': ['none', 'inherit'], 'at': 2, 'task': 'low', "
                   "'priority': 2},",
                   4);
    shell_result done = test("a.json --kernels zephyr,textbook --protocols none,inherit");
    assert_contains(done.out, "skip  a.json [zephyr] (nothing to check: its expectations are for");
    assert_contains(done.out, "FAIL  a.json [textbook/none]");
    assert_contains(done.out, "semsim view a.json --protocol none --at 2ms");
    assert_contains(done.out, "pass  a.json [textbook/inherit]");
    assert_last_line(done.out, "\n1 passed, 1 failed\n");
}
END_TEST

START_TEST(filters_select_by_path_or_kernel)
{
    write_mixed_folder();
    assert_last_line(test("s --filter deep").out, "\n1 passed, 0 failed\n");
    assert_last_line(test("s --filter deep --filter c.json").out, "\n1 passed, 1 failed\n");
    assert_last_line(test("s --kernels all --filter 'a.json*zeph'").out, "\n1 passed, 0 failed\n");
}
END_TEST

START_TEST(the_shards_share_the_tests)
{
    write_mixed_folder();
    shell_result done = shell_run("cd $T; lines() { grep -E '^(pass|FAIL|skip)' | sort; }; "
                                  "semsim test s --kernels all | lines >whole; for i in 1 2 3; do "
                                  "semsim test s --kernels all --shard $i/3; done | lines >parts; "
                                  "cmp whole parts && wc -l <parts");
    ck_assert_str_eq(done.out, "20\n");
}
END_TEST

START_TEST(a_fault_fails_even_with_nothing_to_check)
{
    scratch_json("a.json", "{'tasks': [{'name': 'spin', 'priority': 1, 'steps': [{'repeat': "
                           "'forever', 'steps': [{'yield': true}]}]}]}");
    shell_result done = test("a.json");
    assert_status(done, 1);
    assert_contains(done.out, "expected no fault");
}
END_TEST

START_TEST(standard_input_and_examples_can_be_tested)
{
    write_scenario("a.json", PASSES, 4);
    assert_last_line(test("- --kernels all <a.json").out, "\n4 passed, 0 failed\n");
    assert_status(test("example:inversion"), 0);
    assert_status(test("example:inversion --update"), 2);
}
END_TEST

START_TEST(update_writes_a_golden_trace_for_each_run)
{
    write_scenario("s/a.json", "", 4);
    shell_result done = test("s --update --kernels zephyr --protocols none");
    assert_status(done, 0);
    assert_last_line(done.out, "\n2 golden traces written\n0 passed, 0 failed\n");
    assert_status(test("s --update"), 0);
    ck_assert_str_eq(shell_run("LC_ALL=C ls -A $T/s").out,
                     "a.json\na.textbook.golden.jsonl\na.textbook.none.golden.jsonl\n"
                     "a.zephyr.golden.jsonl\n");
    assert_status(shell_run("cd $T/s; semsim run a.json --kernel zephyr --trace - | "
                            "cmp - a.zephyr.golden.jsonl"),
                  0);
    assert_last_line(test("s/* --kernels all").out,
                     "2 with nothing to check\n2 passed, 0 failed\n");
}
END_TEST

START_TEST(a_golden_trace_survives_reformatting_and_new_fields)
{
    write_scenario("a.json", "", 4);
    test("a.json --update");
    write_scenario("a.json", "\n'name': 'Renamed', // a comment\n", 4);
    shell_run(
        "cd $T; sed -i -e 's/}$/,\"new\":[1]}/' -e '1a {\"t\":0,\"event\":\"novel\"}' *.jsonl");
    shell_result done = test("a.json");
    assert_status(done, 0);
    assert_contains(done.out, "pass  a.json (golden trace)");
}
END_TEST

START_TEST(changed_behaviour_fails_until_it_is_accepted)
{
    write_scenario("a.json", "", 4);
    test("a.json --update");
    write_scenario("a.json", _i == 0 ? "" : "'protocol': 'none',", _i == 0 ? 3 : 4);
    shell_result done = test("a.json");
    assert_status(done, 1);
    assert_contains(done.out, _i == 0 ? "\n  At 3 ms" : "\n  At 1 ms");
    assert_contains(done.out, "golden trace");
    assert_contains(test("a.json --update").out, "golden trace changed");
    assert_status(test("a.json"), 0);
    assert_contains(test("a.json --update").out, "same behaviour");
}
END_TEST

static const char *const identical[] = {"", "--kernel textbook", "--protocol inherit",
                                        "--protocols all"};

START_TEST(an_identical_run_uses_the_golden_trace_that_exists)
{
    const char *recorded = identical[(size_t)_i / COUNT_OF(identical)];
    const char *checked = identical[(size_t)_i % COUNT_OF(identical)];
    write_scenario("a.json", "", 4);
    shell_run("semsim test $T --update %s", recorded);
    assert_status(shell_run("semsim test $T %s", checked), 0);
    write_scenario("a.json", "", 3);
    shell_result done = shell_run("semsim test $T %s", checked);
    assert_status(done, 1);
    assert_contains(done.out, "the behaviour has changed");
    assert_contains(shell_run("semsim test $T --update %s", checked).out, "golden trace changed");
    assert_status(shell_run("semsim test $T --protocol inherit && semsim test $T"), 0);
}
END_TEST

START_TEST(a_run_says_when_the_golden_traces_are_of_other_runs)
{
    const char *remark = "no golden trace for this run, only for textbook and textbook/ceiling";
    write_scenario("a.json", PASSES, 4);
    assert_lacks(test("a.json").out, "golden");
    test("a.json --update && semsim test a.json --update --protocol ceiling");
    assert_contains(test("a.json --protocol none").out, remark);
    write_scenario("a.json", PASSES "'kernel': 'freertos',", 4);
    shell_result done = test("a.json");
    assert_status(done, 0);
    assert_contains(done.out, remark);
    assert_contains(done.out, "\n1 with golden traces of other runs only");
    assert_contains(test("a.json --tap").out, remark);
    assert_contains(test("a.json --junit -").out, remark);
}
END_TEST

START_TEST(a_golden_trace_with_no_scenario_is_a_warning)
{
    write_scenario("s/a.json", PASSES, 4);
    write_scenario("s/v1.2.Json", PASSES, 4);
    test("s --update --kernels zephyr --protocols none");
    ck_assert_str_eq(test("s --filter v1").err, "");
    shell_run("cd $T/s; mv a.json b.json; touch b.golden.jsonl");
    shell_result done = test(_i == 0 ? "s" : "s/*");
    assert_status(done, 0);
    assert_contains(done.err, "s/a.zephyr.golden.jsonl: warning: this golden trace has no "
                              "scenario s/a.json");
    assert_contains(done.err, "s/a.textbook.none.golden.jsonl: warning: ");
    assert_contains(done.err, "s/b.golden.jsonl: warning: nothing is compared");
    assert_last_line(test("s 2>&1").out, "\n2 passed, 0 failed\n");
}
END_TEST

static const char *const damage[] = {"sed -i '$d'", "sed -i '3s/:/;/'", "truncate -s 0",
                                     "cp a.json"};

START_TEST(a_damaged_golden_trace_never_passes)
{
    write_scenario("a.json", PASSES, 4);
    test("a.json --update");
    shell_run("cd $T; %s a.textbook.golden.jsonl", damage[_i]);
    shell_result done = test("a.json");
    assert_status(done, 1);
    assert_contains(done.out, "its golden trace cannot be used");
    assert_contains(done.err, "a.textbook.golden.jsonl");
    assert_status(test("a.json --update"), 0);
    assert_status(test("a.json"), 0);
}
END_TEST

START_TEST(a_failed_update_leaves_the_old_golden_trace)
{
    write_scenario("s/a.json", "", 4);
    test("s --update");
    write_scenario("s/a.json", "", 3);
    shell_result done = shell_run("cd $T; cp -r s before; trap '' XFSZ; ulimit -f 1; "
                                  "semsim test s --update");
    assert_status(done, 2);
    assert_status(shell_run("diff -r $T/s $T/before"), 0);
}
END_TEST

START_TEST(tap_has_a_plan_and_only_comments_beside_the_tests)
{
    write_mixed_folder();
    shell_result done = test("s --tap >out; grep -v '^# ' out; tail -n 1 out");
    ck_assert_str_eq(done.out, "TAP version 13\n1..5\nok 1 - s/a.json\n"
                               "not ok 2 - s/b <&\\#\">.json\nnot ok 3 - s/c.json\n"
                               "ok 4 - s/deep/d.JSON\nok 5 - s/e.json # SKIP nothing to check: no "
                               "\"expect\" and no golden trace\n# 2 passed, 2 failed\n");
}
END_TEST

START_TEST(junit_has_every_test_with_its_names_escaped)
{
    write_mixed_folder();
    write_scenario("s/z\x1b\xff.json", PASSES, 4);
    assert_status(test("s --junit out.xml"), 1);
    const char *xml = scratch_read(scratch_path("out.xml"), NULL);
    assert_contains(xml, "tests=\"6\" failures=\"2\" errors=\"0\" skipped=\"1\"");
    assert_contains(xml, "classname=\"s\" name=\"s/b &lt;&amp;#&quot;&gt;.json\"");
    assert_contains(xml, "<failure message=\"expected high's response to be at most 1 ms");
    assert_contains(xml, "<failure message=\"it does not load\">s/c.json:1:11: ");
    assert_contains(xml, "<skipped message=\"nothing to check");
    ck_assert_ptr_null(strpbrk(xml, "\x1b\xff"));
}
END_TEST

START_TEST(ctrl_c_writes_no_half_golden_trace)
{
    write_scenario("s/a.json", PASSES, 4);
    scratch_json("s/b.json", "{'duration': '100000000s', 'tasks': [{'name': 'slow', 'priority': 1, "
                             "'period': 1, 'steps': [{'work': 0.5}]}]}");
    shell_result done = shell_run("cd $T; sh -c 'echo $$ >pid; exec semsim test s --update' | "
                                  "{ read -r line; kill -INT $(cat pid); cat; }; LC_ALL=C ls -A s");
    assert_last_line(done.out, "1 not run\n1 passed, 0 failed\n"
                               "a.json\na.textbook.golden.jsonl\nb.json\n");
}
END_TEST

static const struct {
    const char *arguments, *message;
} refused[] = {
    {"s/e.json", "nothing to check"},
    {"empty", "found no scenario"},
    {"s/x.schema.json", "found no scenario"},
    {"s/a.json missing", "missing: cannot read"},
    {"s --filter nothing", "no scenario matches"},
    {"s/a.json --shard 2/2", "shard is empty"},
    {"s/a.json --junit none/out.xml", "none/out.xml"},
    {"s/a.json --junit /dev/full", "/dev/full"},
    {"s --junit s/a.json", "would replace"},
    {"s --junit s/c.json", "would replace"},
    {"s --junit - --tap", "standard output"},
    {"s --junit /dev/stdout --tap", "standard output"},
    {"s/a.json >/dev/full", "standard output"},
};

START_TEST(nothing_to_check_and_bad_usage_are_status_2)
{
    write_mixed_folder();
    scratch_json("empty/notes.txt", "");
    shell_result done = test(refused[_i].arguments);
    assert_status(done, 2);
    assert_contains(done.err, refused[_i].message);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("testing");
    TCase *tests = suite_case(suite, "command");
    tcase_add_test(tests, every_scenario_runs_whatever_the_others_do);
    tcase_add_test(tests, the_order_is_the_same_for_any_number_of_threads);
    tcase_add_test(tests, a_file_that_is_reached_twice_runs_once);
    tcase_add_test(tests, a_matrix_checks_what_applies_to_each_run);
    tcase_add_test(tests, filters_select_by_path_or_kernel);
    tcase_add_test(tests, the_shards_share_the_tests);
    tcase_add_test(tests, a_fault_fails_even_with_nothing_to_check);
    tcase_add_test(tests, standard_input_and_examples_can_be_tested);
    tcase_add_test(tests, update_writes_a_golden_trace_for_each_run);
    tcase_add_test(tests, a_golden_trace_survives_reformatting_and_new_fields);
    tcase_add_loop_test(tests, changed_behaviour_fails_until_it_is_accepted, 0, 2);
    tcase_add_loop_test(tests, an_identical_run_uses_the_golden_trace_that_exists, 0,
                        COUNT_OF(identical) * COUNT_OF(identical));
    tcase_add_test(tests, a_run_says_when_the_golden_traces_are_of_other_runs);
    tcase_add_loop_test(tests, a_golden_trace_with_no_scenario_is_a_warning, 0, 2);
    tcase_add_loop_test(tests, a_damaged_golden_trace_never_passes, 0, COUNT_OF(damage));
    tcase_add_test(tests, a_failed_update_leaves_the_old_golden_trace);
    tcase_add_test(tests, tap_has_a_plan_and_only_comments_beside_the_tests);
    tcase_add_test(tests, junit_has_every_test_with_its_names_escaped);
    tcase_add_test(tests, ctrl_c_writes_no_half_golden_trace);
    tcase_add_loop_test(tests, nothing_to_check_and_bad_usage_are_status_2, 0, COUNT_OF(refused));
    return suite;
}
