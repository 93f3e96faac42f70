#include "sim/trace/words.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"
#include "tests/viz/drawn.h"
#include "viz/draw/vector.h"

#include <stdlib.h>

#define RENDER "env -u DISPLAY -u WAYLAND_DISPLAY semsim render "

static void render(const char *arguments)
{
    shell_result result = shell_run(RENDER "%s", arguments);
    assert_status(result, 0);
    ck_assert_str_eq(result.err, "");
}

static cairo_surface_t *read_png(const char *name)
{
    cairo_surface_t *image = cairo_image_surface_create_from_png(scratch_path(name));
    ck_assert_int_eq(cairo_surface_status(image), CAIRO_STATUS_SUCCESS);
    return image;
}

static colour pixel_at(cairo_surface_t *image, int x, int y)
{
    uint32_t pixel = 0;
    memcpy(&pixel,
           cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image) + x * 4,
           sizeof pixel);
    return pixel & 0xffffff;
}

// SVG and PDF get the same calls as `direct` does here.
START_TEST(the_png_is_the_picture_that_cairo_draws)
{
    render("tests/viz/scenarios/everything.json -o $T/a.png");
    cairo_surface_t *saved = read_png("a.png");
    drawn run = drawn_file("tests/viz/scenarios/everything.json");
    box area = run.picture.view.area;
    ck_assert_int_eq(cairo_image_surface_get_height(saved), area.height);
    cairo_surface_t *direct =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, area.width, area.height);
    cairo_t *onto = cairo_create(direct);
    for (size_t i = 0; i < run.picture.drawn.list.count; i++)
        vector_draw(onto, &run.picture.drawn, &run.picture.drawn.list.items[i], run.letters);
    cairo_destroy(onto);
    cairo_surface_flush(direct);
    int unlike = 0;
    for (int y = 0; y < area.height; y++)
        for (int x = 0; x < area.width; x++)
            unlike += abs((int)(pixel_at(saved, x, y) >> 8 & 0xff) -
                          (int)(pixel_at(direct, x, y) >> 8 & 0xff)) > 24;
    ck_assert_int_lt(unlike, 100);
    cairo_surface_destroy(saved);
    cairo_surface_destroy(direct);
    drawn_free(&run);
}
END_TEST

START_TEST(size_scale_and_theme_are_honoured)
{
    render("example:inversion -o $T/a.PNG --scale 1.5 --theme dark");
    render("example:inversion -o $T/b.png --width 1024 --height 768");
    cairo_surface_t *large = read_png("a.PNG");
    cairo_surface_t *fitted = read_png("b.png");
    ck_assert_int_eq(cairo_image_surface_get_width(large), 1800);
    ck_assert_uint_eq(pixel_at(large, 0, 0), theme_find("dark")->paper);
    ck_assert_int_eq(cairo_image_surface_get_width(fitted), 1024);
    ck_assert_int_eq(cairo_image_surface_get_height(fitted), 768);
    ck_assert_uint_eq(pixel_at(fitted, 1023, 767), theme_find("light")->paper);
    cairo_surface_destroy(large);
    cairo_surface_destroy(fitted);
}
END_TEST

static const char *const formats[][2] = {{"png", "\x89PNG"}, {"svg", "<?xml"}, {"pdf", "%PDF"}};

START_TEST(a_trace_gives_the_same_file_as_its_scenario_in_any_locale)
{
    const char *format = formats[_i][0];
    // Cairo 1.16 leaks when it embeds a Chinese font in a PDF.
    if (strcmp(format, "pdf") == 0)
        setenv("LSAN_OPTIONS", "detect_leaks=0", 1);
    shell_result result = shell_run(
        "S=tests/viz/scenarios/names.json; " RENDER "$S -o $T/a.%s && semsim run $S --trace - | "
        "LC_ALL=C.UTF-8 LANGUAGE=ja " RENDER "- --format %s -o - >$T/b && cmp $T/a.%s $T/b",
        format, format, format);
    assert_status(result, 0);
    const char *saved = scratch_read(scratch_path("b"), NULL);
    ck_assert(strncmp(saved, formats[_i][1], strlen(formats[_i][1])) == 0);
}
END_TEST

START_TEST(a_trace_with_no_jobs_or_deadlocks_gives_the_same_picture)
{
    static const char *const examples[] = {"inversion", "deadlock"};
    shell_result result = shell_run(
        "semsim run example:%s --trace $T/t.jsonl >/dev/null && " RENDER
        "$T/t.jsonl -o $T/full.svg && sed -i -E "
        "'/\"event\":\"(release|complete|withdraw|miss|deadlock)\"/d' $T/t.jsonl && " RENDER
        "$T/t.jsonl -o $T/bare.svg && cmp $T/full.svg $T/bare.svg",
        examples[_i]);
    assert_status(result, 0);
    assert_lacks(scratch_read(scratch_path("t.jsonl"), NULL), "\"job\"");
}
END_TEST

START_TEST(a_scenario_from_a_pipe_is_read_once_for_all_its_runs)
{
    render("example:chain --kernels all -o $T/a.svg");
    assert_status(shell_run("cat scenarios/lessons/*-chain.json | " RENDER
                            "/dev/stdin --kernels all -o $T/b.svg && cmp $T/a.svg $T/b.svg"),
                  0);
}
END_TEST

START_TEST(a_letter_that_no_font_has_gets_a_warning)
{
    scratch_json("a.json",
                 "{'tasks': [{'name': '\\u0378', 'priority': 1, 'steps': [{'work': 1}]}]}");
    shell_result result = shell_run(RENDER "$T/a.json -o $T/a.png");
    assert_status(result, 0);
    assert_contains(result.err, "no installed font");
}
END_TEST

START_TEST(with_no_fonts_it_asks_for_a_plain_one)
{
    scratch_json("fonts.conf", "<fontconfig></fontconfig>");
    shell_result result =
        shell_run("FONTCONFIG_FILE=$T/fonts.conf " RENDER "example:chain -o $T/a.png");
    assert_contains(result.err, "no font is installed");
    ck_assert_ptr_null(strstr(result.err, "Chinese"));
}
END_TEST

START_TEST(a_noncharacter_in_a_name_does_not_spoil_a_pdf)
{
    scratch_json("a.json", "{'tasks': [{'name': 'a\\ufffe\\ufdd0', 'priority': 1, 'work': 1}]}");
    render("$T/a.json -o $T/a.pdf");
}
END_TEST

START_TEST(a_range_is_in_ticks_or_has_a_unit)
{
    render("example:chain --from 1 --to 6 -o $T/a.svg");
    render("example:chain --from 1000us --to '6 ms' -o $T/b.svg");
    render("example:chain -o $T/c.svg");
    assert_status(shell_run("cmp $T/a.svg $T/b.svg && ! cmp $T/a.svg $T/c.svg"), 0);
}
END_TEST

static const char *const mistakes[][2] = {
    {"example:inversion -o $T/old.gif", "end it in .png, .svg or .pdf"},
    {"example:inversion -o $T/old.png --format pdf", "but --format is pdf"},
    {"example:inversion -o $T/old.png --scale 1,5", "--scale must be a number"},
    {"example:inversion -o $T/old.png --width 10", "--width must be"},
    {"example:inversion -o $T/old.png --from 5 --to 2", "must be later than --from"},
    {"example:inversion -o $T/old.png --from 1s", "the run ends at 17 ms"},
    {"example:inversion -o $T/old.png --to soon", "--to \"soon\""},
    {"example:inversion -o $T/old.png --theme pink", "dark"},
    {"example:inversion --protocols all -o $T/old.png --height 300", "do not fit"},
    {"example:inversion -o $T/old.png --width 32000 --height 32000", "too large for a PNG"},
    {"example:inversion $T/absent.json -o $T/old.png", "absent.json"},
    {"$T/old.png -o $T/old.png", "would replace it"},
    {"example:inversion -o $T/no/folder.png", "folder.png"},
    {"example:inversion -o /dev/full --format svg", "No space left"},
};

START_TEST(a_mistake_is_named_and_leaves_the_old_file_alone)
{
    scratch_write("old.png", "old", 3);
    shell_result result = shell_run(RENDER "%s", mistakes[_i][0]);
    assert_status(result, 2);
    assert_contains(result.err, mistakes[_i][1]);
    ck_assert_str_eq(scratch_read(scratch_path("old.png"), NULL), "old");
    assert_lacks(shell_run("ls -A $T | grep -v '^old.png$'").out, "png");
}
END_TEST

START_TEST(a_run_too_long_to_hold_is_cut_with_a_warning)
{
    shell_result result = shell_run(RENDER "tests/bench/ping-pong.json -o $T/a.png");
    assert_status(result, 0);
    assert_contains(result.err, "too long to hold in memory");
    render("tests/bench/ping-pong.json --from 900ms --to 900.01ms -o $T/b.png");
}
END_TEST

START_TEST(the_traces_that_the_fuzzer_found_are_drawn_or_refused)
{
    shell_result result = shell_run("for file in tests/fuzz/found/trace/*; do " RENDER
                                    "$file -o $T/a.svg || [ $? = 2 ] || exit 1; done");
    assert_status(result, 0);
    assert_lacks(result.err, "runtime error");
    assert_contains(scratch_read(scratch_path("a.svg"), NULL), "<svg");
}
END_TEST

START_TEST(every_kind_of_object_has_its_lane)
{
    text trace = {0};
    text_add(&trace, "{'format':'semsim-trace','version':1,'kernel':'zephyr','tick':1000000}\n"
                     "{'t':0,'event':'create','type':'task','name':'a','priority':1}\n");
    for (int kind = OBJECT_QUEUE; kind < OBJECT_KIND_COUNT; kind++)
        text_printf(&trace,
                    "{'t':0,'event':'create','type':'semaphore','name':'o%d','kind':'%s',"
                    "'initial':0,'limit':1}\n",
                    kind - OBJECT_QUEUE, object_kind_words[kind]);
    text_add(
        &trace,
        "{'t':0,'event':'wake','task':'a','reason':'start'}\n"
        "{'t':0,'event':'run','actor':'a'}\n"
        "{'t':1000,'event':'use','actor':'a','op':'send','object':'o0','result':'ok','count':1}\n"
        "{'t':2000,'event':'block','task':'a','object':'o0','for':'room','position':0}\n"
        "{'t':2000,'event':'run','actor':null}\n"
        "{'t':9000,'event':'end','reason':'duration'}\n");
    for (char *quote = trace.chars; (quote = strchr(quote, '\''));)
        *quote = '"';
    scratch_write("t.jsonl", trace.chars, trace.length);
    text_free(&trace);
    render("$T/t.jsonl -o $T/a.png");
    drawn run = drawn_file(scratch_path("t.jsonl"));
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "condition variable"));
    ck_assert_ptr_nonnull(drawn_text(&run, "a", "waits for room in queue o0"));
    ck_assert_uint_eq(drawn_track(&run, "a", TRACK_GIVE)->spans.count, 1);
    drawn_free(&run);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("render");
    TCase *tests = suite_case(suite, "render");
    tcase_add_test(tests, the_png_is_the_picture_that_cairo_draws);
    tcase_add_test(tests, size_scale_and_theme_are_honoured);
    tcase_add_loop_test(tests, a_trace_gives_the_same_file_as_its_scenario_in_any_locale, 0,
                        COUNT_OF(formats));
    tcase_add_loop_test(tests, a_trace_with_no_jobs_or_deadlocks_gives_the_same_picture, 0, 2);
    tcase_add_test(tests, a_scenario_from_a_pipe_is_read_once_for_all_its_runs);
    tcase_add_test(tests, a_letter_that_no_font_has_gets_a_warning);
    tcase_add_test(tests, with_no_fonts_it_asks_for_a_plain_one);
    tcase_add_test(tests, a_noncharacter_in_a_name_does_not_spoil_a_pdf);
    tcase_add_test(tests, a_range_is_in_ticks_or_has_a_unit);
    tcase_add_loop_test(tests, a_mistake_is_named_and_leaves_the_old_file_alone, 0,
                        COUNT_OF(mistakes));
    tcase_add_test(tests, a_run_too_long_to_hold_is_cut_with_a_warning);
    tcase_add_test(tests, the_traces_that_the_fuzzer_found_are_drawn_or_refused);
    tcase_add_test(tests, every_kind_of_object_has_its_lane);
    return suite;
}
