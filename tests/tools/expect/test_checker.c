#include "sim/source/scenario/run/runner.h"
#include "sim/tools/expect/failure.h"
#include "tests/harness/loading.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// low holds bus from 0 to 4 and high waits for it from 1; low works on from 5 to 6.
#define INHERITANCE                                                                                \
    "'semaphores': [{'name': 'bus', 'kind': 'mutex'}], 'tasks': ["                                 \
    "{'name': 'low', 'priority': 1, 'steps': [{'take': 'bus'}, {'work': 4}, {'give': 'bus'}, "     \
    "{'work': 1}]}, {'name': 'high', 'priority': 3, 'start': 1, 'deadline': 2, 'steps': "          \
    "[{'take': 'bus'}, {'work': 1}, {'give': 'bus'}]}]"

// The reader times out at 1, and the second and third gives find the semaphore full.
#define SIGNALS                                                                                    \
    "'semaphores': [{'name': 'rx', 'kind': 'binary'}], 'tasks': [{'name': 'reader', "              \
    "'priority': 1, 'steps': [{'take': 'rx', 'timeout': 1}, {'sleep': 4}, {'take': 'rx'}]}], "     \
    "'interrupts': [{'name': 'uart', 'at': [2, 3, 4, 4], 'steps': [{'give': 'rx'}]}]"

#define DEADLOCK                                                                                   \
    "'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': [{'name': 'a', 'priority': 2, "      \
    "'steps': [{'take': 'm'}, {'work': 1}, {'take': 'm'}]}, {'name': 'b', 'priority': 1, "         \
    "'steps': [{'work': 2}, {'take': 'm'}]}, {'name': 'c', 'priority': 0, 'steps': [{'work': "     \
    "1}]}]"

#define FAULT                                                                                      \
    "'kernel': 'freertos', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': [{'name': "    \
    "'a', 'priority': 1, 'steps': [{'take': 'm'}, {'work': 5}]}, {'name': 'b', 'priority': 2, "    \
    "'start': 2, 'steps': [{'give': 'm'}]}]"

// The first job takes 1 and the second is still at work, 8 old, when the run ends.
#define OVERRUN                                                                                    \
    "'duration': 18, 'tasks': [{'name': 'p', 'priority': 1, 'period': 10, 'steps': [{'work': "     \
    "1}]}, {'name': 'hog', 'priority': 2, 'start': 9, 'steps': [{'work': 50}]}]"

// NULL if all holds. The result lasts until the next call.
static const char *report_of(const char *body, const char *entries)
{
    static text out;
    text_clear(&out);
    text_printf(&out, "{%s, 'expect': [\n%s]}", body, entries);
    const scenario *plan = loading_clean(out.chars, NULL);
    runner *machine = runner_new();
    checker check = {0};
    checker_start(&check, plan, runner_measures(machine));
    runner_run(machine, plan, &(run_options){.sink = checker_sink(&check)});
    bool holds = checker_finish(&check);
    text_clear(&out);
    failure_report(&check, NULL, &out);
    ck_assert(holds == (out.length == 0));
    checker_free(&check);
    runner_free(machine);
    return holds ? NULL : out.chars;
}

static const struct {
    const char *body, *entries;
} holding[] = {
    {INHERITANCE, "{'deadlock': false, 'fault': false, 'stuck': false, 'misses': 1}"},
    {INHERITANCE, "{'task': 'high', 'response': 4, 'inversion': 3, 'jobs': 1, 'unfinished': 0}"},
    {INHERITANCE, "{'semaphore': 'bus', 'takes': 2, 'wait': 3, 'hold': 4, 'count': 1}"},
    {INHERITANCE, "{'at': 1, 'running': 'low'}, {'at': 4, 'running': 'high'}"},
    {INHERITANCE, "{'at': 100, 'running': 'idle'}, {'task': 'low', 'state': 'ended'}"},
    {INHERITANCE, "{'at': 0.5, 'task': 'low', 'priority': 1}, {'at': 1, 'task': 'low', "
                  "'priority': 3}, {'at': 4, 'task': 'low', 'priority': 1, 'state': 'ready'}"},
    {INHERITANCE, "{'at': 0, 'task': 'high', 'state': 'unstarted'}"},
    {INHERITANCE, "{'at': 2, 'semaphore': 'bus', 'holder': 'low', 'count': 0}"},
    {INHERITANCE, "{'order': ['high starts', 'high blocks on bus', 'high misses', 'low gives', "
                  "'high wakes', 'high takes bus', 'high completes', 'low ends']}"},
    {INHERITANCE, "{'never': ['low blocks', 'low wakes', 'high times out']}"},
    {SIGNALS, "{'lost_gives': 2, 'timeouts': 1}, {'interrupt': 'uart', 'lost': 1}"},
    {SIGNALS, "{'interrupt': 'uart', 'give': 'rx', 'result': ['ok', 'full', 'full']}"},
    {SIGNALS, "{'task': 'reader', 'take': 'rx', 'call': 2, 'result': 'ok'}"},
    {SIGNALS, "{'at': 3, 'task': 'reader', 'state': 'sleeping'}"},
    {DEADLOCK, "{'deadlock': true}, {'task': 'a', 'deadlock': true, 'response': '> 100'}"},
    {DEADLOCK, "{'task': 'b', 'deadlock': false, 'stuck': true}, {'task': 'c', 'response': 4}"},
    {DEADLOCK, ""},
    {FAULT, "{'fault': true}"},
    {OVERRUN, "{'task': 'p', 'response': '<= 8', 'jobs': 1, 'unfinished': 1}"},
};

START_TEST(what_is_true_of_a_run_holds)
{
    const char *report = report_of(holding[_i].body, holding[_i].entries);
    ck_assert_msg(report == NULL, "%s", report);
}
END_TEST

static const struct {
    const char *body, *entry, *sentence, *moment;
} failing[] = {
    {INHERITANCE, "{'task': 'high', 'response': '< 4'}",
     "high's response to be less than 4 ms, but it was 4 ms", "5ms"},
    {INHERITANCE, "{'task': 'high', 'inversion': '1..2'}",
     "high's inversion to be 1 ms to 2 ms, but it was 3 ms", "4ms"},
    {INHERITANCE, "{'misses': 0}", "no deadline misses, but there was 1", "3ms"},
    {INHERITANCE, "{'task': 'high', 'jobs': '>= 2'}",
     "at least 2 completed jobs of high, but there was 1", "5ms"},
    {INHERITANCE, "{'lost_gives': true}", "at least 1 lost give, but there were none", "6ms"},
    {INHERITANCE, "{'semaphore': 'bus', 'hold': {'max': 2}}",
     "bus's longest hold to be at most 2 ms, but it was 4 ms", "4ms"},
    {INHERITANCE, "{'at': 2.5, 'running': 'high'}",
     "high to be running at 2.5 ms, but low was running", "2.5ms"},
    {INHERITANCE, "{'at': 2, 'task': 'low', 'priority': 1}",
     "low's priority to be 1 at 2 ms, but it was 3", "2ms"},
    {INHERITANCE, "{'at': 2, 'task': 'high', 'state': 'ready'}",
     "high to be ready at 2 ms, but it was blocked", "2ms"},
    {INHERITANCE, "{'semaphore': 'bus', 'holder': 'low'}",
     "low to hold bus at the end, but nobody held it", "6ms"},
    {INHERITANCE, "{'order': ['high takes bus', 'low takes bus']}",
     "\"low takes bus\" after \"high takes bus\" at 4 ms, but it did not follow", "4ms"},
    {INHERITANCE, "{'order': 'low sleeps'}", "\"low sleeps\", but it never happened", "6ms"},
    {INHERITANCE, "{'never': ['low sleeps', 'high waits for bus']}",
     "\"high waits for bus\" never to happen, but it did at 1 ms", "1ms"},
    {INHERITANCE, "{'deadlock': true}", "a deadlock, but there was none", "6ms"},
    {INHERITANCE, "{'fault': true}", "a fault, but there was none", "6ms"},
    {SIGNALS, "{'semaphore': 'rx', 'lost_gives': '<= 1'}",
     "at most 1 lost give of rx, but there were 2", "4ms"},
    {SIGNALS, "{'task': 'reader', 'take': 'rx', 'result': 'ok'}",
     "reader's take of rx (call 1) to return ok, but it returned timeout at 1 ms", "1ms"},
    {SIGNALS, "{'interrupt': 'uart', 'give': 'rx', 'result': ['ok', 'full']}",
     "(call 3) not to happen, but it returned full at 4 ms", "4ms"},
    {SIGNALS, "{'task': 'reader', 'take': 'rx', 'call': 3, 'result': 'ok'}",
     "(call 3) to return ok, but only 2 returned", "5ms"},
    {SIGNALS, "{'task': 'reader', 'give': 'rx', 'result': 'ok'}", "but no such call returned",
     "5ms"},
    {DEADLOCK, "{'deadlock': false}", "no deadlock, but at 1 ms a waits for m", "1ms"},
    {DEADLOCK, "{'stuck': false}", "no task to be stuck, but b waits for m forever", "3ms"},
    {DEADLOCK, "{'task': 'b', 'response': '<= 100'}", "one of its jobs can never finish", "3ms"},
    {FAULT, "", "no fault, but there was one at 2 ms in b: ", "2ms"},
    {OVERRUN, "{'task': 'p', 'response': '<= 7'}", "a job was still unfinished after 8 ms", "18ms"},
    {OVERRUN, "{'task': 'hog', 'response': '<= 99'}", "still unfinished after 9 ms", "18ms"},
    {OVERRUN, "{'at': 19, 'running': 'hog'}", "at 19 ms, but the run ended at 18 ms", "18ms"},
};

START_TEST(a_failure_says_what_happened_and_where_to_look)
{
    const char *report = report_of(failing[_i].body, failing[_i].entry);
    ck_assert_ptr_nonnull(report);
    assert_contains(report, failing[_i].sentence);
    text command = {0};
    text_printf(&command, "\n  semsim view s.json --at %s\n", failing[_i].moment);
    assert_contains(report, command.chars);
    text_free(&command);
}
END_TEST

START_TEST(a_failure_has_its_line_its_description_and_the_events_around)
{
    const char *report =
        report_of(INHERITANCE, "{'description': 'stay\\u001bcalm',\n 'never': 'high blocks'}");
    assert_contains(report, "s.json:3:2: expected ");
    assert_contains(report, "(stay\\u001bcalm)");
    assert_contains(report, "    0 ms  low takes bus");
    assert_contains(report, "  > 1 ms  high waits for bus");
    assert_lacks(report, "4 ms");
}
END_TEST

START_TEST(the_view_command_can_be_pasted)
{
    text out = {0};
    scenario_overrides overrides = {
        .has_protocol = true, .protocol = PROTOCOL_CEILING, .duration = "3 s"};
    failure_view_command("-it's.json", &overrides, 1500, &out);
    ck_assert_str_eq(out.chars, "semsim view ./'-it'\\''s.json' --protocol ceiling "
                                "--duration '3 s' --at 1.5us");
    text_free(&out);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("checker");
    TCase *tests = suite_case(suite, "verdicts");
    tcase_add_loop_test(tests, what_is_true_of_a_run_holds, 0, COUNT_OF(holding));
    tcase_add_loop_test(tests, a_failure_says_what_happened_and_where_to_look, 0,
                        COUNT_OF(failing));
    tcase_add_test(tests, a_failure_has_its_line_its_description_and_the_events_around);
    tcase_add_test(tests, the_view_command_can_be_pasted);
    return suite;
}
