#include "sim/cli/command.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// Calls the completion as bash does: `word` is the part of the last word after any "=" or ":".
static const char *complete(const char *line, const char *word, const char *previous)
{
    shell_result result = shell_run(
        "bash -c '. ${BUILD:-build}/packaging/completion; COMP_LINE=\"%s\" COMP_WORDBREAKS=\" "
        "=:\"; "
        "COMP_POINT=${#COMP_LINE} COMP_WORDS=($COMP_LINE); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
        "_semsim semsim \"%s\" \"%s\"; echo -n \"${COMPREPLY[*]}\"'",
        line, word, previous);
    ck_assert_str_eq(result.err, "");
    return result.out;
}

START_TEST(completion_offers_commands_options_values_and_examples)
{
    ck_assert_str_eq(complete("semsim ru", "ru", "semsim"), "run");
    ck_assert_str_eq(complete("semsim run --ke", "--ke", "run"), "--kernel");
    ck_assert_str_eq(complete("semsim run --kernel z", "z", "--kernel"), "zephyr");
    ck_assert_str_eq(complete("semsim run --kernel=z", "z", "="), "zephyr");
    ck_assert_str_eq(complete("semsim compare --kernels zephyr,f", "zephyr,f", "--kernels"),
                     "zephyr,freertos");
    assert_contains(complete("semsim run example:inv", "inv", ":"), "inversion");
    ck_assert_str_eq(complete("semsim run --trace o", "o", "--trace"), "");
}
END_TEST

START_TEST(man_page_has_every_command_and_option)
{
    const char *page = shell_run("sed 's/\\\\-/-/g' ${BUILD:-build}/packaging/manual").out;
    assert_lacks(page, "@TABLE@");
    text wanted = {0};
    for (const cli_command *const *command = cli_commands; *command; command++) {
        text_clear(&wanted);
        text_printf(&wanted, ".SS \\&semsim %s ", (*command)->name);
        assert_contains(page, wanted.chars);
        const char *section = strstr(page, wanted.chars);
        for (const cli_option *const *option = (*command)->options; option && *option; option++) {
            text_clear(&wanted);
            text_printf(&wanted, "--%s", (*option)->name);
            assert_contains(section, wanted.chars);
        }
    }
    text_free(&wanted);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("packaging");
    TCase *tests = suite_case(suite, "packaging");
    tcase_add_test(tests, completion_offers_commands_options_values_and_examples);
    tcase_add_test(tests, man_page_has_every_command_and_option);
    return suite;
}
