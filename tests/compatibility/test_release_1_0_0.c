// What worked with release 1.0.0 still works. See "Compatibility" in CONTRIBUTING.md.
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

static void assert_still_true(const char *kind)
{
    shell_result lost =
        shell_run("cd tests/compatibility && test -s 1.0.0/%s.txt && "
                  "BUILD=$SEMSIM_TEST_PROGRAMS ./observe %s | LC_ALL=C comm -23 1.0.0/%s.txt -",
                  kind, kind, kind);
    assert_status(lost, 0);
    ck_assert_msg(*lost.out == '\0',
                  "true of 1.0.0, but not in `tests/compatibility/observe %s`:\n%.3000s%.2000s",
                  kind, lost.out, lost.err);
}

START_TEST(its_examples_give_the_same_trace_bytes_on_every_kernel)
{
    assert_still_true("traces");
}
END_TEST

START_TEST(its_examples_are_still_built_in)
{
    assert_still_true("examples");
}
END_TEST

START_TEST(its_traces_and_golden_files_are_read_whole)
{
    assert_still_true("saved-traces");
}
END_TEST

START_TEST(its_command_lines_give_the_same_exit_status)
{
    assert_still_true("statuses");
    if (shell_run("test -x $SEMSIM_TEST_PROGRAMS/semsim-view").status == 0) // not with VIZ=0
        assert_still_true("picture-statuses");
}
END_TEST

START_TEST(its_flags_are_still_offered)
{
    assert_still_true("flags");
}
END_TEST

START_TEST(its_json_keys_are_still_printed_with_the_same_types)
{
    assert_still_true("keys");
}
END_TEST

START_TEST(its_c_headers_and_functions_are_still_in_the_libraries)
{
    assert_still_true("library");
}
END_TEST

START_TEST(its_c_programs_build_and_give_the_same_output_and_trace)
{
    assert_still_true("programs");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("release 1.0.0");
    TCase *tests = suite_case(suite, "compatibility");
    tcase_add_test(tests, its_examples_give_the_same_trace_bytes_on_every_kernel);
    tcase_add_test(tests, its_examples_are_still_built_in);
    tcase_add_test(tests, its_traces_and_golden_files_are_read_whole);
    tcase_add_test(tests, its_command_lines_give_the_same_exit_status);
    tcase_add_test(tests, its_flags_are_still_offered);
    tcase_add_test(tests, its_json_keys_are_still_printed_with_the_same_types);
    tcase_add_test(tests, its_c_headers_and_functions_are_still_in_the_libraries);
    tcase_add_test(tests, its_c_programs_build_and_give_the_same_output_and_trace);
    return suite;
}
