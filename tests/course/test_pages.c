// Runs each "$ " command in the class and the reference pages. The lines shown below a command
// must be lines of its output, in that order; "..." stands for those left out.
#include "sim/support/memory.h"
#include "sim/support/text.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

static const char *const pages[] = {"docs/teaching.md", "docs/explain.md", "docs/analyze.md",
                                    "docs/run.md", "docs/compare.md"};

// Returns where the output goes on after that line.
static const char *find_line(const char *output, const char *line, const char *command)
{
    text whole = {0};
    text_printf(&whole, "%s\n", line);
    const char *found = strstr(output, whole.chars);
    ck_assert_msg(found, "%s\ndoes not print\n%s\nin\n%.4000s", command, line, output);
    text_free(&whole);
    return found + strlen(line) + 1;
}

static const char *run_command(const char *command)
{
    shell_result result = shell_run("cd $T && %s", command);
    assert_status(result, 0);
    ck_assert_str_eq(result.err, "");
    return result.out;
}

START_TEST(each_command_prints_what_the_page_shows)
{
    char *page = memory_copy_text(scratch_read(pages[_i], NULL)), *rest = page;
    const char *command = NULL, *output = NULL;
    int checked = 0;
    for (const char *line; (line = strsep(&rest, "\n"));) {
        if (strncmp(line, "$ ", 2) == 0) {
            command = line + 2;
            output = run_command(command);
        } else if (strncmp(line, "```", 3) == 0) {
            command = NULL;
        } else if (command && *line && strcmp(line, "...") != 0) {
            output = find_line(output, line, command);
            checked++;
        }
    }
    ck_assert_int_gt(checked, 5);
    free(page);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("pages of the course");
    tcase_add_loop_test(suite_case(suite, "commands"), each_command_prints_what_the_page_shows, 0,
                        COUNT_OF(pages));
    return suite;
}
