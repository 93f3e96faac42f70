#include "tests/harness/captured.h"
#include "tests/harness/suite.h"
#include "tests/harness/told.h"
#include "tests/source/firmware/building.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *api, *name;
    const char *change, *before, *after; // the exercise as a sed command, and what the lab prints
} exercises[] = {
    {"freertos", "freertos_inversion",
     "s/bus = xSemaphoreCreateBinary/bus = xSemaphoreCreateMutex/", "bus at tick 10\n",
     "bus at tick 4\n"},
    {"zephyr", "zephyr_unlock_order",
     "0,/unlock(&flash)/s//unlock(\\&spi)/; 0,/unlock(&spi)/s//unlock(\\&flash)/",
     "flash at 10 ms\n", "flash at 3 ms\n"},
    {"rtthread", "rtthread_chain", "s/^    buffer = .*/&rt_mutex_setprioceiling(bus, 12);/",
     "buffer at tick 6\n", "buffer at tick 5\n"},
};

static void assert_told_alike(const char *(*tell)(const captured *), const captured *one,
                              const captured *other)
{
    char *first = memory_copy_text(tell(one));
    ck_assert_str_ne(first, "");
    ck_assert_str_eq(first, tell(other));
    free(first);
}

START_TEST(a_lab_has_the_schedule_and_the_measures_of_its_twin)
{
    shell_result run =
        shell_run("SEMSIM_TRACE=$T/lab.jsonl $BUILD/scenarios/firmware/%s", exercises[_i].name);
    assert_status(run, 0);
    assert_contains(run.out, exercises[_i].before);
    char path[100];
    snprintf(path, sizeof path, "scenarios/firmware/%s.json", exercises[_i].name);
    captured lab = captured_file(scratch_path("lab.jsonl"), NULL), twin = captured_file(path, NULL);
    assert_told_alike(told_schedule, &lab, &twin);
    assert_told_alike(told_returns, &lab, &twin);
    for (size_t index = 0; index < twin.decls->actors.count; index++) {
        const char *name = twin.decls->actors.items[index].name;
        const actor_measures *found = captured_actor(&lab, name),
                             *wanted = captured_actor(&twin, name);
        ck_assert_int_eq(found->jobs, wanted->jobs);
        ck_assert_int_eq(found->worst_inversion.total_ns, wanted->worst_inversion.total_ns);
    }
    assert_contains(shell_run("semsim compare $T/lab.jsonl %s", path).out, "are identical");
    captured_free(&lab);
    captured_free(&twin);
}
END_TEST

START_TEST(the_exercise_of_a_lab_has_its_answer)
{
    shell_result run = shell_run("sed '%s' scenarios/firmware/%s.c >$T/lab.c && " SEMSIM_CC
                                 " %s -o $T/lab $T/lab.c && $T/lab",
                                 exercises[_i].change, exercises[_i].name, exercises[_i].api);
    assert_status(run, 0);
    assert_contains(run.out, exercises[_i].after);
}
END_TEST

START_TEST(a_lab_writes_the_same_trace_at_any_optimisation)
{
    shell_result run = shell_run(
        "for level in 0 2; do " SEMSIM_CC " %s -O$level -o $T/lab scenarios/firmware/%s.c && "
        "SEMSIM_TRACE=$T/$level.jsonl $T/lab || exit; done; cmp $T/0.jsonl $T/2.jsonl",
        exercises[_i].api, exercises[_i].name);
    assert_status(run, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("C programs: labs");
    TCase *tests = suite_case(suite, "labs");
    tcase_add_loop_test(tests, a_lab_has_the_schedule_and_the_measures_of_its_twin, 0, 3);
    tcase_add_loop_test(tests, the_exercise_of_a_lab_has_its_answer, 0, 3);
    tcase_add_loop_test(tests, a_lab_writes_the_same_trace_at_any_optimisation, 0, 3);
    return suite;
}
