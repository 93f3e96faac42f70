#include "tests/harness/suite.h"
#include "tests/viz/driven.h"
#include "viz/window/camera.h"

#include <stdlib.h>

static viewer *open_classic(const char *options)
{
    return driven_open("%s %s", driven_classic("binary", 8), options);
}

static bool is_in_sight(const viewer *self, int32_t lane_index)
{
    box row = layout_find_row(&self->frame.picture, self->view.cursor_run, lane_index)->at;
    return box_intersect(row, self->frame.picture.plot).height == row.height;
}

START_TEST(the_wheel_zooms_around_the_pointer)
{
    viewer *self = open_classic("");
    driven_point(self, "radio", MS(12));
    driven_do(self, "click 4 click 4 click 4 click 4");
    ck_assert_int_lt(camera_length_ns(self), MS(8));
    ck_assert_int_le(abs(layout_x_of(&self->frame.picture, MS(12)) - self->pointer.x), 2);
    driven_do(self, "click 5 click 5 click 5 click 5 click 5");
    ck_assert_int_eq(self->view.from_ns, 0);
    ck_assert_int_eq(self->view.to_ns, MS(17));
    viewer_free(self);
}
END_TEST

START_TEST(keys_zoom_around_the_cursor_pan_and_fit)
{
    viewer *self = open_classic("--at 12");
    int x = layout_x_of(&self->frame.picture, MS(12));
    driven_do(self, "key w plus");
    ck_assert_int_lt(camera_length_ns(self), MS(8));
    ck_assert_int_eq(layout_x_of(&self->frame.picture, MS(12)), x);
    int64_t from_ns = self->view.from_ns;
    driven_do(self, "key a");
    ck_assert_int_lt(self->view.from_ns, from_ns);
    driven_do(self, "key d");
    ck_assert_int_eq(self->view.from_ns, from_ns);
    driven_do(self, "key d d d d d");
    ck_assert_int_eq(self->view.to_ns, MS(17));
    for (int i = 0; i < 60; i++)
        driven_do(self, "key w");
    ck_assert_int_eq(camera_length_ns(self), 20);
    driven_do(self, "key f");
    ck_assert_int_eq(camera_length_ns(self), MS(17));
    viewer_free(self);
}
END_TEST

START_TEST(a_drag_carries_the_picture_and_is_no_click)
{
    viewer *self = open_classic("--from 5 --to 10");
    driven_point(self, "radio", MS(8));
    driven_do(self, "mousedown 1 mousemove %d %d mouseup 1", self->pointer.x - 200,
              self->pointer.y);
    ck_assert_int_le(abs(layout_x_of(&self->frame.picture, MS(8)) - self->pointer.x), 1);
    ck_assert_int_eq(camera_length_ns(self), MS(5));
    ck_assert_str_eq(driven_selection(self), "");
    viewer_free(self);
}
END_TEST

START_TEST(the_overview_moves_the_view)
{
    viewer *self = open_classic("--from 0 --to 2");
    box strip = self->frame.miniature.strip;
    driven_do(self, "mousemove %d %d mousedown 1", strip.x + strip.width / 2, strip.y + 5);
    ck_assert_int_le(llabs(self->view.from_ns - MS(7.5)), MS(0.02));
    driven_do(self, "mousemove %d 0 mouseup 1", self->width);
    ck_assert_int_eq(self->view.from_ns, MS(15));
    viewer_free(self);
}
END_TEST

START_TEST(a_click_selects_and_snaps_the_cursor)
{
    viewer *self = open_classic("");
    driven_point(self, "radio", MS(11.95));
    driven_do(self, "click 1");
    ck_assert_str_eq(driven_selection(self), "radio");
    ck_assert_int_eq(self->view.cursor_ns, MS(12));
    driven_point(self, "bus", MS(-1));
    driven_do(self, "click 1");
    ck_assert_str_eq(driven_selection(self), "bus");
    ck_assert_int_eq(self->view.cursor_ns, MS(12));
    driven_do(self, "key Escape");
    ck_assert_str_eq(driven_selection(self), "");
    viewer_free(self);
}
END_TEST

START_TEST(a_double_click_zooms_to_the_bar)
{
    viewer *self = open_classic("");
    driven_point(self, "radio", MS(6));
    driven_do(self, "click 1 click 1");
    ck_assert_int_eq(self->view.from_ns, MS(3));
    ck_assert_int_eq(self->view.to_ns, MS(13));
    viewer_free(self);
}
END_TEST

START_TEST(a_shift_drag_measures_between_events)
{
    viewer *self = open_classic("");
    driven_point(self, "control", MS(14.04));
    driven_do(self, "keydown shift mousedown 1 mousemove %d %d mouseup 1",
              layout_x_of(&self->frame.picture, MS(2.96)), self->pointer.y);
    ck_assert_int_eq(self->view.measure_from_ns, MS(3));
    ck_assert_int_eq(self->view.measure_to_ns, MS(14));
    driven_do(self, "key shift+f");
    ck_assert_int_gt(self->view.from_ns, MS(1));
    ck_assert_int_lt(self->view.to_ns, MS(16));
    viewer_free(self);
}
END_TEST

START_TEST(hovering_gives_details)
{
    viewer *self = open_classic("");
    driven_point(self, "radio", MS(8));
    assert_contains(driven_all_words(self), "radio: running For 8 ms, from 4 ms to 12 ms");
    driven_point(self, "control", MS(8));
    assert_contains(driven_all_words(self), "The lower-priority radio runs");
    driven_point(self, "control", MS(15.5));
    assert_contains(driven_all_words(self), "control: running For 2 ms");
    driven_point(self, "control", MS(-1));
    assert_contains(driven_all_words(self), "Worst response: 14 ms Worst inversion: 11 ms");
    driven_point(self, "bus", MS(-1));
    assert_contains(driven_all_words(self), "Longest wait: 11 ms Longest hold: 13 ms");
    driven_do(self, "key Right");
    assert_lacks(driven_all_words(self), "Longest");
    viewer_free(self);
}
END_TEST

START_TEST(n_goes_through_the_findings_in_order)
{
    viewer *self = open_classic("");
    const struct {
        int64_t t_ns;
        const char *said;
    } findings[] = {{MS(3), "Direct blocking"}, {MS(4), "Unbounded"}, {MS(12), "misses"}};
    for (size_t i = 0; i < COUNT_OF(findings); i++) {
        driven_do(self, "key n");
        ck_assert_int_eq(self->view.cursor_ns, findings[i].t_ns);
        ck_assert_str_eq(driven_selection(self), "control");
        assert_contains(driven_words(self, self->frame.regions.caption), findings[i].said);
    }
    driven_do(self, "key End n");
    assert_contains(driven_all_words(self), "There is no later finding.");
    driven_do(self, "key shift+n");
    ck_assert_int_eq(self->view.cursor_ns, MS(12));
    viewer_free(self);
}
END_TEST

START_TEST(m_passes_over_bounded_blocking)
{
    viewer *self = open_classic("");
    driven_do(self, "key m");
    assert_contains(driven_words(self, self->frame.regions.caption), "used as a lock");
    driven_do(self, "key m");
    ck_assert_int_eq(self->view.cursor_ns, MS(4));
    driven_do(self, "key shift+m shift+m");
    assert_contains(driven_all_words(self), "no earlier finding worse than bounded blocking");
    viewer_free(self);
}
END_TEST

START_TEST(n_finds_lost_gives_and_deadlocks)
{
    viewer *self = driven_open("example:burst");
    driven_do(self, "key n");
    assert_contains(driven_words(self, self->frame.regions.caption), "the give is lost");
    viewer_free(self);
    self = driven_open("example:deadlock");
    driven_do(self, "key End shift+n");
    assert_contains(driven_words(self, self->frame.regions.caption), "Deadlock: ");
    viewer_free(self);
}
END_TEST

START_TEST(brackets_step_through_the_selected_lane)
{
    viewer *self = open_classic("");
    driven_do(self, "key bracketright");
    assert_contains(driven_all_words(self), "Select a lane first");
    driven_do(self, "key Down Down bracketright");
    ck_assert_str_eq(driven_selection(self), "radio");
    assert_contains(driven_words(self, self->frame.regions.caption), "radio is ready");
    driven_do(self, "key bracketleft");
    assert_contains(driven_all_words(self), "This lane has no earlier event.");
    driven_do(self, "key Down Down Down bracketleft");
    assert_contains(driven_words(self, self->frame.regions.caption), "control waits for bus");
    viewer_free(self);
}
END_TEST

START_TEST(many_lanes_scroll_and_follow_the_selection)
{
    viewer *self = driven_open("tests/viz/scenarios/forty.json");
    const layout *picture = &self->frame.picture;
    for (size_t i = 0; i < picture->rows.count; i++) {
        driven_do(self, "key Down");
        ck_assert(is_in_sight(self, self->view.selected_lane));
    }
    ck_assert_int_eq(self->view.scroll, picture->most_scroll);
    driven_do(self, "key Prior Prior Prior");
    ck_assert_int_eq(self->view.scroll, 0);
    driven_do(self, "mousemove 600 300 keydown shift click 5");
    ck_assert_int_eq(self->view.scroll, 48);
    driven_do(self, "mousemove %d %d click 1", picture->scrollbar.x,
              box_bottom(picture->scrollbar) - 1);
    ck_assert_int_eq(self->view.scroll, picture->most_scroll);
    viewer_free(self);
}
END_TEST

START_TEST(stepping_brings_the_event_into_view)
{
    viewer *self = driven_open("tests/viz/scenarios/forty.json --to 2");
    for (int i = 0; i < 100; i++) {
        driven_do(self, "key Right");
        const timeline *line = viewer_line(self);
        int32_t actor = line->events.items[self->view.cursor_event].actor;
        ck_assert(actor == NONE || is_in_sight(self, line->actor_lanes.items[actor]));
        ck_assert_int_ge(self->view.cursor_ns, self->view.from_ns);
        ck_assert_int_le(self->view.cursor_ns, self->view.to_ns);
    }
    ck_assert_int_gt(self->view.from_ns, 0);
    viewer_free(self);
}
END_TEST

START_TEST(a_long_state_panel_scrolls_to_its_last_task)
{
    viewer *self = driven_open("tests/viz/scenarios/forty.json");
    box panel = self->frame.regions.state[0];
    assert_lacks(driven_words(self, panel), "task40");
    driven_point_at_words(self, panel, "task01");
    for (int i = 0; i < 40; i++)
        driven_do(self, "click 5");
    assert_contains(driven_words(self, panel), "task30");
    driven_point_at_words(self, panel, "task40");
    driven_do(self, "click 1");
    ck_assert_str_eq(driven_selection(self), "task40");
    ck_assert(is_in_sight(self, self->view.selected_lane));
    viewer_free(self);
}
END_TEST

START_TEST(a_short_finding_in_a_long_run_shows_in_the_overview)
{
    viewer *self = driven_open("tests/viz/scenarios/long.json --to 1");
    const viewer_miniature *small = &self->frame.miniature;
    int x = small->strip.x + small->strip.width * 37 / 60;
    bool is_shown = false;
    for (size_t i = 0; i < small->drawn.list.count; i++) {
        const shape *each = &small->drawn.list.items[i];
        is_shown |= each->ink == self->view.colours->danger && abs(each->at.x - x) < 6;
    }
    ck_assert(is_shown);
    viewer_free(self);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("finding");
    TCase *tests = suite_case(suite, "finding");
    tcase_add_test(tests, the_wheel_zooms_around_the_pointer);
    tcase_add_test(tests, keys_zoom_around_the_cursor_pan_and_fit);
    tcase_add_test(tests, a_drag_carries_the_picture_and_is_no_click);
    tcase_add_test(tests, the_overview_moves_the_view);
    tcase_add_test(tests, a_click_selects_and_snaps_the_cursor);
    tcase_add_test(tests, a_double_click_zooms_to_the_bar);
    tcase_add_test(tests, a_shift_drag_measures_between_events);
    tcase_add_test(tests, hovering_gives_details);
    tcase_add_test(tests, n_goes_through_the_findings_in_order);
    tcase_add_test(tests, m_passes_over_bounded_blocking);
    tcase_add_test(tests, n_finds_lost_gives_and_deadlocks);
    tcase_add_test(tests, brackets_step_through_the_selected_lane);
    tcase_add_test(tests, many_lanes_scroll_and_follow_the_selection);
    tcase_add_test(tests, stepping_brings_the_event_into_view);
    tcase_add_test(tests, a_long_state_panel_scrolls_to_its_last_task);
    tcase_add_test(tests, a_short_finding_in_a_long_run_shows_in_the_overview);
    return suite;
}
