// docs/architecture.md guides newcomers through the source, so what it names must be there.
// So must whatever the manual links to.
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

// Prints each word in backquotes that is a missing path, or a C name that no source has.
// A path with capitals, such as command_NAME.c, is a pattern.
static const char *missing_from(const char *page)
{
    shell_result checked =
        shell_run("grep -o '`[^` ]*`' %s | tr -d '`' | sort -u | while read -r word; do\n"
                  "    case $word in\n"
                  "    *NAME* | *FOLDER* | *=*) ;;\n"
                  "    */* | *.[ch]) test -e \"$word\" || echo \"$word\" ;;\n"
                  "    *_*) grep -rqw -e \"$word\" kernel sim viz || echo \"$word\" ;;\n"
                  "    esac\n"
                  "done",
                  page);
    assert_status(checked, 0);
    ck_assert_str_eq(checked.err, "");
    return checked.out;
}

START_TEST(every_file_and_function_that_the_page_names_exists)
{
    ck_assert_str_eq(missing_from("docs/architecture.md"), "");
}
END_TEST

START_TEST(a_missing_file_or_function_is_noticed)
{
    const char page[] = "`kernel/port.h` has `port_mask`, and `sim/gone.c` has `gone_away`.";
    ck_assert_str_eq(missing_from(scratch_write("page.md", page, strlen(page))),
                     "gone_away\nsim/gone.c\n");
}
END_TEST

START_TEST(every_link_of_the_manual_has_its_target)
{
    const char page[] = "# A b\n[1](#a-b) [2](#c) [3](gone.md) [4](links.md#a-b)\n";
    const char *path = scratch_write("links.md", page, strlen(page));
    shell_result broken =
        shell_run("tests/structure/check-links *.md docs/*.md %s | sed 's|^/.*/||'", path);
    ck_assert_str_eq(broken.out, "links.md: #c\nlinks.md: gone.md\n");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("architecture page");
    TCase *tests = suite_case(suite, "names");
    tcase_add_test(tests, every_file_and_function_that_the_page_names_exists);
    tcase_add_test(tests, a_missing_file_or_function_is_noticed);
    tcase_add_test(tests, every_link_of_the_manual_has_its_target);
    return suite;
}
