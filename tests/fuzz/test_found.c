// The inputs that the fuzzers found, in tests/fuzz/found.
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <glob.h>

START_TEST(found_input_is_answered_or_refused)
{
    static const char *const commands[] = {"run", "explain", "analyze", "export --format csv"};
    glob_t found;
    ck_assert_int_eq(glob("tests/fuzz/found/*/*", 0, NULL, &found), 0);
    for (size_t file = 0; file < found.gl_pathc; file++) {
        const char *path = found.gl_pathv[file];
        const char *bound = strstr(path, "/scenario/") ? "--duration 1000" : "";
        for (size_t index = 0; index < sizeof commands / sizeof *commands; index++) {
            shell_result result = shell_run("semsim %s %s %s", commands[index], path, bound);
            ck_assert_msg(result.status <= 2 && *(result.status == 2 ? result.err : result.out),
                          "%s %s: status %d", commands[index], path, result.status);
            assert_lacks(result.err, "Sanitizer");
        }
    }
    globfree(&found);
}
END_TEST

START_TEST(analysis_of_a_full_cpu_ends_with_no_bound)
{
    shell_result result = shell_run("semsim analyze --duration 10 --json "
                                    "tests/fuzz/found/scenario/full-load-with-blocking.json");
    assert_status(result, 0);
    assert_contains(result.out, "\"overload\"");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("found by fuzzing");
    TCase *tests = suite_case(suite, "found by fuzzing");
    tcase_add_test(tests, found_input_is_answered_or_refused);
    tcase_add_test(tests, analysis_of_a_full_cpu_ends_with_no_bound);
    return suite;
}
