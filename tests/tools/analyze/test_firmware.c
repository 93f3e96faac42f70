// On generated firmware, most tasks get a bound, and `explore` finds no timing that passes one.
#include "sim/tools/analyze/bounds.h"
#include "sim/tools/explore/picks.h"
#include "sim/tools/explore/ranges.h"
#include "sim/tools/explore/search.h"
#include "tests/harness/captured.h"
#include "tests/harness/firmware.h"
#include "tests/harness/suite.h"

#include <stdio.h>

enum {
    SEARCH_RUNS = 120,
    TARGET_PERCENT = 80
};

typedef struct {
    text json;
    uint64_t seed;
    int64_t tasks, bounded, nearly_reached;
} survey;

static void check_worst(const survey *self, const space *grid, const record *worst, size_t task,
                        int64_t bound_ns)
{
    if (bound_ns == NONE || !worst->point || worst->seen.value <= bound_ns)
        return;
    text timing = {0};
    space_add_changes(grid, worst->point, &timing);
    fprintf(stderr, "%stiming: %s\n", self->json.chars, text_chars(&timing));
    ck_abort_msg("seed %llu, scenario above: t%zu has %s against a bound of %s",
                 (unsigned long long)self->seed, task, TIME_TEXT(worst->seen.value),
                 TIME_TEXT(bound_ns));
}

static void search_against(survey *self, const bounds *found)
{
    space grid = space_make(found->plan);
    ck_assert(ranges_derive(&grid) && picks_add_open(&grid));
    search_result result = search_run(
        &grid, &(search_options){.budget = SEARCH_RUNS, .seed = 1, .part = {0, 1}, .threads = 1});
    for (size_t task = 0; task < found->plan->tasks.count; task++) {
        const task_bound *bound = &found->tasks[task];
        const record *response = &result.found.worst[2 * task], *inversion = response + 1;
        if (bound->response_ns == NONE)
            continue;
        check_worst(self, &grid, response, task, bound->response_ns);
        check_worst(self, &grid, inversion, task, bound->blocking_ns);
        check_worst(self, &grid, inversion, task, bound->exact_blocking_ns);
        self->nearly_reached += 10 * response->seen.value >= 9 * bound->response_ns;
    }
    tally_free(&result.found);
    space_free(&grid);
}

static survey survey_firmware(generate_options options, uint64_t seeds, bool searches)
{
    survey self = {0};
    for (; self.seed < seeds; self.seed++) {
        generate_firmware(&self.json, self.seed, options);
        source *from = captured_open(self.json.chars, NULL);
        bounds found;
        bounds_compute(&found, source_scenario(from));
        for (size_t task = 0; task < found.plan->tasks.count; task++, self.tasks++)
            self.bounded += found.tasks[task].response_ns != NONE;
        if (searches)
            search_against(&self, &found);
        bounds_free(&found);
        source_close(from);
    }
    text_free(&self.json);
    return self;
}

// Under `none`, no task that a lock can block has one.
START_TEST(most_tasks_get_a_bound)
{
    generate_options options = generate_variant(_i);
    options.is_disciplined = true;
    survey seen = survey_firmware(options, 100, false);
    ck_assert_int_ge(100 * seen.bounded, TARGET_PERCENT * seen.tasks);
}
END_TEST

START_TEST(explore_finds_no_timing_that_passes_a_bound)
{
    generate_options options = generate_variant(_i / 2);
    options.is_disciplined = _i % 2;
    survey seen = survey_firmware(options, generate_seed_count(10), true);
    // The property is empty if the bounds are far too wide.
    ck_assert_int_gt(seen.nearly_reached, 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("bounds of firmware");
    TCase *tests = suite_case(suite, "generated");
    tcase_add_loop_test(tests, most_tasks_get_a_bound, PROTOCOL_NONE + 1, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, explore_finds_no_timing_that_passes_a_bound, 0,
                        2 * GENERATE_VARIANTS);
    return suite;
}
