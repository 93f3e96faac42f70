#include "tests/harness/suite.h"
#include "tests/viz/driven.h"
#include "viz/window/camera.h"
#include "viz/window/input.h"

static void press(input *events, viewer *self, SDL_Keysym key, bool is_repeat)
{
    SDL_Event typed = {.key = {.type = SDL_KEYDOWN, .keysym = key, .repeat = is_repeat}};
    input_apply(events, self, &typed);
}

static void type(input *events, viewer *self, const char *chars)
{
    SDL_Event typed = {.text = {.type = SDL_TEXTINPUT}};
    SDL_strlcpy(typed.text.text, chars, sizeof typed.text.text);
    input_apply(events, self, &typed);
}

START_TEST(a_letter_acts_once_and_caps_lock_is_not_shift)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 1};
    press(&events, self, (SDL_Keysym){.sym = SDLK_t, .mod = KMOD_CAPS}, false);
    type(&events, self, "t");
    press(&events, self, (SDL_Keysym){.sym = SDLK_t}, true);
    press(&events, self, (SDL_Keysym){.sym = SDLK_t, .mod = KMOD_LALT}, false);
    ck_assert_str_eq(self->view.colours->name, "dark");
    int32_t cursor = self->view.cursor_event;
    press(&events, self, (SDL_Keysym){.sym = SDLK_RIGHT}, true);
    ck_assert_int_eq(self->view.cursor_event, cursor + 1);
    viewer_free(self);
}
END_TEST

START_TEST(keys_work_on_other_keyboards)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 1};
    press(&events, self, (SDL_Keysym){.sym = 0x440, .scancode = SDL_SCANCODE_H}, false);
    ck_assert(self->view.hides_after_cursor);
    type(&events, self, "\u0440");
    type(&events, self, "\uff1f");
    ck_assert(self->shows_keys);
    viewer_free(self);
}
END_TEST

static const struct {
    keyboard_layout layout;
    SDL_Keysym key;
    const char *typed, *same_as;
} foreign_keys[] = {
    {KEYBOARD_FRENCH, {SDL_SCANCODE_6, '6', KMOD_LCTRL, 0}, "-", "ctrl+minus"},
    {KEYBOARD_NOT_LATIN, {SDL_SCANCODE_RIGHTBRACKET, 0x44a, 0, 0}, "\u044a", "bracketright"},
    {KEYBOARD_NOT_LATIN, {SDL_SCANCODE_PERIOD, 0x44e, KMOD_LSHIFT, 0}, "\u042e", "greater"},
    {KEYBOARD_NOT_LATIN, {SDL_SCANCODE_W, '\'', 0, 0}, "'", "w"},
    {KEYBOARD_NOT_LATIN, {SDL_SCANCODE_Q, '/', 0, 0}, "/", "q"},  // Hebrew
    {KEYBOARD_NOT_LATIN, {SDL_SCANCODE_Q, ';', 0, 0}, ";", "q"},  // Greek
    {KEYBOARD_LATIN, {SDL_SCANCODE_E, '.', 0, 0}, ".", "period"}, // Dvorak
};

START_TEST(a_key_of_another_layout_does_what_the_list_says)
{
    viewer *self = driven_open("example:inversion"), *usual = driven_open("example:inversion");
    driven_do(self, "key Down");
    driven_do(usual, "key Down %s", foreign_keys[_i].same_as);
    input events = {.pixels_per_point = 1, .layout = foreign_keys[_i].layout};
    press(&events, self, foreign_keys[_i].key, false);
    type(&events, self, foreign_keys[_i].typed);
    ck_assert(self->text_scale == usual->text_scale && self->has_quit == usual->has_quit);
    ck_assert_int_eq(self->view.cursor_event, usual->view.cursor_event);
    ck_assert_int_eq(self->playback.speed, usual->playback.speed);
    ck_assert_int_eq(camera_length_ns(self), camera_length_ns(usual));
    ck_assert_int_eq(self->prompt.kind, PROMPT_NONE);
    viewer_free(self);
    viewer_free(usual);
}
END_TEST

START_TEST(holding_the_question_mark_keeps_the_list_open)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 1};
    for (int i = 0; i < 3; i++) {
        press(&events, self, (SDL_Keysym){.sym = '/', .mod = KMOD_LSHIFT}, i > 0);
        type(&events, self, "?");
        ck_assert(self->shows_keys);
    }
    viewer_free(self);
}
END_TEST

START_TEST(the_brackets_of_chinese_input_step_within_a_lane)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 1};
    driven_do(self, "key Down bracketright");
    int32_t first = self->view.cursor_event;
    type(&events, self, "\u3011");
    ck_assert_int_gt(self->view.cursor_event, first);
    type(&events, self, "\u3010");
    ck_assert_int_eq(self->view.cursor_event, first);
    viewer_free(self);
}
END_TEST

START_TEST(ctrl_and_plus_enlarges_the_text_and_does_not_zoom)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 1};
    int64_t length_ns = camera_length_ns(self);
    press(&events, self, (SDL_Keysym){.sym = SDLK_KP_PLUS, .mod = KMOD_LCTRL}, false);
    type(&events, self, "+");
    ck_assert(self->text_scale > 1);
    ck_assert_int_eq(camera_length_ns(self), length_ns);
    viewer_free(self);
}
END_TEST

START_TEST(the_pointer_is_scaled_from_points_to_pixels)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 2};
    input_apply(&events, self, &(SDL_Event){.motion = {.type = SDL_MOUSEMOTION, .x = 30, .y = 7}});
    ck_assert_int_eq(self->pointer.x, 60);
    ck_assert_int_eq(self->pointer.y, 14);
    viewer_free(self);
}
END_TEST

START_TEST(files_dropped_together_are_stacked)
{
    viewer *self = driven_open("example:inversion");
    input events = {.pixels_per_point = 1};
    const SDL_DropEvent drops[] = {
        {.type = SDL_DROPFILE, .file = SDL_strdup("example:chain")},
        {.type = SDL_DROPTEXT, .file = SDL_strdup("some words")},
        {.type = SDL_DROPFILE, .file = SDL_strdup("example:deadlock")},
        {.type = SDL_DROPCOMPLETE},
        {.type = SDL_DROPCOMPLETE},
    };
    for (size_t i = 0; i < COUNT_OF(drops); i++)
        input_apply(&events, self, &(SDL_Event){.drop = drops[i]});
    ck_assert_uint_eq(self->files.shown->runs.count, 2);
    ck_assert_str_eq(self->files.shown->runs.items[1].path, "example:deadlock");
    input_free(&events);
    viewer_free(self);
}
END_TEST

START_TEST(with_no_display_it_points_to_render)
{
    // A machine with a console of its own would otherwise open the window there.
    const char *const drivers[] = {"offscreen", "dummy", "x11"};
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        shell_result result =
            shell_run("env -u DISPLAY -u WAYLAND_DISPLAY SDL_VIDEODRIVER=%s semsim "
                      "view example:chain --at 3 --kernel zephyr",
                      drivers[i]);
        assert_status(result, 2);
        assert_contains(result.err, "no display");
        assert_contains(result.err, "semsim render example:chain --kernel zephyr -o timeline.png");
        ck_assert_str_eq(result.out, "");
    }
}
END_TEST

START_TEST(bad_arguments_are_refused_before_a_window_opens)
{
    const char *const cases[][2] = {
        {"missing.json", "missing.json"},
        {"example:chain --at soon", "--at"},
        {"example:chain --size 1024", "such as 1024x768"},
        {"example:chain --size 10x10", "such as 1024x768"},
        {"example:chain --from 5 --to 2", "--to"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell_result result = shell_run("SDL_VIDEODRIVER=dummy semsim view %s", cases[i][0]);
        assert_status(result, 2);
        assert_contains(result.err, cases[i][1]);
        assert_lacks(result.err, "no display");
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("input");
    TCase *tests = suite_case(suite, "input");
    tcase_add_test(tests, a_letter_acts_once_and_caps_lock_is_not_shift);
    tcase_add_test(tests, keys_work_on_other_keyboards);
    tcase_add_test(tests, the_brackets_of_chinese_input_step_within_a_lane);
    tcase_add_test(tests, ctrl_and_plus_enlarges_the_text_and_does_not_zoom);
    tcase_add_test(tests, the_pointer_is_scaled_from_points_to_pixels);
    tcase_add_test(tests, files_dropped_together_are_stacked);
    tcase_add_test(tests, with_no_display_it_points_to_render);
    tcase_add_test(tests, bad_arguments_are_refused_before_a_window_opens);
    tcase_add_loop_test(tests, a_key_of_another_layout_does_what_the_list_says, 0,
                        COUNT_OF(foreign_keys));
    tcase_add_test(tests, holding_the_question_mark_keeps_the_list_open);
    return suite;
}
