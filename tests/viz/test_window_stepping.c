#include "tests/harness/suite.h"
#include "tests/viz/driven.h"

static viewer *open_classic(const char *options)
{
    return driven_open("%s %s", driven_classic("binary", 8), options);
}

static const char *caption(viewer *self)
{
    return driven_words(self, self->frame.regions.caption);
}

static const char *state(viewer *self)
{
    box first = self->frame.regions.state[0];
    first.width += self->frame.regions.state[1].width;
    return driven_words(self, first);
}

static const char *events(viewer *self)
{
    return driven_words(self, self->frame.regions.events);
}

START_TEST(it_opens_on_the_description_before_anything_happens)
{
    viewer *self = open_classic("");
    assert_contains(caption(self), "Spoiler: control is late.");
    assert_contains(state(self), "Running nothing: the CPU is idle");
    int32_t start = self->view.cursor_event;
    driven_do(self, "key Left");
    ck_assert_int_eq(self->view.cursor_event, start);
    driven_do(self, "key Right");
    assert_contains(caption(self), "logger is ready");
    viewer_free(self);
}
END_TEST

START_TEST(right_and_left_visit_every_event)
{
    viewer *self = open_classic("");
    const timeline *line = viewer_line(self);
    int32_t start = self->view.cursor_event;
    int32_t last = (int32_t)line->events.count - 1;
    for (int32_t i = start + 1; i <= last + 1; i++) {
        driven_do(self, "key Right");
        ck_assert_int_eq(self->view.cursor_event, int_min(i, last));
        ck_assert_int_eq(self->view.cursor_ns, line->events.items[int_min(i, last)].t_ns);
    }
    assert_contains(caption(self), "event 36 of 36");
    for (int32_t i = last - 1; i >= start; i--) {
        driven_do(self, "key Left");
        ck_assert_int_eq(self->view.cursor_event, i);
    }
    viewer_free(self);
}
END_TEST

START_TEST(shift_steps_by_instants)
{
    viewer *self = open_classic("");
    const int instants_ms[] = {0, 1, 2, 3, 4, 12, 14};
    for (size_t i = 0; i < COUNT_OF(instants_ms); i++) {
        driven_do(self, "key shift+Right");
        ck_assert_int_eq(self->view.cursor_ns, MS(instants_ms[i]));
        ck_assert_int_eq(self->view.cursor_event,
                         timeline_event_at(viewer_line(self), MS(instants_ms[i])));
    }
    driven_do(self, "key shift+Left shift+Left");
    ck_assert_int_eq(self->view.cursor_ns, MS(4));
    viewer_free(self);
}
END_TEST

START_TEST(the_caption_speaks_of_no_ceiling_under_the_non_preemptive_protocol)
{
    viewer *self = driven_open("example:inheritance --protocol non_preemptive --at 3500us");
    assert_contains(caption(self), "Non-preemptive section: control is ready.");
    assert_lacks(caption(self), "eiling");
    viewer_free(self);
}
END_TEST

START_TEST(at_opens_between_events_and_left_returns_to_the_last)
{
    viewer *self = open_classic("--at 7500us");
    ck_assert_int_eq(self->view.cursor_ns, MS(7.5));
    assert_contains(caption(self), "radio runs");
    assert_contains(caption(self), "Unbounded inversion: control waits for bus, held by logger.");
    int32_t before = self->view.cursor_event;
    driven_do(self, "key Left");
    ck_assert_int_eq(self->view.cursor_event, before);
    ck_assert_int_eq(self->view.cursor_ns, MS(4));
    viewer_free(self);
}
END_TEST

START_TEST(at_after_the_end_says_so)
{
    viewer *self = open_classic("--at 1s");
    ck_assert_int_eq(self->view.cursor_ns, MS(17));
    assert_contains(driven_all_words(self), "The run ends at 17 ms, before 1 s.");
    viewer_free(self);
}
END_TEST

START_TEST(at_zooms_in_on_a_long_run)
{
    viewer *self = driven_open("tests/viz/scenarios/long.json --at 37s");
    ck_assert_int_lt(self->view.from_ns, MS(37000));
    ck_assert_int_gt(self->view.to_ns, MS(37000));
    ck_assert_int_lt(self->view.to_ns - self->view.from_ns, MS(200));
    viewer_free(self);
}
END_TEST

START_TEST(the_panel_shows_the_kernel_at_the_cursor)
{
    viewer *self = open_classic("--at 5");
    assert_contains(state(self), "Running radio (2) Ready logger (1)");
    assert_contains(state(self), "bus count 0 of 1; held by logger; queue: control");
    assert_contains(state(self), "logger 1 ready; holds bus");
    assert_contains(state(self), "control waits for bus, held by logger");
    driven_do(self, "key End");
    assert_contains(state(self), "bus count 1 of 1");
    assert_lacks(state(self), "Who waits");
    viewer_free(self);
}
END_TEST

START_TEST(the_panel_follows_a_chain_and_shows_raised_priorities)
{
    viewer *self = driven_open("example:chain --at 2.5");
    assert_contains(state(self), "logger 1\u21924 running");
    assert_contains(state(self), "control waits for table, held by filter");
    assert_contains(state(self), "filter waits for bus, held by logger");
    assert_contains(caption(self),
                    "control waits for table, held by filter, which waits for bus, held by logger");
    viewer_free(self);
}
END_TEST

START_TEST(queues_and_equal_ready_tasks_are_in_order)
{
    const char *path = scratch_json(
        "order.json", "{'semaphores': [{'name': 's', 'kind': 'counting'}], 'tasks': ["
                      "{'name': 'low', 'priority': 5, 'steps': [{'take': 's'}]},"
                      "{'name': 'high', 'priority': 6, 'start': 1, 'steps': [{'take': 's'}]},"
                      "{'name': 'late', 'priority': 1, 'start': 2, 'steps': [{'work': 1}]},"
                      "{'name': 'early', 'priority': 1, 'start': 1, 'steps': [{'work': 1}]},"
                      "{'name': 'hog', 'priority': 3, 'steps': [{'work': 9}]}]}");
    viewer *self = driven_open("%s --at 3", path);
    assert_contains(state(self), "queue: high, low");
    assert_contains(state(self), "Ready early (1), late (1)");
    viewer_free(self);
}
END_TEST

START_TEST(the_event_list_follows_the_cursor_and_takes_clicks)
{
    viewer *self = open_classic("--at 3");
    assert_lacks(events(self), "logger ends");
    driven_point_at_words(self, self->frame.regions.events, "control waits for bus, which");
    assert_contains(driven_all_words(self), "At 3 ms, in steps[1], line 4");
    driven_do(self, "click 1");
    assert_contains(caption(self), "control waits for bus, which logger holds.");
    driven_do(self, "key End");
    assert_contains(events(self), "logger ends");
    int32_t top = self->events_top;
    driven_do(self, "mousemove %d %d click 4", self->pointer.x, self->pointer.y);
    ck_assert_int_eq(self->events_top, top - 2);
    viewer_free(self);
}
END_TEST

static bool overview_has(const viewer *self, colour ink)
{
    for (size_t i = 0; i < self->frame.panels.list.count; i++) {
        const shape *each = &self->frame.panels.list.items[i];
        if (each->ink == ink && box_contains(self->frame.regions.overview, each->at.x, each->at.y))
            return true;
    }
    return false;
}

START_TEST(hiding_leaves_nothing_of_the_future_in_any_panel)
{
    viewer *self = open_classic("--at 3.5");
    assert_contains(events(self), "radio is ready");
    ck_assert(overview_has(self, self->view.colours->danger));
    driven_do(self, "key h");
    assert_lacks(events(self), "radio is ready");
    ck_assert(!overview_has(self, self->view.colours->danger));
    driven_point(self, "radio", MS(8));
    assert_lacks(driven_all_words(self), "radio: running");
    driven_point(self, "logger", MS(3.2));
    assert_contains(driven_all_words(self), "logger holds bus Since 1 ms");
    driven_point(self, "control", MS(-1));
    assert_contains(driven_all_words(self), "Task of priority 3");
    assert_lacks(driven_all_words(self), "Worst");
    driven_do(self, "key Home");
    assert_lacks(caption(self), "Spoiler");
    viewer_free(self);
}
END_TEST

START_TEST(space_plays_an_event_a_second_and_glides_between_them)
{
    viewer *self = open_classic("--at 4");
    int32_t start = self->view.cursor_event;
    driven_do(self, "key space");
    viewer_tick(self, 250);
    ck_assert_int_lt(viewer_tick(self, 250), 20);
    ck_assert_int_eq(self->view.cursor_event, start);
    ck_assert_int_eq(self->view.cursor_ns, MS(8));
    viewer_tick(self, 250);
    viewer_tick(self, 250);
    ck_assert_int_eq(self->view.cursor_event, start + 1);
    driven_do(self, "key space");
    ck_assert_int_ge(viewer_tick(self, 250), 200);
    ck_assert(!self->is_stale);
    viewer_free(self);
}
END_TEST

START_TEST(playing_stops_at_the_end_and_starts_again)
{
    viewer *self = open_classic("");
    driven_do(self, "key greater greater greater greater space");
    for (int i = 0; i < 20; i++)
        viewer_tick(self, 250);
    ck_assert(!self->playback.is_on);
    assert_contains(caption(self), "event 36 of 36");
    driven_do(self, "key space");
    ck_assert(self->playback.is_on);
    ck_assert_int_eq(self->view.cursor_ns, 0);
    viewer_free(self);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("stepping");
    TCase *tests = suite_case(suite, "stepping");
    tcase_add_test(tests, it_opens_on_the_description_before_anything_happens);
    tcase_add_test(tests, right_and_left_visit_every_event);
    tcase_add_test(tests, shift_steps_by_instants);
    tcase_add_test(tests, the_caption_speaks_of_no_ceiling_under_the_non_preemptive_protocol);
    tcase_add_test(tests, at_opens_between_events_and_left_returns_to_the_last);
    tcase_add_test(tests, at_after_the_end_says_so);
    tcase_add_test(tests, at_zooms_in_on_a_long_run);
    tcase_add_test(tests, the_panel_shows_the_kernel_at_the_cursor);
    tcase_add_test(tests, the_panel_follows_a_chain_and_shows_raised_priorities);
    tcase_add_test(tests, queues_and_equal_ready_tasks_are_in_order);
    tcase_add_test(tests, the_event_list_follows_the_cursor_and_takes_clicks);
    tcase_add_test(tests, hiding_leaves_nothing_of_the_future_in_any_panel);
    tcase_add_test(tests, space_plays_an_event_a_second_and_glides_between_them);
    tcase_add_test(tests, playing_stops_at_the_end_and_starts_again);
    return suite;
}
