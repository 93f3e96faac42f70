// No text overlaps another or is cut, whatever is shown and however.
#include "sim/source/scenario/examples.h"
#include "sim/support/encoding.h"
#include "tests/harness/generate.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"
#include "tests/viz/drawn.h"
#include "viz/draw/isolates.h"

#include <stdlib.h>

// The letters themselves: a line's box has some air above and below them.
static box ink_of(const shape *words)
{
    return box_inset(words->at, 0, (words->at.height - words->face.size + 1) / 2);
}

static void fail_on(const drawn *run, const shape *words, const char *fault, const char *other)
{
    const layout_view *view = &run->picture.view;
    ck_abort_msg("\"%s\" at %d,%d %s \"%s\" in %s, %dx%d at scale %g, from %s to %s",
                 shapes_chars(&run->picture.drawn, words), words->at.x, words->at.y, fault, other,
                 run->shown->runs.items[0].title, view->area.width, view->area.height, view->scale,
                 TIME_TEXT(view->from_ns), TIME_TEXT(view->to_ns));
}

static void check_uncovered(const drawn *run, const shape *words, box sight)
{
    const shapes *all = &run->picture.drawn;
    for (const shape *later = words + 1; later < all->list.items + all->list.count; later++) {
        bool is_text = later->kind == SHAPE_TEXT;
        box seen = box_intersect(sight, is_text ? ink_of(later) : later->at);
        if (later->kind == SHAPE_CLIP)
            sight = later->at;
        else if (!box_is_empty(box_intersect(ink_of(words), seen)))
            fail_on(run, words, "is under", is_text ? shapes_chars(all, later) : "a shape");
    }
}

static size_t check_texts(drawn *run)
{
    drawn_again(run);
    const shapes *all = &run->picture.drawn;
    box sight = run->picture.view.area;
    size_t count = 0;
    for (const shape *each = all->list.items; each < all->list.items + all->list.count; each++) {
        if (each->kind == SHAPE_CLIP)
            sight = box_intersect(each->at, run->picture.view.area);
        if (each->kind != SHAPE_TEXT)
            continue;
        box seen = box_intersect(each->at, sight);
        if (seen.width != each->at.width || seen.height != each->at.height)
            fail_on(run, each, "is cut by", "the edge");
        if (each->at.width < fonts_width(run->letters, shapes_chars(all, each), each->face))
            fail_on(run, each, "is wider than", "its box");
        check_uncovered(run, each, sight);
        count++;
    }
    return count;
}

static void check_views(drawn *run)
{
    static const struct {
        int width, height;
        double scale;
    } screens[] = {{1200, 0, 1},   {320, 0, 1},      {600, 0, 0.5},
                   {1024, 768, 1}, {700, 400, 1.25}, {1920, 1080, 2}};
    const timeline *line = run->shown->runs.items[0].line;
    for (size_t i = 0; i < COUNT_OF(screens); i++) {
        layout_view *view = &run->view;
        *view = layout_default_view(run->shown, (box){7, 11, screens[i].width, screens[i].height});
        view->scale = screens[i].scale;
        view->has_notes = screens[i].height == 0;
        ck_assert_uint_gt(check_texts(run), 2);

        view->scroll = 37;
        view->cursor_event = (int32_t)(line->events.count / 2);
        view->from_ns = view->to_ns / 7;
        view->to_ns = view->to_ns * 3 / 5;
        view->measure_from_ns = view->from_ns;
        view->measure_to_ns = view->to_ns / 2;
        check_texts(run);
        view->hides_after_cursor = true;
        check_texts(run);
    }
    drawn_free(run);
}

START_TEST(in_every_example)
{
    for (const example *each = examples; each->name; each++) {
        drawn run = drawn_file(each->path);
        check_views(&run);
    }
}
END_TEST

static const char *const strains[] = {
    "tests/viz/scenarios/everything.json",
    "tests/viz/scenarios/forty.json",
    "tests/viz/scenarios/long.json",
    "tests/viz/scenarios/names.json",
};

START_TEST(with_many_lanes_long_names_and_long_runs)
{
    drawn run = drawn_file(strains[_i]);
    check_views(&run);
}
END_TEST

START_TEST(in_stacked_runs)
{
    drawn run = drawn_protocols(_i ? "example:deadlock" : "tests/viz/scenarios/names.json");
    check_views(&run);
}
END_TEST

START_TEST(in_generated_scenarios)
{
    text json = {0};
    for (uint64_t seed = 0; seed < generate_seed_count(6); seed++) {
        generate_scenario(&json, seed, generate_variant(_i));
        drawn run = drawn_file(scratch_write("generated.json", json.chars, json.length));
        check_views(&run);
    }
    text_free(&json);
}
END_TEST

START_TEST(a_name_is_shortened_between_whole_letters)
{
    fonts *letters = fonts_new();
    font face = {14, false};
    text fitted = {0};
    const char *accented = "e\xcc\x81"
                           "e\xcc\x81"
                           "e\xcc\x81"
                           "e\xcc\x81"
                           "e\xcc\x81"
                           "e\xcc\x81";
    for (int room = 0; room < fonts_width(letters, accented, face); room++) {
        ck_assert_int_le(fonts_fit(letters, accented, face, room, &fitted), room);
        assert_lacks(text_chars(&fitted), "e…");
    }
    fonts_fit_name(letters, "a_very_long_name_for_task_12", face, 120, &fitted);
    ck_assert(strncmp(text_chars(&fitted), "a_very", 6) == 0);
    assert_contains(text_chars(&fitted), "…");
    assert_contains(text_chars(&fitted), "_12");
    text_free(&fitted);
    fonts_free(letters);
}
END_TEST

START_TEST(text_is_never_markup_and_control_characters_are_spelled_out)
{
    fonts *letters = fonts_new();
    font face = {14, false};
    ck_assert_int_gt(fonts_width(letters, "<b>x</b>", face), 4 * fonts_width(letters, "x", face));
    ck_assert_int_gt(fonts_width(letters, "a\nb\xff", face), 2 * fonts_width(letters, "ab", face));
    fonts_free(letters);
}
END_TEST

START_TEST(a_paragraph_keeps_a_number_with_its_unit)
{
    fonts *letters = fonts_new();
    shapes lines = {0};
    for (int width = 60; width < 200; width++) {
        shapes_clear(&lines);
        fonts_add_paragraph(letters, &lines, (box){0, 0, width, 500}, "it waits for 8 ms and more",
                            (font){14, false}, 0);
        for (size_t i = 0; i < lines.list.count; i++)
            ck_assert(strncmp(shapes_chars(&lines, &lines.list.items[i]), "ms", 2) != 0);
    }
    shapes_free(&lines);
    fonts_free(letters);
}
END_TEST

// Each name ends up between < and >.
static const char *const two_way_lines[][2] = {
    {"\u05d0 runs ahead of \u05d1.", "<\u05d0> runs ahead of <\u05d1>."},
    {"\u05d0, \u05d1 3 ms", "<\u05d0>, <\u05d1> 3 ms"},
    {"\u05d2 1 \u05d0 waits", "<\u05d2 1> <\u05d0> waits"},
    {"by \u0645\u0647 \u0645\u2026 2", "by <\u0645\u0647 \u0645\u2026> 2"},
    {"\u603b\u7ebf waits", "\u603b\u7ebf waits"},
};

START_TEST(a_right_to_left_name_is_isolated)
{
    isolates names = {0};
    isolates_know(&names, "\u05d2 1");
    text isolated = {0}, shown = {0};
    isolates_add(&names, two_way_lines[_i][0], &isolated);
    for (const char *at = isolated.chars, *from = at; *at; from = at) {
        uint32_t code = encoding_next(&at);
        if (code == 0x2068 || code == 0x2069)
            text_add(&shown, code == 0x2068 ? "<" : ">");
        else
            text_add_bytes(&shown, from, (size_t)(at - from));
    }
    ck_assert_str_eq(shown.chars, two_way_lines[_i][1]);
    text_free(&isolated);
    text_free(&shown);
    isolates_free(&names);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("labels");
    TCase *tests = suite_case(suite, "labels");
    tcase_add_test(tests, in_every_example);
    tcase_add_loop_test(tests, with_many_lanes_long_names_and_long_runs, 0, COUNT_OF(strains));
    tcase_add_loop_test(tests, in_stacked_runs, 0, 2);
    tcase_add_loop_test(tests, in_generated_scenarios, 0, GENERATE_VARIANTS);
    tcase_add_test(tests, a_name_is_shortened_between_whole_letters);
    tcase_add_test(tests, text_is_never_markup_and_control_characters_are_spelled_out);
    tcase_add_test(tests, a_paragraph_keeps_a_number_with_its_unit);
    tcase_add_loop_test(tests, a_right_to_left_name_is_isolated, 0, COUNT_OF(two_way_lines));
    return suite;
}
