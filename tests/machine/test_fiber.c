#include "sim/machine/fiber.h"
#include "sim/support/memory.h"
#include "tests/harness/suite.h"

#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static fiber host, worker;
static char printed[32];

static void count_in_halves(void *argument)
{
    double total = *(const double *)argument;
    for (;;) {
        total += 0.5;
        // Printing a double fails on a stack that is not aligned.
        snprintf(printed, sizeof printed, "%g", total);
        fiber_switch(&worker, &host);
    }
}

START_TEST(locals_survive_a_switch)
{
    fiber_prepare(&worker, 100000, true, count_in_halves, &(double){1});
    for (int round = 0; round < 3; round++)
        fiber_switch(&host, &worker);
    ck_assert_str_eq(printed, "2.5");
    fiber_free(&worker);
}
END_TEST

START_TEST(stack_is_kept_for_the_next_use)
{
    fiber_prepare(&worker, 100000, true, count_in_halves, &(double){1});
    fiber_switch(&host, &worker);
    const char *stack = worker.stack;
    fiber_prepare(&worker, 100000, true, count_in_halves, &(double){7});
    fiber_switch(&host, &worker);
    ck_assert_ptr_eq(worker.stack, stack);
    ck_assert_str_eq(printed, "7.5");
    fiber_free(&worker);
}
END_TEST

START_TEST(overflow_meets_a_guard)
{
    signal(SIGSEGV, SIG_DFL); // a sanitizer's handler would turn it into an exit
    fiber_prepare(&worker, 100000, true, count_in_halves, NULL);
    ((volatile char *)worker.stack)[-1] = 0;
}
END_TEST

// As many as `compare` needs for 10,000 tasks on four kernels.
START_TEST(unguarded_stacks_outnumber_the_limit_on_mappings)
{
    const size_t count = 40000;
    fiber *fibers = memory_zeroed(count, sizeof *fibers);
    for (size_t index = 0; index < count; index++)
        fiber_prepare(&fibers[index], 4096, false, count_in_halves, NULL);
    ck_assert_ptr_nonnull(fibers[count - 1].stack);
    for (size_t index = 0; index < count; index++)
        fiber_free(&fibers[index]);
    free(fibers);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("fiber");
    TCase *tests = suite_case(suite, "fiber");
    tcase_add_test(tests, locals_survive_a_switch);
    tcase_add_test(tests, stack_is_kept_for_the_next_use);
    tcase_add_test(tests, unguarded_stacks_outnumber_the_limit_on_mappings);
    tcase_add_test_raise_signal(tests, overflow_meets_a_guard, SIGSEGV);
    return suite;
}
