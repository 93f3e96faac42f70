#include "tests/harness/suite.h"
#include "tests/viz/driven.h"
#include "viz/window/frame.h"
#include "viz/window/keys.h"
#include "viz/window/pointer.h"

#include <stdlib.h>

static const char *const documents[] = {
    "example:inversion",
    "example:deadlock",
    "example:inheritance --protocols all",
    "example:chain example:burst",
    "tests/viz/scenarios/everything.json",
    "tests/viz/scenarios/forty.json",
    "tests/viz/scenarios/names.json",
};

static void assert_words_apart(const viewer *self, const char *what)
{
    const shapes *panels = &self->frame.panels;
    box window = {0, 0, self->width, self->height};
    for (size_t i = 0; i < panels->list.count; i++) {
        const shape *each = &panels->list.items[i];
        if (each->kind != SHAPE_TEXT)
            continue;
        box seen = box_intersect(each->at, window);
        if (seen.width != each->at.width || seen.height != each->at.height)
            ck_abort_msg("%s at %dx%d: \"%s\" is cut", what, self->width, self->height,
                         shapes_chars(panels, each));
        for (const shape *other = panels->list.items; other < each; other++)
            if (other->kind == SHAPE_TEXT && !box_is_empty(box_intersect(each->at, other->at)))
                ck_abort_msg("%s at %dx%d: \"%s\" overlaps \"%s\"", what, self->width, self->height,
                             shapes_chars(panels, each), shapes_chars(panels, other));
    }
}

static void assert_tiled(const viewer *self)
{
    const viewer_regions *all = &self->frame.regions;
    const box parts[] = {all->toolbar,  all->picture,  all->overview, all->caption,
                         all->state[0], all->state[1], all->events,   all->side};
    int area = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        area += parts[i].width * parts[i].height;
        for (size_t j = 0; j < i; j++)
            ck_assert(box_is_empty(box_intersect(parts[i], parts[j])));
    }
    ck_assert_int_eq(area, self->width * self->height);
}

START_TEST(panels_tile_the_window_and_their_words_never_overlap)
{
    const int sizes[][2] = {{400, 300}, {800, 600}, {1024, 768}, {1920, 1080}, {700, 1200}};
    for (size_t i = 0; i < COUNT_OF(documents); i++) {
        viewer *self = driven_open("%s --at 4", documents[i]);
        text_clear(&self->notice);
        for (int larger = 0; larger < 3; larger++) {
            for (size_t j = 0; j < COUNT_OF(sizes); j++) {
                viewer_resize(self, sizes[j][0], sizes[j][1], 1);
                frame_update(self);
                assert_tiled(self);
                assert_words_apart(self, documents[i]);
            }
            driven_do(self, "key e e e e %s", larger ? "n y" : "o");
            text_clear(&self->notice);
        }
        viewer_free(self);
    }
}
END_TEST

START_TEST(a_projector_of_1024_by_768_has_every_panel_and_lane)
{
    viewer *self = driven_open("example:chain --size 1024x768");
    ck_assert_int_eq(self->frame.picture.most_scroll, 0);
    assert_contains(driven_all_words(self), "logger 1 not started");
    assert_contains(driven_all_words(self), "Events");
    driven_do(self, "key i");
    assert_lacks(driven_all_words(self), "Events");
    ck_assert_int_eq(self->frame.regions.picture.width, 1024);
    viewer_free(self);
}
END_TEST

static int largest_text(const shapes *list)
{
    int size = 0;
    for (size_t i = 0; i < list->list.count; i++)
        size = int_max(size, list->list.items[i].face.size);
    return size;
}

START_TEST(text_grows_with_the_key_and_on_a_dense_display)
{
    viewer *self = driven_open("example:inversion");
    int in_picture = largest_text(&self->frame.picture.drawn);
    int in_panels = largest_text(&self->frame.panels);
    driven_do(self, "key e e");
    ck_assert_int_gt(largest_text(&self->frame.picture.drawn), in_picture);
    ck_assert_int_gt(largest_text(&self->frame.panels), in_panels);
    driven_do(self, "key ctrl+0");
    viewer_resize(self, self->width * 2, self->height * 2, 2);
    frame_update(self);
    ck_assert_int_le(abs(largest_text(&self->frame.picture.drawn) - in_picture * 2), 1);
    ck_assert_int_eq(largest_text(&self->frame.panels), in_panels * 2);
    viewer_free(self);
}
END_TEST

START_TEST(toolbar_buttons_do_what_their_keys_do)
{
    viewer *self = driven_open("example:inversion");
    driven_point_at_words(self, self->frame.regions.toolbar, "Next finding");
    driven_do(self, "click 1");
    ck_assert_int_eq(self->view.cursor_ns, MS(3));
    driven_point_at_words(self, self->frame.regions.toolbar, "Keys");
    driven_do(self, "click 1");
    ck_assert(self->shows_keys);
    driven_do(self, "click 1");
    ck_assert(!self->shows_keys);
    viewer_free(self);
}
END_TEST

START_TEST(every_key_is_listed_in_the_window_and_in_the_manual)
{
    viewer *self = driven_open("example:inversion --size 800x600");
    driven_do(self, "key question");
    const char *manual = scratch_read("docs/viewer.md", NULL);
    for (const key_binding *row = key_bindings; row->label || row->act; row++) {
        if (row->label && row->help) {
            assert_contains(driven_all_words(self), row->help);
            ck_assert_msg(strstr(manual, row->label), "docs/viewer.md lacks %s", row->label);
        }
        for (const key_binding *other = key_bindings; row->act && other < row; other++) {
            ck_assert(row->forward != other->forward && row->forward != other->back);
            ck_assert(!row->back || (row->back != other->forward && row->back != other->back));
        }
    }
    driven_do(self, "key q");
    ck_assert(self->has_quit);
    viewer_free(self);
}
END_TEST

static int roll(unsigned *seed, int sides)
{
    return rand_r(seed) % sides;
}

static void press_any_key(viewer *self, unsigned *seed)
{
    int count = 0;
    while (key_bindings[count].label || key_bindings[count].act)
        count++;
    const key_binding *row = &key_bindings[roll(seed, int_max(count, 1))];
    if (row->forward != (KEY_CTRL | 's'))
        keys_press(self, roll(seed, 2) ? row->forward : row->back);
}

static void do_anything(viewer *self, unsigned *seed)
{
    int held = roll(seed, 4) ? 0 : KEY_SHIFT;
    int choice = roll(seed, 100);
    if (choice < 40)
        press_any_key(self, seed);
    else if (choice < 65)
        pointer_move(self, roll(seed, self->width + 40) - 20, roll(seed, self->height + 40) - 20);
    else if (choice < 73)
        pointer_press(self, held);
    else if (choice < 85)
        pointer_release(self, 1 + roll(seed, 2));
    else if (choice < 93)
        pointer_wheel(self, roll(seed, 3) - 1, roll(seed, 21) - 10, held);
    else if (choice < 98)
        viewer_tick(self, roll(seed, 300));
    else
        viewer_resize(self, 1 + roll(seed, 2000), 1 + roll(seed, 1200), 1 + roll(seed, 2));
}

static void assert_sound(const viewer *self)
{
    const layout_view *view = &self->view;
    const document *shown = self->files.shown;
    ck_assert(shown->begin_ns <= view->from_ns && view->from_ns < view->to_ns &&
              view->to_ns <= shown->end_ns);
    ck_assert_uint_lt((size_t)view->cursor_run, shown->runs.count);
    const timeline *line = viewer_line(self);
    ck_assert_uint_lt((size_t)view->cursor_event, line->events.count);
    const event *last = &line->events.items[view->cursor_event];
    ck_assert(view->cursor_ns == last->t_ns ||
              timeline_event_at(line, view->cursor_ns) == view->cursor_event);
}

static void try_anything(viewer *self, unsigned seed)
{
    for (int i = 0; i < 600; i++) {
        do_anything(self, &seed);
        if (roll(&seed, 2))
            frame_update(self);
        assert_sound(self);
    }
    viewer_free(self);
}

START_TEST(no_input_takes_the_view_or_the_cursor_out_of_the_run)
{
    for (unsigned i = 0; i < COUNT_OF(documents); i++)
        try_anything(driven_open("%s", documents[i]), i);
}
END_TEST

START_TEST(runs_with_next_to_nothing_in_them_take_any_input)
{
    const char *const scenarios[] = {
        "{'tasks': [{'name': 'a', 'priority': 1, 'steps': []}]}",
        "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'work': '1ns'}]}]}",
        "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'sleep': '2000000000s'}]}]}",
        "{'tasks': [{'name': 'a', 'priority': 1, 'steps': [{'repeat': 'forever', 'steps': []}]}]}",
    };
    for (unsigned i = 0; i < COUNT_OF(scenarios); i++)
        try_anything(driven_open("%s", scratch_json("little.json", scenarios[i])), i);
    assert_status(shell_run("semsim run example:chain --trace - | head -n 1 >$T/bare.jsonl"), 0);
    try_anything(driven_open("%s", scratch_path("bare.jsonl")), 1);
}
END_TEST

START_TEST(five_stacked_runs_fit_a_projector_and_keep_their_headings)
{
    viewer *self = driven_open("example:inheritance --protocols all --size 1024x768");
    ck_assert_int_eq(self->frame.picture.most_scroll, 0);
    viewer_resize(self, 1024, 560, 1);
    driven_do(self, "mousemove 30 200 click 5");
    ck_assert_int_gt(self->frame.picture.view.scroll, 40);
    drawn seen = {.shown = self->files.shown, .picture = self->frame.picture};
    ck_assert_ptr_nonnull(drawn_text(&seen, NULL, "protocol none"));
    viewer_free(self);
}
END_TEST

START_TEST(a_long_event_is_wrapped_and_not_cut)
{
    viewer *self = driven_open("example:inheritance --protocols all --size 1024x768 --at 3");
    for (int i = 0; i < 30; i++) {
        driven_do(self, "key Right");
        assert_lacks(driven_words(self, self->frame.regions.events), "\u2026");
    }
    viewer_free(self);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("frame");
    TCase *tests = suite_case(suite, "frame");
    tcase_add_test(tests, panels_tile_the_window_and_their_words_never_overlap);
    tcase_add_test(tests, a_projector_of_1024_by_768_has_every_panel_and_lane);
    tcase_add_test(tests, text_grows_with_the_key_and_on_a_dense_display);
    tcase_add_test(tests, toolbar_buttons_do_what_their_keys_do);
    tcase_add_test(tests, every_key_is_listed_in_the_window_and_in_the_manual);
    tcase_add_test(tests, no_input_takes_the_view_or_the_cursor_out_of_the_run);
    tcase_add_test(tests, runs_with_next_to_nothing_in_them_take_any_input);
    tcase_add_test(tests, five_stacked_runs_fit_a_projector_and_keep_their_headings);
    tcase_add_test(tests, a_long_event_is_wrapped_and_not_cut);
    return suite;
}
