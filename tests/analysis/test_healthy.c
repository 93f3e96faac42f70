// Ordinary, correct designs get no error or warning on any kernel.
#include "tests/harness/captured.h"
#include "tests/harness/suite.h"

#include <glob.h>

static void assert_healthy(const captured *run, const char *path)
{
    const finding_list *findings = findings_of(run->figures);
    if (!findings_count(findings) || findings_at(findings, 0)->severity == SEVERITY_NOTE)
        return;
    text message = {0};
    finding_message(findings_at(findings, 0), run->figures, &message);
    ck_abort_msg("%s on %s: %s", path, run->decls->kernel->name, text_chars(&message));
}

START_TEST(correct_designs_get_no_error_or_warning)
{
    const scenario_overrides overrides = {.kernel = kernel_traits_at((size_t)_i)};
    glob_t designs;
    ck_assert_int_eq(glob("tests/analysis/healthy/*.json", 0, NULL, &designs), 0);
    for (size_t index = 0; index < designs.gl_pathc; index++) {
        captured run = captured_file(designs.gl_pathv[index], &overrides);
        assert_healthy(&run, designs.gl_pathv[index]);
        captured_free(&run);
    }
    globfree(&designs);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("healthy");
    tcase_add_loop_test(suite_case(suite, "healthy"), correct_designs_get_no_error_or_warning, 0,
                        KERNEL_COUNT);
    return suite;
}
