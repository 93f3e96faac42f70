// Two nested timer interrupts land inside the kernel calls of eight tasks. Afterwards each
// semaphore's gives must equal its takes plus its count, no two tasks may have held the mutex
// together, no boost may remain, and no switch may have come unasked.
#include "tests/harness/suite.h"
#include "tests/target/emulator.h"
#include "tests/target/stress.h"

#include "kernel/traits.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    INTERRUPTS = 50000,
    OFTEN = 100
};

static stress_report stress(const char *image, int kernel_index, bool only_polls)
{
    stress_request request = {.kernel_index = (uint32_t)kernel_index,
                              .seed = 1,
                              .interrupts = INTERRUPTS,
                              .only_polls = only_polls};
    size_t size;
    const stress_report *report = emulator_run(image, &request, sizeof request, &size);
    ck_assert_uint_eq(size, sizeof *report);
    return *report;
}

// Tokens that vanished or came from nowhere. A count that a race took below 0 has wrapped.
static long long tokens_astray(const stress_report *report)
{
    long long astray = 0;
    for (int which = 0; which < STRESS_SEMAPHORE_COUNT; which++) {
        const stress_tally *tally = &report->tallies[which];
        astray += llabs((long long)tally->given - tally->taken - (int32_t)tally->left);
    }
    return astray;
}

static void show_tokens(const char *title, int kernel_index, const stress_report *report)
{
    uint32_t given = 0;
    for (int which = 0; which < STRESS_SEMAPHORE_COUNT; which++)
        given += report->tallies[which].given;
    printf("%-24s %-9s %d interrupts, %u tokens given, %lld astray\n", title,
           kernel_traits_at((size_t)kernel_index)->name, INTERRUPTS, given, tokens_astray(report));
    fflush(stdout);
}

static void show_landings(const stress_report *report)
{
    const uint32_t *in = report->landings;
    printf("    landed: %u in a call, %u at its unmask, %u as it blocks, %u in the switch,\n"
           "    %u in the tick, %u in a handler's call; deepest task stack %u bytes\n",
           in[LANDED_IN_CALL], in[LANDED_AT_UNMASK], in[LANDED_BLOCKING], in[LANDED_IN_SWITCH],
           in[LANDED_IN_TICK], in[LANDED_IN_HANDLER_CALL], report->most_stack_bytes);
    fflush(stdout);
}

START_TEST(no_token_or_wake_up_is_lost_while_tasks_wait)
{
    stress_report report = stress("stress", _i, false);
    show_tokens("stress, waiting", _i, &report);
    show_landings(&report);
    ck_assert_int_eq(tokens_astray(&report), 0);
    ck_assert_uint_eq(report.tallies[STRESS_FLAG].left, 0);
    ck_assert_uint_eq(report.tallies[STRESS_LOCK].left, 1);
    ck_assert_uint_eq(report.lock_overlaps, 0);
    ck_assert_uint_eq(report.unfinished_tasks, 0);
    ck_assert_uint_eq(report.boosted_tasks, 0);
    ck_assert_uint_eq(report.unasked_switches, 0);
    for (int place = 0; place < LANDED_COUNT; place++)
        ck_assert_uint_ge(report.landings[place], OFTEN);
    for (int which = 0; which < STRESS_SEMAPHORE_COUNT; which++) {
        ck_assert_uint_ge(report.tallies[which].taken, OFTEN);
        ck_assert(which == STRESS_FLAG || report.tallies[which].timeouts >= OFTEN);
    }
}
END_TEST

START_TEST(no_token_is_lost_while_a_task_polls)
{
    stress_report report = stress("stress", _i, true);
    show_tokens("stress, polling", _i, &report);
    ck_assert_int_eq(tokens_astray(&report), 0);
    ck_assert_uint_eq(report.unfinished_tasks, 0);
    ck_assert_uint_ge(report.landings[LANDED_AT_UNMASK], OFTEN);
}
END_TEST

START_TEST(tokens_go_astray_when_masking_is_broken)
{
    stress_report report = stress("stress_broken", _i, true);
    show_tokens("mask broken on purpose", _i, &report);
    ck_assert_int_gt(tokens_astray(&report), 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stress on a Cortex-M3");
    TCase *tests = suite_case(suite, "stress");
    tcase_add_loop_test(tests, no_token_or_wake_up_is_lost_while_tasks_wait, 0, KERNEL_COUNT);
    tcase_add_loop_test(tests, no_token_is_lost_while_a_task_polls, 0, KERNEL_COUNT);
    tcase_add_loop_test(tests, tokens_go_astray_when_masking_is_broken, 0, KERNEL_COUNT);
    return suite;
}
