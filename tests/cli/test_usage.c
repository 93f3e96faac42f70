#include "sim/cli/command.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

START_TEST(every_command_has_help_with_an_example)
{
    shell_result overview = shell_run("semsim --help");
    assert_status(overview, 0);
    for (const cli_command *const *command = cli_commands; *command; command++) {
        const char *name = (*command)->name;
        shell_result help = shell_run("semsim %s --no-such-option --help", name);
        assert_status(help, 0);
        assert_contains(overview.out, name);
        assert_contains(help.out, (*command)->examples[0].line);
        for (const cli_option *const *option = (*command)->options; option && *option; option++)
            assert_contains(help.out, (*option)->name);
        ck_assert(strcmp(shell_run("semsim help %s", name).out, help.out) == 0);
    }
}
END_TEST

START_TEST(the_examples_of_run_compare_and_export_work)
{
    for (const cli_command *const *command = cli_commands; *command; command++) {
        if (!strstr("run compare export", (*command)->name))
            continue;
        for (const cli_example *example = (*command)->examples; example->line; example++) {
            shell_result result = shell_run("cd $T && %s", example->line);
            assert_status(result, 0);
        }
    }
}
END_TEST

START_TEST(the_version_is_one_line)
{
    ck_assert_str_eq(shell_run("semsim --version").out, "semsim " SEMSIM_VERSION "\n");
}
END_TEST

static const char *const mistakes[][2] = {
    {"", "Usage: semsim COMMAND"},
    {"rnu a.json", "unknown command \"rnu\"; did you mean \"run\"?"},
    {"a.json", "did you mean \"semsim run a.json\"?"},
    {"--json run a.json", "a command must come before --json"},
    {"run", "run needs FILE"},
    {"run a.json b.json", "\"b.json\" is one argument too many"},
    {"run a.json --kernal zephyr", "unknown option --kernal; did you mean --kernel?"},
    {"run a.json -json", "did you mean --json?"},
    {"run a.json --kernel", "--kernel needs a value"},
    {"run a.json --trace --json", "--trace needs a value"},
    {"run a.json --json=yes", "--json takes no value"},
    {"run a.json --kernel zephir", "did you mean \"zephyr\"?"},
    {"run a.json --protocol x", "expected none, inherit, ceiling"},
    {"run a.json --kernel zephyr --kernel freertos", "--kernel is given twice"},
    {"run a.json --kernel zephyr --protocol none", "--protocol is for the textbook kernel"},
    {"run a.json --duration soon", "duration"},
    {"run a.json --trace - --json", "no room on standard output"},
    {"run a.json --events --json", "not both"},
    {"run a.json --trace ./a.json", "would replace it"},
    {"run missing.json", "missing.json: cannot read: No such file"},
    {"run .", ".: cannot read: Is a directory"},
    {"run example:inversoin", "example:inversion"},
    {"run \"$(printf 'a\\033b')\"", "a\\u001bb: cannot read"},
    {"compare a.json --kernels zephyr,qnx", "--kernels cannot be \"qnx\""},
    {"compare a.json --kernels zephyr", "a comparison needs two"},
    {"compare a.json --kernel zephyr --kernels all", "not both"},
    {"export a.json", "export needs --format"},
    {"export a.json --format csv -o a.json", "would replace it"},
};

START_TEST(a_mistake_is_named_and_exits_with_2)
{
    scratch_json("a.json", sample_inversion);
    shell_result result = shell_run("cd $T && semsim %s", mistakes[_i][0]);
    assert_status(result, 2);
    assert_contains(result.err, mistakes[_i][1]);
    ck_assert_str_eq(result.out, "");
}
END_TEST

static const char *const spellings[] = {
    "--kernel=rtthread --json ./-a.json",
    "./-a.json --json --kernel RT-Thread",
    "--json --kernel rtthread -- -a.json",
    "--json --kernel rtthread - <./-a.json",
};

START_TEST(options_can_be_spelled_the_usual_ways)
{
    scratch_json("-a.json", sample_inversion);
    assert_contains(shell_run("cd $T && semsim run %s", spellings[_i]).out,
                    "\"kernel\": \"rtthread\"");
}
END_TEST

START_TEST(the_viewer_is_started_from_beside_semsim_or_the_path)
{
    static const char viewer[] = "#!/bin/sh\necho \"viewer $*\"\n";
    scratch_write("other/semsim-view", viewer, strlen(viewer));
    shell_run("cp \"$(command -v semsim)\" $T/semsim && chmod +x $T/other/semsim-view");
    shell_result alone = shell_run("PATH=$T $T/semsim view a.json");
    assert_status(alone, 2);
    assert_contains(alone.err, "VIZ=0");
    ck_assert_str_eq(shell_run("PATH=$T/other $T/semsim view a.json").out, "viewer view a.json\n");
    ck_assert_str_eq(shell_run("cp $T/other/semsim-view $T && $T/semsim view a.json").out,
                     "viewer view a.json\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("usage");
    TCase *tests = suite_case(suite, "usage");
    tcase_add_test(tests, every_command_has_help_with_an_example);
    tcase_add_test(tests, the_examples_of_run_compare_and_export_work);
    tcase_add_test(tests, the_version_is_one_line);
    tcase_add_loop_test(tests, a_mistake_is_named_and_exits_with_2, 0, COUNT_OF(mistakes));
    tcase_add_loop_test(tests, options_can_be_spelled_the_usual_ways, 0, COUNT_OF(spellings));
    tcase_add_test(tests, the_viewer_is_started_from_beside_semsim_or_the_path);
    return suite;
}
