// A trace holds all of a run: read back, it gives the same events, report and trace.
#include "sim/tools/report/report.h"
#include "tests/harness/captured.h"
#include "tests/harness/property.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

static text report_of(const captured *run)
{
    text out = {0};
    report *summary = report_new(run->figures);
    for (size_t index = 0; index < run->events.count; index++)
        report_add(summary, &run->events.items[index]);
    report_text(summary, &(terminal){.columns = 80}, &out);
    json_writer json = {.out = &out};
    json_begin_object(&json, NULL);
    report_json(run->figures, NULL, &json);
    json_end_object(&json);
    report_free(summary);
    return out;
}

static bool have_same_events(const captured *one, const captured *other)
{
    // No padding comes before `detail`, which is the last field.
    size_t size = offsetof(event, detail) + 1;
    for (size_t index = 0; index < one->events.count; index++)
        if (index == other->events.count ||
            memcmp(&one->events.items[index], &other->events.items[index], size) != 0)
            return false;
    return true;
}

// NULL, or what was lost on the way.
static const char *loss_in(const char *json)
{
    captured live = captured_text(json, NULL);
    const char *path = captured_save(&live, "first.jsonl");
    captured read = captured_file(path, NULL);
    text reports[2] = {report_of(&live), report_of(&read)};
    const char *loss = NULL;
    if (!have_same_events(&live, &read))
        loss = "the events differ";
    else if (strcmp(reports[0].chars, reports[1].chars) != 0)
        loss = "the reports differ";
    else if (strcmp(scratch_read(path, NULL),
                    scratch_read(captured_save(&read, "second.jsonl"), NULL)) != 0)
        loss = "the traces differ";
    text_free(&reports[0]);
    text_free(&reports[1]);
    captured_free(&live);
    captured_free(&read);
    return loss;
}

static void loses_nothing(const trial *tried)
{
    const char *loss = loss_in(tried->json.chars);
    if (loss)
        property_fail(tried, loss, 0);
}

START_TEST(generated_runs_come_back_the_same)
{
    generate_options options = generate_variant(_i);
    property_try(options, 100, loses_nothing);
    options.has_control = options.has_signals = true;
    property_try(options, 50, loses_nothing);
}
END_TEST

START_TEST(odd_names_and_huge_times_come_back_the_same)
{
    ck_assert_pstr_eq(
        loss_in("{'name':'\\u001b]0;x\\u0007','duration':'2000000000s','tick':'1ns',"
                "'semaphores':[{'name':'\\'\\\\ \\n\\u009b 总线 \\ud83d\\ude00','kind':'binary'}],"
                "'tasks':[{'name':'idle','priority':-9999,'start':'1999999999999999999ns','steps':"
                "[{'give':'\\'\\\\ \\n\\u009b 总线 \\ud83d\\ude00'}]}]}"),
        NULL);
}
END_TEST

START_TEST(a_run_longer_than_the_report_keeps_comes_back_the_same)
{
    ck_assert_pstr_eq(
        loss_in("{'duration':30000,'tasks':[{'name':'a','priority':1,'period':2,'steps':"
                "[{'work':1}]}]}"),
        NULL);
}
END_TEST

START_TEST(the_contract_s_lines_are_as_documented)
{
    captured run = captured_text(sample_two_mutexes, NULL);
    const char *trace = scratch_read(captured_save(&run, "a.jsonl"), NULL);
    captured_free(&run);
    static const char *const lines[] = {
        "{'format':'semsim-trace','version':1,'kernel':'freertos','tick':1000000,",
        "\n{'t':0,'event':'create','type':'task','name':'low','priority':1,'once':true}\n",
        "\n{'t':1000000,'event':'priority','task':'low','from':1,'to':3,'cause':'inherit',"
        "'by':'high','mutex':'bus'}\n",
        "\n{'t':0,'event':'return','actor':'low','op':'take','object':'bus','result':'ok',"
        "'step':1,'path':'steps[1]'}\n",
        "\n{'t':10000000,'event':'run','actor':null}\n"
        "{'t':10000000,'event':'end','reason':'finished'}\n",
    };
    for (size_t index = 0; index < COUNT_OF(lines); index++)
        assert_contains(trace, scratch_quotes(lines[index]));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("round trip");
    TCase *tests = suite_case(suite, "round trip");
    tcase_add_loop_test(tests, generated_runs_come_back_the_same, 0, GENERATE_VARIANTS);
    tcase_add_test(tests, odd_names_and_huge_times_come_back_the_same);
    tcase_add_test(tests, a_run_longer_than_the_report_keeps_comes_back_the_same);
    tcase_add_test(tests, the_contract_s_lines_are_as_documented);
    return suite;
}
