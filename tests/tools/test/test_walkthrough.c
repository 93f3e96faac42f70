// Follows docs/testing.md as a reader would, and compares what it shows with what happens.
#include "sim/support/text.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// The lines inside every block of that language.
static const char *blocks(const char *language)
{
    return shell_run("sed -n '/^```%s$/,/^```$/{/^```/!p}' docs/testing.md", language).out;
}

static size_t line_length(const char *chars)
{
    return strcspn(chars, "\n") + 1;
}

// A line of "..." stands for any lines.
static bool matches(const char *shown, const char *printed)
{
    if (strncmp(shown, "...\n", 4) == 0)
        return matches(shown + 4, printed) ||
               (*printed && matches(shown, printed + line_length(printed)));
    if (!*shown)
        return !*printed;
    size_t length = line_length(shown);
    return strncmp(shown, printed, length) == 0 && matches(shown + length, printed + length);
}

START_TEST(every_command_prints_what_the_page_shows)
{
    const char *scenario = blocks("json");
    scratch_write("timing/pump.json", scenario, strlen(scenario));
    int commands = 0;
    for (const char *at = blocks("console"); *at; commands++) {
        const char *command = at + strlen("$ ");
        text shown = {0};
        for (at += line_length(at); *at && *at != '$'; at += line_length(at))
            text_add_bytes(&shown, at, line_length(at));
        shell_result done = shell_run("cd $T; %.*s", (int)line_length(command) - 1, command);
        ck_assert_msg(matches(text_chars(&shown), done.out), "the page shows\n%s\nfor\n%s",
                      text_chars(&shown), done.out);
        ck_assert_str_eq(done.err, "");
        text_free(&shown);
    }
    ck_assert_int_ge(commands, 8);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("walkthrough");
    tcase_add_test(suite_case(suite, "docs"), every_command_prints_what_the_page_shows);
    return suite;
}
