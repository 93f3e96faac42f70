// The course as a whole, `semsim examples` and `semsim new`.
#include "sim/source/scenario/examples.h"
#include "sim/source/scenario/scenario.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

enum {
    SCREEN_LINES = 32
};

START_TEST(each_example_is_short_described_and_loads_with_no_warning)
{
    for (const example *each = examples; each->name; each++) {
        ck_assert_str_eq(each->bytes, scratch_read(each->path, NULL));
        ck_assert_msg(examples_find(each->name) == each, "two are called %s", each->name);
        int lines = 0;
        for (const char *at = each->bytes; *at; at++)
            lines += *at == '\n';
        ck_assert_msg(lines <= SCREEN_LINES, "%s has %d lines", each->path, lines);
        diagnostics problems = {0};
        scenario *plan = scenario_load(each->bytes, each->size, each->path, NULL, &problems);
        ck_assert_msg(!problems.list.count && plan->description && plan->expect, "%s", each->path);
        scenario_free(plan);
    }
}
END_TEST

// So that trying another kernel in class never ends in a failed expectation.
START_TEST(each_expectation_holds_on_every_kernel_and_protocol)
{
    shell_result result =
        shell_run("for d in lessons textbook pathfinder surprises pitfalls patterns; do "
                  "for f in scenarios/$d/*.json; do "
                  "for o in --kernel=freertos --kernel=zephyr --kernel=rtthread "
                  "--protocol=none --protocol=inherit --protocol=ceiling "
                  "--protocol=immediate_ceiling --protocol=non_preemptive; do "
                  "semsim run $f $o --json >/dev/null 2>&1 || echo $f $o; "
                  "done; done; done");
    ck_assert_str_eq(result.out, "");
}
END_TEST

START_TEST(the_list_names_each_in_order)
{
    const char *at = shell_run("cd $T && semsim examples").out;
    const char *json = shell_run("semsim examples --json").out;
    for (const example *each = examples; each->name; each++) {
        assert_contains(at, each->name);
        assert_contains(json, each->name);
        at = strstr(at, each->name);
    }
}
END_TEST

START_TEST(one_example_is_printed_as_it_is)
{
    const char *out = shell_run("semsim examples example:Car_Park").out;
    ck_assert_str_eq(out, examples_find("car-park")->bytes);
    shell_result result = shell_run("semsim examples inverson");
    assert_status(result, 2);
    assert_contains(result.err, "did you mean inversion?");
}
END_TEST

START_TEST(the_starter_passes_its_own_expectations)
{
    shell_result result = shell_run("cd $T && semsim new 'my design.json' && semsim test .");
    assert_status(result, 0);
    assert_contains(result.out, "semsim run 'my design.json'");
    assert_contains(result.out, "1 passed, 0 failed");
}
END_TEST

START_TEST(new_copies_an_example)
{
    shell_run("semsim new $T/a.json --from chain");
    ck_assert_str_eq(scratch_read(scratch_path("a.json"), NULL), examples_find("chain")->bytes);
    ck_assert_str_eq(shell_run("semsim new - --from chain").out, examples_find("chain")->bytes);
    shell_result result = shell_run("semsim new $T/b.json --from nothing || ls $T");
    assert_lacks(result.out, "b.json");
}
END_TEST

START_TEST(new_never_overwrites)
{
    const char *path = scratch_write("a.json", "mine", 4);
    shell_result result = shell_run("semsim new %s", path);
    assert_status(result, 2);
    assert_contains(result.err, "exists already");
    ck_assert_str_eq(scratch_read(path, NULL), "mine");
    result = shell_run("cd $T && ln -s target link && ! semsim new link && test ! -e target");
    assert_status(result, 0);
}
END_TEST

START_TEST(a_failed_write_leaves_nothing)
{
    shell_result result = shell_run("semsim new $T/no/a.json");
    assert_status(result, 2);
    assert_contains(result.err, "cannot write");
    result = shell_run("(trap '' XFSZ; ulimit -f 1; semsim new $T/a.json); echo $?; ls $T");
    assert_contains(result.out, "2\n");
    assert_lacks(result.out, "a.json");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("examples");
    TCase *tests = suite_case(suite, "course");
    tcase_add_test(tests, each_example_is_short_described_and_loads_with_no_warning);
    tcase_add_test(tests, each_expectation_holds_on_every_kernel_and_protocol);
    tcase_add_test(tests, the_list_names_each_in_order);
    tcase_add_test(tests, one_example_is_printed_as_it_is);
    tcase_add_test(tests, the_starter_passes_its_own_expectations);
    tcase_add_test(tests, new_copies_an_example);
    tcase_add_test(tests, new_never_overwrites);
    tcase_add_test(tests, a_failed_write_leaves_nothing);
    return suite;
}
