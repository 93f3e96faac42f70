#include "sim/cli/picture_options.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"
#include "tests/viz/drawn.h"

#include <math.h>

static box bar_of(const drawn *run, const char *name)
{
    return layout_find_row(&run->picture, 0, drawn_lane(run, name))->bar;
}

static void assert_says(const drawn *run, const char *name, const char *words, double from_ms,
                        double to_ms)
{
    const shape *found = drawn_text(run, name, words);
    ck_assert_msg(found != NULL, "no \"%s\" on %s", words, name);
    ck_assert_int_ge(found->at.x, layout_x_of(&run->picture, MS(from_ms)));
    ck_assert_int_le(box_right(found->at), layout_x_of(&run->picture, MS(to_ms)));
}

static size_t count_symbols(const drawn *run, symbol form)
{
    size_t count = 0;
    for (size_t i = 0; i < run->picture.drawn.list.count; i++) {
        const shape *each = &run->picture.drawn.list.items[i];
        count += each->kind == SHAPE_SYMBOL && each->variant == (int)form &&
                 each->at.y < box_bottom(run->picture.plot);
    }
    return count;
}

// Just right of the time, and `dy` below the middle of the lane's bar.
static layout_hit hit_at(const drawn *run, const char *name, double t_ms, int dy)
{
    box bar = bar_of(run, name);
    return layout_hit_test(&run->picture, run->shown, layout_x_of(&run->picture, MS(t_ms)) + 1,
                           bar.y + bar.height / 2 + dy);
}

static void assert_hit(layout_hit hit, track_kind kind)
{
    ck_assert_ptr_nonnull(hit.found);
    ck_assert_int_eq(hit.kind, kind);
}

START_TEST(the_classic_inversion_is_told_in_words_where_it_happens)
{
    drawn run = drawn_file("example:inversion");
    assert_says(&run, "control", "waits 11 ms for bus", 3, 14);
    assert_says(&run, "control", "unbounded inversion: radio runs", 4, 12);
    assert_says(&run, "radio", "lower priority than control", 4, 12);
    assert_says(&run, "logger", "holds bus", 4, 12);
    assert_says(&run, "bus", "held by logger", 1, 14);
    assert_says(&run, "bus", "waiting: control", 3, 14);
    ck_assert_ptr_nonnull(drawn_text(&run, "control", "deadline missed"));
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "keeps logger from running"));
    drawn_free(&run);
}
END_TEST

START_TEST(an_inherited_priority_is_a_step_with_its_number)
{
    drawn run = drawn_file("example:inheritance");
    assert_says(&run, "logger", "to priority 3", 3, 6);
    ck_assert_int_lt(drawn_text(&run, "logger", "to priority 3")->at.y, bar_of(&run, "logger").y);
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "lends priority"));
    ck_assert_ptr_null(drawn_text(&run, NULL, "unbounded"));
    drawn_free(&run);
}
END_TEST

START_TEST(a_task_that_a_ceiling_bars_is_not_said_to_wait_for_a_holder)
{
    drawn run = drawn_file("example:ceiling");
    assert_says(&run, "control", "blocked from bus", 3, 5);
    ck_assert_ptr_nonnull(
        drawn_text(&run, NULL, "blocked from bus by the ceiling of flash, which logger holds"));
    drawn_free(&run);
}
END_TEST

START_TEST(refused_calls_and_locks_that_are_never_given_are_named)
{
    drawn run = drawn_file(scratch_json(
        "refused.json", "{'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
                        "{'name': 'a', 'priority': 2, 'steps': [{'take': 'm'}, {'work': 1}]},"
                        "{'name': 'b', 'priority': 1, 'steps': [{'take': 'm', 'timeout': 0}, "
                        "{'work': 2}, {'give': 'm'}, {'work': 1}]}]}"));
    assert_says(&run, "a", "still holds m", 1, 4);
    assert_says(&run, "b", "cannot take m", 1, 2);
    assert_says(&run, "b", "cannot give m", 3, 4);
    drawn_free(&run);
}
END_TEST

START_TEST(each_lost_give_and_each_task_of_a_deadlock_is_marked)
{
    drawn burst = drawn_file("example:burst");
    ck_assert_uint_eq(count_symbols(&burst, SYMBOL_CROSS), 2);
    drawn_free(&burst);
    drawn deadlock = drawn_file("example:deadlock");
    ck_assert_uint_eq(count_symbols(&deadlock, SYMBOL_BARRED_DISC), 2);
    drawn_free(&deadlock);
}
END_TEST

START_TEST(zoomed_out_a_short_miss_and_inversion_stay_in_sight)
{
    drawn run = drawn_file("tests/viz/scenarios/long.json");
    ck_assert_uint_eq(count_symbols(&run, SYMBOL_CROSSED_DISC), 1);
    assert_hit(hit_at(&run, "control", 37002, 0), TRACK_UNBOUNDED);
    ck_assert_ptr_nonnull(drawn_text(&run, "control", "runs 20% of the time"));
    drawn_free(&run);
}
END_TEST

START_TEST(the_number_of_shapes_follows_the_pixels)
{
    drawn run = drawn_file("tests/viz/scenarios/long.json");
    ck_assert_uint_gt(run.shown->runs.items[0].line->events.count, 200000);
    for (; run.view.to_ns > 1; run.view.to_ns /= 2) {
        drawn_again(&run);
        ck_assert_uint_lt(run.picture.drawn.list.count, run.picture.rows.count * 1200);
    }
    drawn_free(&run);
}
END_TEST

START_TEST(hiding_the_future_gives_nothing_away)
{
    drawn run = drawn_file("example:inversion");
    run.view.cursor_event = timeline_event_at(run.shown->runs.items[0].line, MS(3));
    run.view.cursor_ns = MS(3.9);
    run.view.hides_after_cursor = true;
    drawn_again(&run);
    const char *const secrets[] = {"unbounded", "miss", "11 ms for", "gives"};
    for (size_t i = 0; i < COUNT_OF(secrets); i++)
        ck_assert_msg(!drawn_text(&run, NULL, secrets[i]), "%s", secrets[i]);
    ck_assert_uint_eq(count_symbols(&run, SYMBOL_OPEN_DOWN), 1);
    assert_hit(hit_at(&run, "logger", 3.5, 0), TRACK_HOLD);
    ck_assert_ptr_null(hit_at(&run, "radio", 8, 0).found);
    drawn_free(&run);
}
END_TEST

START_TEST(lanes_shrink_to_fit_and_then_scroll)
{
    drawn run = drawn_file("example:chain");
    run.view.has_notes = false;
    run.view.area.height = 420;
    int natural = bar_of(&run, "control").height;
    drawn_again(&run);
    ck_assert_int_lt(bar_of(&run, "control").height, natural);
    ck_assert(run.picture.most_scroll == 0 && box_is_empty(run.picture.scrollbar));

    run.view.area.height = 200;
    run.view.scroll = 100000;
    drawn_again(&run);
    ck_assert(run.picture.most_scroll > 0 && !box_is_empty(run.picture.scrollbar));
    ck_assert_int_eq(run.picture.view.scroll, run.picture.most_scroll);
    box last = run.picture.rows.items[run.picture.rows.count - 1].at;
    ck_assert_int_eq(box_bottom(last), box_bottom(run.picture.plot));
    ck_assert_int_eq(hit_at(&run, "control", 3, 0).lane, NONE);
    drawn_free(&run);
}
END_TEST

START_TEST(a_point_finds_the_mark_or_span_under_it)
{
    drawn run = drawn_file("example:inversion");
    assert_hit(hit_at(&run, "radio", 8, 0), TRACK_RUNNING);
    assert_hit(hit_at(&run, "control", 8, 0), TRACK_UNBOUNDED);
    assert_hit(hit_at(&run, "control", 13, 0), TRACK_BLOCKING);
    assert_hit(hit_at(&run, "logger", 8, 0), TRACK_HOLD);
    assert_hit(hit_at(&run, "bus", 8, 0), TRACK_HOLDER);
    assert_hit(hit_at(&run, "bus", 8, 30), TRACK_WAITERS);
    layout_hit miss = hit_at(&run, "control", 12, -34);
    assert_hit(miss, TRACK_MISS);
    ck_assert_int_eq(run.shown->runs.items[0].line->events.items[miss.found->event].kind,
                     EVENT_MISS);
    ck_assert_ptr_null(hit_at(&run, "radio", 1, 0).found);

    layout_hit name = layout_hit_test(&run.picture, run.shown, 30, bar_of(&run, "radio").y);
    ck_assert(name.lane == drawn_lane(&run, "radio") && name.t_ns == NONE);
    ck_assert_int_eq(layout_hit_test(&run.picture, run.shown, 600, 2).lane, NONE);
    drawn_free(&run);
}
END_TEST

START_TEST(pixels_and_times_convert_both_ways_even_decades_in)
{
    drawn run = drawn_file("example:inversion");
    run.view.from_ns = _i ? TIME_LIMIT_NS - MS(1) : 0;
    run.view.to_ns = run.view.from_ns + MS(1);
    drawn_again(&run);
    for (int x = 0; x < 1200; x += 7)
        ck_assert_int_eq(layout_x_of(&run.picture, layout_time_at(&run.picture, x)), x);
    drawn_free(&run);
}
END_TEST

START_TEST(stacked_runs_share_an_axis_and_mark_where_they_part)
{
    drawn run = drawn_protocols("example:inheritance");
    ck_assert_uint_eq(count_symbols(&run, SYMBOL_DIAMOND), PROTOCOL_COUNT);
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "differs from the first run at 3 ms"));
    box bar = layout_find_row(&run.picture, 3, 1)->bar;
    layout_hit hit =
        layout_hit_test(&run.picture, run.shown, layout_x_of(&run.picture, MS(10)), bar.y + 3);
    ck_assert(hit.run == 3 && hit.lane == 1 && bar.x == bar_of(&run, "control").x);
    assert_hit(hit, TRACK_RUNNING);
    drawn_free(&run);
}
END_TEST

// As the Web Content Accessibility Guidelines define it, from 1 to 21.
static double contrast(colour a, colour b)
{
    static const double weights[] = {0.0722, 0.7152, 0.2126};
    double light[2] = {0.05, 0.05};
    for (int i = 0; i < 6; i++) {
        double level = ((i < 3 ? a : b) >> i % 3 * 8 & 0xff) / 255.0;
        light[i / 3] +=
            weights[i % 3] * (level <= 0.04045 ? level / 12.92 : pow((level + 0.055) / 1.055, 2.4));
    }
    return fmax(light[0] / light[1], light[1] / light[0]);
}

START_TEST(every_theme_is_offered_and_its_text_stands_out)
{
    size_t count = 0;
    for (const theme *t; (t = theme_at(count)) != NULL; count++) {
        ck_assert_str_eq(option_theme.choices[count], t->name);
        const colour pairs[][2] = {
            {t->ink, t->ready},           {t->faint_ink, t->panel},
            {t->on_running, t->running},  {t->on_running, t->interrupt},
            {t->danger, t->danger_paper}, {t->blocking, t->blocking_paper},
            {t->boost, t->boost_paper},   {t->accent, t->grid},
        };
        for (size_t i = 0; i < COUNT_OF(pairs); i++)
            ck_assert_msg(contrast(pairs[i][0], pairs[i][1]) >= 4.5, "%s, pair %zu", t->name, i);
        for (size_t i = 0; i < THEME_LOCK_COLOURS; i++) {
            ck_assert_double_ge(contrast(t->on_lock, t->locks[i]), 4.5);
            ck_assert_double_ge(contrast(t->ink, colour_mix(t->paper, t->locks[i], t->tint)), 4.5);
        }
    }
    ck_assert_ptr_null(option_theme.choices[count]);
}
END_TEST

START_TEST(a_note_ends_a_wait_where_it_timed_out)
{
    drawn run = drawn_file(scratch_json(
        "a.json",
        "{'kernel':'zephyr','semaphores':[{'name':'m','kind':'mutex'}],'tasks':[{'name':'lo',"
        "'priority':5,'steps':[{'take':'m'},{'work':5},{'give':'m'}]},{'name':'hi','priority':1,"
        "'start':1,'steps':[{'take':'m','timeout':1},{'work':1}]}]}"));
    ck_assert(
        drawn_text(&run, NULL, "hi waits for m, which lo holds, until 3 ms, and is then ready"));
    drawn_free(&run);
}
END_TEST

START_TEST(a_job_that_is_done_is_marked_and_is_not_ready)
{
    drawn run = drawn_file(scratch_json(
        "a.json",
        "{'kernel': 'freertos', 'semaphores': [{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
        "{'name': 'high', 'priority': 2, 'start': 2, 'steps': "
        "[{'take': 'm'}, {'work': 8}, {'give': 'm'}]},"
        "{'name': 'low', 'priority': 1, 'steps': "
        "[{'take': 'm'}, {'work': 4}, {'give': 'm'}]}]}"));
    ck_assert_uint_eq(track_count(drawn_track(&run, "low", TRACK_COMPLETE), MS(4), MS(4)), 1);
    ck_assert_uint_eq(drawn_track(&run, "low", TRACK_READY)->spans.count, 0);
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "job done"));
    drawn_free(&run);
}
END_TEST

START_TEST(a_compact_lane_keeps_its_ceiling)
{
    drawn run = drawn_protocols("example:deadlock");
    ck_assert_ptr_null(drawn_text(&run, NULL, "mutex, ceiling"));
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "ceiling 3"));
    drawn_free(&run);
}
END_TEST

// The colour that is painted last at that point.
static colour ink_at(const drawn *run, int x, int y)
{
    colour ink = 0;
    const shapes *all = &run->picture.drawn;
    for (size_t i = 0; i < all->list.count; i++)
        if (all->list.items[i].kind == SHAPE_FILL && box_contains(all->list.items[i].at, x, y))
            ink = all->list.items[i].ink;
    return ink;
}

START_TEST(a_waiter_is_no_count_and_the_legend_has_the_colour_of_the_lock)
{
    drawn run = drawn_file(scratch_json(
        "a.json", "{'semaphores': [{'name': 'full', 'kind': 'counting', 'initial': 0},"
                  "{'name': 'm', 'kind': 'mutex'}], 'tasks': ["
                  "{'name': 'consumer', 'priority': 2, 'steps': [{'take': 'full'}, {'work': 30}]},"
                  "{'name': 'producer', 'priority': 1, 'steps': "
                  "[{'take': 'm'}, {'work': 1}, {'give': 'm'}, {'give': 'full'}]}]}"));
    ck_assert_ptr_null(drawn_text(&run, "full", "1"));
    box key = drawn_text(&run, NULL, "holding a lock")->at;
    ck_assert_uint_eq(ink_at(&run, key.x - 18, key.y + key.height / 2),
                      theme_lock(run.view.colours, 1));
    drawn_free(&run);
}
END_TEST

START_TEST(the_cursor_passes_behind_words_and_a_measure_says_that_it_is_one)
{
    drawn run = drawn_file("example:inversion");
    box words = drawn_text(&run, "logger", "preempted")->at;
    int x = words.x + words.width / 2;
    run.view.cursor_ns = layout_time_at(&run.picture, x);
    run.view.cursor_event = timeline_event_at(run.shown->runs.items[0].line, run.view.cursor_ns);
    run.view.measure_from_ns = MS(1);
    run.view.measure_to_ns = MS(3);
    drawn_again(&run);
    ck_assert_int_eq(drawn_text(&run, "logger", "preempted")->at.x, words.x);
    ck_assert_uint_eq(ink_at(&run, x, run.picture.plot.y + 1), run.view.colours->accent);
    ck_assert_uint_eq(ink_at(&run, x, words.y + words.height / 2), run.view.colours->ready);
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "length 2 ms"));
    drawn_free(&run);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("layout");
    TCase *tests = suite_case(suite, "layout");
    tcase_add_test(tests, the_classic_inversion_is_told_in_words_where_it_happens);
    tcase_add_test(tests, an_inherited_priority_is_a_step_with_its_number);
    tcase_add_test(tests, a_task_that_a_ceiling_bars_is_not_said_to_wait_for_a_holder);
    tcase_add_test(tests, a_note_ends_a_wait_where_it_timed_out);
    tcase_add_test(tests, refused_calls_and_locks_that_are_never_given_are_named);
    tcase_add_test(tests, each_lost_give_and_each_task_of_a_deadlock_is_marked);
    tcase_add_test(tests, zoomed_out_a_short_miss_and_inversion_stay_in_sight);
    tcase_add_test(tests, the_number_of_shapes_follows_the_pixels);
    tcase_add_test(tests, hiding_the_future_gives_nothing_away);
    tcase_add_test(tests, lanes_shrink_to_fit_and_then_scroll);
    tcase_add_test(tests, a_point_finds_the_mark_or_span_under_it);
    tcase_add_loop_test(tests, pixels_and_times_convert_both_ways_even_decades_in, 0, 2);
    tcase_add_test(tests, stacked_runs_share_an_axis_and_mark_where_they_part);
    tcase_add_test(tests, every_theme_is_offered_and_its_text_stands_out);
    tcase_add_test(tests, a_job_that_is_done_is_marked_and_is_not_ready);
    tcase_add_test(tests, a_compact_lane_keeps_its_ceiling);
    tcase_add_test(tests, a_waiter_is_no_count_and_the_legend_has_the_colour_of_the_lock);
    tcase_add_test(tests, the_cursor_passes_behind_words_and_a_measure_says_that_it_is_one);
    return suite;
}
