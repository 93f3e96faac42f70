#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

static void write_files(void)
{
    shell_result done = shell_run(
        "mkdir $T/s && cd $T/s && semsim examples inheritance >a.json && cp a.json b.json && "
        "ln -s a.json link && head -c -9 a.json >torn.json && semsim run a.json --trace a.jsonl && "
        "cp -r . ../before");
    assert_status(done, 0);
}

static const struct {
    const char *line, *message;
} refused[] = {
    {"test --junit a.json b.json", "a.json is a scenario, and --junit would replace it"},
    {"test --junit torn.json b.json", "torn.json is a scenario"},
    {"test --junit a.jsonl b.json", "a.jsonl is a trace"},
    {"run --trace a.json b.json", "a.json is a scenario, and --trace would"},
    {"export -o a.json b.json", "a.json is a scenario"},
    {"export --format csv -o a.jsonl b.json", "a.jsonl is a trace"},
    {"explore -o a.json b.json", "a.json is a scenario"},
    {"render --format svg -o a.json b.json", "a.json is a scenario"},
    {"run a.json --trace link", "link is an input"},
    {"run a.jsonl --trace ./a.jsonl", "./a.jsonl is an input"},
    {"run - --trace a.jsonl <a.jsonl", "a.jsonl is an input"},
    {"compare - - <a.jsonl", "standard input (-) is named twice"},
    {"render - a.json - -o a.png <b.json", "standard input (-) is named twice"},
};

START_TEST(a_slip_on_the_command_line_costs_no_file)
{
    write_files();
    shell_result done = shell_run("cd $T/s && semsim %s", refused[_i].line);
    assert_status(done, 2);
    assert_contains(done.err, refused[_i].message);
    assert_status(shell_run("diff -r $T/s $T/before"), 0);
}
END_TEST

static const char *const repeated[] = {
    "test a.json --junit out.xml",
    "run a.json --trace a.jsonl",
    "export a.json -o out.json",
    "export a.json -o out.csv",
    "explore a.json --no-expect --runs 9 -o out.json",
    "explore noted.json -o out.json",
};

START_TEST(a_command_replaces_its_own_earlier_output)
{
    write_files();
    scratch_json("s/noted.json", "{'comment': 'Mine.', 'tasks': [{'name': 'a', "
                                 "'priority': 1, 'steps': [{'work': 1}]}]}");
    shell_result done = shell_run("cd $T/s && semsim %s && semsim %s", repeated[_i], repeated[_i]);
    assert_status(done, 0);
}
END_TEST

static const char *const cuts[] = {"tail -n +2", "tail -n 1", "tail -c 500"};

START_TEST(a_trace_with_no_header_says_so)
{
    write_files();
    shell_result done = shell_run("%s $T/s/a.jsonl | semsim run -", cuts[_i]);
    assert_status(done, 2);
    assert_contains(done.err,
                    "<stdin>:1:1: these are events of a trace, but its header is missing");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("files");
    TCase *tests = suite_case(suite, "command");
    tcase_add_loop_test(tests, a_slip_on_the_command_line_costs_no_file, 0, COUNT_OF(refused));
    tcase_add_loop_test(tests, a_command_replaces_its_own_earlier_output, 0, COUNT_OF(repeated));
    tcase_add_loop_test(tests, a_trace_with_no_header_says_so, 0, COUNT_OF(cuts));
    return suite;
}
