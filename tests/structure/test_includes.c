// The check behind `make lint-includes`, on small trees of its own.
#include "sim/support/memory.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

typedef struct {
    const char *file, *line;
} include_case;

static const include_case allowed[] = {
    {"kernel/api/a.c", "#include \"kernel/kernel.h\""},
    {"kernel/api/zephyr/include/zephyr/sys/a.h", "#include \"../kernel.h\""},
    {"sim/trace/a.h", "#include \"kernel/observer.h\""},
    {"sim/tools/test/a.c", "#include \"sim/tools/expect/checker.h\""},
    {"sim/support/a.c", "#include <sys/stat.h>"},
    {"sim/support/a.c", "// #include \"sim/cli/help.h\""},
    {"viz/window/a.c", "#include \"viz/layout/layout.h\""},
};

static const include_case upward[] = {
    {"kernel/a.c", "#include \"sim/support/text.h\""},
    {"kernel/behaviour/a.c", "#include \"kernel/api/api.h\""},
    {"sim/support/json/a.h", "#include \"sim/trace/event.h\""},
    {"sim/trace/a.c", "#include <sim/analysis/state.h>"},
    {"sim/analysis/a.c", "  #  include \"sim/machine/machine.h\""},
    {"sim/machine/a.c", "#include \"../source/source.h\""},
    {"sim/source/firmware/a.c", "#include \"../../tools/report/report.h\""},
    {"sim/tools/report/a.c", "#include \"sim/cli/help.h\""},
    {"sim/cli/a.c", "#include \"viz/options.h\""},
    {"viz/model/a.c", "#include \"viz/layout/layout.h\""},
    {"viz/layout/a.c", "#include \"viz/window/viewer.h\""},
    {"viz/a.c", "#include \"tests/harness/shell.h\""},
};

static shell_result check_tree_with(include_case only)
{
    scratch_write(only.file, only.line, strlen(only.line));
    return shell_run("top=$PWD; cd $T && mkdir -p kernel sim viz && \"$top/mk/check-includes\"");
}

START_TEST(an_include_from_the_same_or_a_lower_floor_passes)
{
    shell_result checked = check_tree_with(allowed[_i]);
    assert_status(checked, 0);
    assert_contains(checked.out, "1 files");
}
END_TEST

START_TEST(an_upward_include_fails_with_its_place)
{
    shell_result checked = check_tree_with(upward[_i]);
    assert_status(checked, 1);
    assert_contains(checked.out, upward[_i].file);
    assert_contains(checked.out, ":1: ");
}
END_TEST

START_TEST(a_folder_on_no_floor_fails)
{
    shell_result checked = check_tree_with((include_case){"sim/extra/a.c", ""});
    assert_status(checked, 1);
    assert_contains(checked.out, "sim/extra/a.c: its folder is on no floor");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("includes");
    TCase *tests = suite_case(suite, "floors");
    tcase_add_loop_test(tests, an_include_from_the_same_or_a_lower_floor_passes, 0,
                        COUNT_OF(allowed));
    tcase_add_loop_test(tests, an_upward_include_fails_with_its_place, 0, COUNT_OF(upward));
    tcase_add_test(tests, a_folder_on_no_floor_fails);
    return suite;
}
