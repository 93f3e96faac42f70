#include "sim/tools/report/report.h"
#include "tests/harness/captured.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <cjson/cJSON.h>

enum {
    UNWRAPPED = 1000
};

static void add_to_report(void *summary, const declarations *decls, const event *happened)
{
    (void)decls;
    report_add(summary, happened);
}

// It lasts until the next call.
static const char *report_on(captured run, size_t columns)
{
    static text out;
    text_clear(&out);
    report *summary = report_new(run.figures);
    source_run(run.from, &(run_options){.sink = {add_to_report, summary}}, &(diagnostics){0});
    report_text(summary, &(terminal){.columns = columns}, &out);
    report_free(summary);
    captured_free(&run);
    return out.chars;
}

START_TEST(the_timeline_shows_the_inversion)
{
    const char *out = report_on(captured_text(sample_inversion, NULL), 50);
    assert_contains(out, "          |0        |5 ms     |10 ms\n"
                         "high   3      --!!!!!!!!!!!!!!!!X-====\n"
                         "medium 2        ################\n"
                         "low    1  ======................==....|\n");
    assert_contains(out, "! unbounded inversion");
    assert_lacks(out, "deadlocked");
}
END_TEST

START_TEST(tasks_and_semaphores_have_a_row_each)
{
    const char *out = report_on(captured_text(sample_inversion, NULL), 80);
    assert_contains(out,
                    "Task    Priority  Jobs  Worst response  Worst inversion  Misses    CPU\n"
                    "high           3     1           12 ms            10 ms       1  14.3%\n"
                    "medium         2     1            8 ms                0       0  57.1%\n"
                    "low            1     1           12 ms                0       0  28.6%\n");
    assert_contains(out,
                    "bus        binary      2         0           0         10 ms         12 ms\n");
}
END_TEST

START_TEST(the_heading_says_which_way_priorities_count)
{
    assert_contains(report_on(captured_text(sample_inversion, NULL), 80),
                    "On the textbook kernel. A larger number is a higher priority.");
    assert_contains(report_on(captured_file("example:inheritance", NULL), 80),
                    "On the textbook kernel, protocol inherit (PIP).");
    assert_contains(report_on(captured_file(SAMPLE_TRACE, NULL), 80),
                    "On RT-Thread. A smaller number is a higher priority.");
}
END_TEST

static const char *const findings[][2] = {
    {sample_inversion, "high missed 1 deadline, at 11 ms. It took 12 ms where 9 ms is allowed."},
    {sample_inversion, "from 2 ms, high lost 10 ms to lower-priority tasks. For 8 ms of that"},
    {sample_inversion, "medium ran while low held bus."},
    {sample_inversion, "Binary semaphore used as a lock"},
    {sample_deadlock, "Deadlock at 3 ms: a waits for y, which b holds; b waits for x, which a"},
    {sample_fault, "Fault in b at steps[1], on m: a task cannot give a mutex that another"},
    // Its first job loses more, but to plain blocking, which must not hide the second.
    {"{'duration':40,'protocol':'none','semaphores':[{'name':'m','kind':'mutex'}],'tasks':["
     "{'name':'high','priority':3,'start':1,'period':20,'steps':[{'take':'m'},{'give':'m'}]},"
     "{'name':'mid','priority':2,'start':21,'steps':[{'work':1}]},"
     "{'name':'low','priority':1,'steps':[{'take':'m'},{'work':10},{'give':'m'},{'work':10},"
     "{'take':'m'},{'work':2},{'give':'m'}]}]}",
     "Unbounded priority inversion: from 21 ms, high lost 2 ms"},
    {sample_two_mutexes, "From 1 ms, high lost 4 ms to lower-priority tasks"},
    {"{'semaphores':[{'name':'m','kind':'mutex'}],'tasks':[{'name':'a','priority':2,'steps':"
     "[{'take':'m'}]},{'name':'b','priority':1,'steps':[{'work':1},{'take':'m'}]}]}",
     "b is stuck: it has waited for m since 1 ms, and a, which holds it, has ended."},
    {"{'semaphores':[{'name':'s','kind':'binary'}],'interrupts':[{'name':'i','at':[1,2,3],"
     "'steps':[{'give':'s'}]}],'tasks':[{'name':'a','priority':1,'steps':[{'work':5}]}]}",
     "At 2 ms i gave s, which was at its limit of 1, so that event was lost. This happened twice."},
    {"{'duration':9,'semaphores':[{'name':'s','kind':'counting'}],'interrupts':[{'name':'i','at':"
     "[1,2],'steps':[{'give':'s'}]}],'tasks':[{'name':'a','priority':1,'steps':[{'repeat':"
     "'forever','steps':[{'take':'s'},{'work':3}]}]}]}",
     "Findings\n- Tokens of s lay waiting for a for up to 2 ms (one that i gave at 2 ms)"},
    {"{'tasks':[{'name':'sensor_acquisition_task_A','priority':1,'steps':[{'work':5}]}]}",
     "\nsensor_acq~on_task_A 1  #"},
    {"{'duration':3,'tasks':[{'name':'a','priority':1,'steps':[{'work':5}]}]}",
     "Unfinished at the end: 1 job of a."},
    {"{'tasks':[{'name':'a','priority':1,'steps':[{'work':5}]}]}", "\nNo findings.\n"},
};

START_TEST(findings_are_plain_sentences)
{
    assert_contains(report_on(captured_text(findings[_i][0], NULL), UNWRAPPED), findings[_i][1]);
}
END_TEST

// Both go wrong only after 30 s, and hundreds of thousands of events.
static const char *const late[][3] = {
    {"{'kernel':'freertos','duration':'31s','semaphores':[{'name':'a','kind':'mutex'},"
     "{'name':'b','kind':'mutex'},{'name':'c','kind':'mutex'}],'tasks':["
     "{'name':'ctl','priority':3,'period':1,'steps':[{'take':'a'},{'take':'b'},{'work':'50us'},"
     "{'give':'b'},{'give':'a'}]},{'name':'ota','priority':1,'start':'30s','steps':[{'take':'b'},"
     "{'work':'20us'},{'take':'a'},{'give':'a'},{'give':'b'},{'take':'c'},{'work':'20us'}]}]}",
     "lock_order", "ends_holding"},
    {"{'kernel':'freertos','duration':'31s','semaphores':[{'name':'rx','kind':'counting'}],"
     "'tasks':[{'name':'reader','priority':2,'deadline':2,'steps':[{'repeat':'forever','steps':"
     "[{'take':'rx'},{'work':'900us'}]}]}],'interrupts':[{'name':'uart','period':1,'steps':"
     "[{'give':'rx'}]},{'name':'can','start':'30s','period':2,'steps':[{'give':'rx'}]}]}",
     "late_token", "backlog"},
};

START_TEST(findings_cover_the_whole_run)
{
    const char *path = scratch_json("a.json", late[_i][0]);
    cJSON *root = cJSON_Parse(shell_run("semsim run %s --json", path).out);
    const cJSON *list = cJSON_GetObjectItem(root, "findings");
    int first = _i; // the second is an overload too, which is listed before the others
    for (int index = 0; index < 2; index++) {
        const cJSON *found = cJSON_GetArrayItem(list, first + index);
        ck_assert_str_eq(cJSON_GetObjectItem(found, "kind")->valuestring, late[_i][index + 1]);
        ck_assert_str_eq(cJSON_GetObjectItem(found, "severity")->valuestring, "warning");
        ck_assert_double_eq_tol(cJSON_GetObjectItem(found, "t")->valuedouble, 30e9, 1e7);
    }
    cJSON_Delete(root);
}
END_TEST

START_TEST(run_names_a_pitfall_that_only_the_steps_show)
{
    const char *path =
        scratch_json("a.json", "{'semaphores':[{'name':'m','kind':'binary'}],'tasks':[{'name':'a',"
                               "'priority':1,'steps':[{'take':'m'},{'give':'m'}]}]}");
    assert_contains(shell_run("semsim run %s", path).out, "* Lock that starts taken");
    assert_contains(shell_run("semsim run %s --json", path).out, "starts_taken");
    assert_contains(shell_run("semsim run %s --trace - | semsim run -", path).out,
                    "* Lock that starts taken");
}
END_TEST

START_TEST(only_the_first_deleted_semaphores_get_a_row)
{
    text json = {0};
    text_add(&json, "{'semaphores':[");
    for (int index = 0; index <= 130; index++)
        text_printf(&json, "{'name':'s%d','kind':'binary'},", index);
    text_add(&json, "],'tasks':[{'name':'a','priority':1,'steps':[");
    for (int index = 0; index < 130; index++)
        text_printf(&json, "{'delete':'s%d'},", index);
    text_add(&json, "]}]}");
    const char *out = shell_run("semsim run %s", scratch_json("a.json", json.chars)).out;
    assert_contains(out, "\ns99 ");
    assert_lacks(out, "\ns100 ");
    assert_contains(out, "\ns130 ");
    assert_contains(out, "not listed: 30 more.");
    text_free(&json);
}
END_TEST

START_TEST(every_line_fits_the_terminal)
{
    for (size_t columns = 30; columns <= 250; columns++) {
        char *rest = (char *)report_on(captured_file(SAMPLE_TRACE, NULL), columns);
        for (const char *line; (line = strsep(&rest, "\n"));)
            ck_assert_msg(terminal_width(line) <= columns, "%zu: %s", columns, line);
    }
}
END_TEST

START_TEST(a_long_run_shows_the_part_that_leads_to_its_first_trouble)
{
    const char *out = report_on(
        captured_text("{'duration':100000,'tasks':[{'name':'a','priority':1,'period':4,'steps':"
                      "[{'work':1}]},{'name':'b','priority':2,'start':3000,'steps':[{'work':5}]}]}",
                      NULL),
        80);
    assert_contains(out, "X deadline missed");
    assert_contains(out, "This is 2.95 s to 3.024 s of 100 s.");
    assert_contains(out, "a            1  25000 ");
}
END_TEST

START_TEST(many_tasks_keep_the_timeline_and_the_findings_short)
{
    text json = {0};
    for (int task = 0; task < 100; task++)
        text_printf(&json, "%s{'name':'t%d','priority':%d,'deadline':1,'steps':[{'work':2}]}",
                    task ? "," : "{'tasks':[", task, task);
    text_add(&json, "]}");
    const char *out = report_on(captured_text(json.chars, NULL), UNWRAPPED);
    text_free(&json);
    assert_contains(out, "These are 32 of 100 lanes, by priority.");
    assert_contains(out, "And 95 more like that.");
    assert_contains(out, "\nt0  ");
}
END_TEST

START_TEST(control_characters_are_spelled_out)
{
    const char *out =
        report_on(captured_text("{'name':'\\u001b[2J','tasks':[{'name':'a\\u001b\\r','priority':1,"
                                "'deadline':1,'steps':[{'work':2}]}]}",
                                NULL),
                  80);
    ck_assert_ptr_null(strpbrk(out, "\x1b\r"));
    assert_contains(out, "a\\u001b\\u000d missed");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("report");
    TCase *tests = suite_case(suite, "report");
    tcase_add_test(tests, the_timeline_shows_the_inversion);
    tcase_add_test(tests, tasks_and_semaphores_have_a_row_each);
    tcase_add_test(tests, the_heading_says_which_way_priorities_count);
    tcase_add_loop_test(tests, findings_are_plain_sentences, 0, COUNT_OF(findings));
    tcase_add_loop_test(tests, findings_cover_the_whole_run, 0, COUNT_OF(late));
    tcase_add_test(tests, run_names_a_pitfall_that_only_the_steps_show);
    tcase_add_test(tests, every_line_fits_the_terminal);
    tcase_add_test(tests, a_long_run_shows_the_part_that_leads_to_its_first_trouble);
    tcase_add_test(tests, many_tasks_keep_the_timeline_and_the_findings_short);
    tcase_add_test(tests, control_characters_are_spelled_out);
    tcase_add_test(tests, only_the_first_deleted_semaphores_get_a_row);
    return suite;
}
