// `semsim new --from TRACE`, and the remedies that `explain` checks with it.
#include "sim/tools/derive/derive.h"
#include "tests/harness/property.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cJSON.h>

#define RECORDED "tests/source/board/recorded/"

static shell_result derive(const char *arguments)
{
    shell_result result = shell_run("COLUMNS=1000 semsim new $T/made.json --from %s", arguments);
    assert_status(result, 0);
    return result;
}

static const char *explain(const char *arguments)
{
    shell_result result = shell_run("COLUMNS=1000 semsim explain %s", arguments);
    assert_status(result, 0);
    return result.out;
}

static double part_of_high(const char *path, const char *part)
{
    cJSON *all = cJSON_Parse(shell_run("semsim explain %s --task high --json", path).out);
    const cJSON *high = cJSON_GetArrayItem(cJSON_GetObjectItem(all, "tasks"), 0);
    double time_ns =
        cJSON_GetNumberValue(cJSON_GetObjectItem(cJSON_GetObjectItem(high, "parts"), part));
    cJSON_Delete(all);
    return time_ns;
}

static const char *const inversions[] = {RECORDED "freertos-10.4.3-inversion.SVDat",
                                         RECORDED "freertos-11.1.0-inversion.SVDat",
                                         RECORDED "freertos-11.1.0-inversion.psf"};

START_TEST(a_boards_inversion_is_reproduced_and_cured)
{
    assert_contains(derive(inversions[_i]).out, "The scenario matches the trace");
    ck_assert_double_gt(part_of_high("$T/made.json", "unbounded"), 8e6);
    ck_assert_double_eq_tol(part_of_high("$T/made.json", "unbounded"),
                            part_of_high(inversions[_i], "unbounded"), 1e5);
    ck_assert_double_eq_tol(part_of_high("$T/made.json", "direct"),
                            part_of_high(inversions[_i], "direct"), 1e5);
    assert_contains(explain(inversions[_i]), "as a mutex, high's response falls from 12.");
}
END_TEST

static const struct {
    const char *from, *said, *written, *found;
} cases[] = {
    {RECORDED "zephyr-3.7.1-deadlock.SVDat", "matches", "\"assumed\"", "\"kind\": \"deadlock\""},
    {RECORDED "freertos-10.4.3-deadlock.SVDat", "do not record the last wait of left",
     "\"suspend\"", "stuck"},
    {RECORDED "freertos-11.1.0-isr.SVDat", "matches", "\"interrupts\"", "\"kind\": \"lost_give\""},
    {RECORDED "zephyr-3.7.1-isr.SVDat", "matches", "\"limit\": 1,", "\"kind\": \"lost_give\""},
    {RECORDED "freertos-11.1.0-errors.psf", "matches", "\"timeout\": 3", "\"kind\": \"timeout\""},
    {RECORDED "rtthread-4.1.1-inheritance.SVDat", "matches", "\"rtthread\"",
     "\"kind\": \"blocking\""},
    {"board-inversion --start 5ms --end 14ms", "matches the trace from 70 us to 14 ms", "medium",
     "unbounded_inversion"},
    {"scenarios/pitfalls/10-both-wait-first.json", "matches", "\"assumed\"",
     "\"kind\": \"deadlock\""},
    {"scenarios/firmware/freertos_inversion.c", "matches the program's run", "\"take\"",
     "unbounded_inversion"},
};

START_TEST(the_scenario_has_what_the_trace_shows)
{
    assert_contains(derive(cases[_i].from).out, cases[_i].said);
    assert_contains(scratch_read(scratch_path("made.json"), NULL), cases[_i].written);
    shell_result run = shell_run("semsim run $T/made.json --json");
    assert_contains(run.out, cases[_i].found);
    ck_assert_str_eq(run.err, "");
}
END_TEST

START_TEST(a_remedy_is_checked_only_on_a_scenario_that_matches)
{
    assert_contains(explain(RECORDED "zephyr-3.7.1-deadlock.SVDat"), "there is no deadlock");
    const char *told = explain(RECORDED "freertos-10.4.3-deadlock.SVDat");
    assert_contains(told, "No remedy could be checked");
    assert_lacks(told, "What would help");
    assert_contains(explain(RECORDED "freertos-10.4.3-deadlock.SVDat --json"),
                    "\"matches\": false");
    assert_contains(explain("example:board-inversion --json"),
                    "\"kind\": \"mutex\",\n      \"task\": \"high\"");
}
END_TEST

// The program exits in the middle of the late job. In the trace, the lock is made empty.
START_TEST(a_programs_inversion_is_cured)
{
    assert_contains(explain("tests/source/program/programs/counting-loop-inversion.c"),
                    "as a mutex, high's response falls from 1.1");
    scratch_json("a.json",
                 "{'semaphores':[{'name':'s','kind':'binary','role':'lock'}],'tasks':["
                 "{'name':'main','priority':4,'steps':[{'give':'s'}]},"
                 "{'name':'low','priority':1,'steps':[{'take':'s'},{'work':3},{'give':'s'}]},"
                 "{'name':'mid','priority':2,'start':2,'steps':[{'work':8}]},"
                 "{'name':'high','priority':3,'start':1,'steps':[{'take':'s'},{'give':'s'}]}]}");
    shell_run("semsim run $T/a.json --trace $T/a.jsonl");
    assert_contains(explain("$T/a.jsonl"), "as a mutex, high's response falls from 10 ms to 2 ms");
}
END_TEST

// The low task runs while the high one is ready, which no scenario on this kernel does.
START_TEST(a_trace_that_the_kernel_would_not_give_does_not_match)
{
    shell_run("semsim run example:inversion --trace $T/a.jsonl && "
              "sed '/\"create\".*\"radio\"/s/\"priority\":[0-9]*/\"priority\":0/' $T/a.jsonl "
              ">$T/b.jsonl");
    assert_contains(derive("$T/b.jsonl").out, "The scenario does not match");
    assert_lacks(explain("$T/b.jsonl"), "What would help");
    assert_contains(explain("$T/a.jsonl"), "control's response falls from 14 ms to 6 ms");
}
END_TEST

static const struct {
    const char *arguments, *message;
} mistakes[] = {
    {"--from board-inversion --start 2s", "but the trace ends at 51.07868 ms"},
    {"--from board-inversion --start 5 --end 4", "--end must come after the start"},
    {"--from board-inversion --end 500us", "no task or interrupt runs in that stretch"},
    {"--from inversion --start 1", "--start needs a trace or a C program"},
    {"--from missing.psf", "missing.psf: cannot read"},
};

START_TEST(a_mistake_is_named_and_nothing_is_written)
{
    shell_result result = shell_run("semsim new $T/made.json %s", mistakes[_i].arguments);
    assert_status(result, 2);
    assert_contains(result.err, mistakes[_i].message);
    ck_assert_str_eq(shell_run("ls $T | grep made").out, "");
}
END_TEST

static int made_count, matched_count;

static void can_be_derived(const trial *tried)
{
    diagnostics problems = {0};
    source *from = source_open_bytes(tried->json.chars, tried->json.length, "a", NULL, &problems);
    int64_t end_ns = source_run(from, NULL, &problems)->state.now_ns;
    derive_request request = {NONE, NONE, NONE, NULL};
    if (tried->seed % 2 && end_ns)
        request.from_ns = end_ns / 2;
    derived_scenario made;
    ck_assert(derive_scenario(from, &request, &made, &problems));
    if (!made.model && made.file.length)
        property_fail(tried, made.obstacle.chars, 0);
    made_count += made.model != NULL;
    matched_count += derive_matches(&made);
    derive_free(&made);
    source_close(from);
    diagnostics_free(&problems);
}

START_TEST(any_run_gives_a_scenario_that_loads_and_most_match)
{
    generate_options options = generate_variant(_i);
    made_count = matched_count = 0;
    for (int sort = 0; sort < 3; sort++) {
        options.is_disciplined = sort == 0;
        options.has_control = options.has_signals = sort == 2;
        property_try(options, 30, can_be_derived);
    }
    ck_assert_int_gt(matched_count, made_count * 3 / 4);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("scenarios from traces");
    TCase *tests = suite_case(suite, "new --from");
    tcase_add_loop_test(tests, a_boards_inversion_is_reproduced_and_cured, 0, COUNT_OF(inversions));
    tcase_add_loop_test(tests, the_scenario_has_what_the_trace_shows, 0, COUNT_OF(cases));
    tcase_add_test(tests, a_remedy_is_checked_only_on_a_scenario_that_matches);
    tcase_add_test(tests, a_programs_inversion_is_cured);
    tcase_add_test(tests, a_trace_that_the_kernel_would_not_give_does_not_match);
    tcase_add_loop_test(tests, a_mistake_is_named_and_nothing_is_written, 0, COUNT_OF(mistakes));
    tests = suite_case(suite, "properties");
    tcase_add_loop_test(tests, any_run_gives_a_scenario_that_loads_and_most_match, 0,
                        GENERATE_VARIANTS);
    return suite;
}
