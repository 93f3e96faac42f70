#include "tests/harness/suite.h"
#include "tests/viz/driven.h"
#include "viz/window/frame.h"
#include "viz/window/trials.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

// A change is taken up once it has lasted from one look to the next.
static void watch(viewer *self)
{
    viewer_tick(self, 0);
    viewer_tick(self, 0);
    frame_update(self);
}

static void drop(viewer *self, const char *path)
{
    trials_open(self, &path, 1);
    frame_update(self);
}

START_TEST(k_goes_round_the_kernels_and_keeps_the_view)
{
    viewer *self =
        driven_open("%s --from 2 --to 9 --at 5 --duration 15", driven_classic("mutex", 8));
    driven_do(self, "key Down Down");
    for (size_t i = 1; i <= KERNEL_COUNT; i++) {
        driven_do(self, "key k");
        ck_assert_ptr_eq(viewer_line(self)->decls->kernel, kernel_traits_at(i % KERNEL_COUNT));
        ck_assert_int_eq(self->view.from_ns, MS(2));
        ck_assert_int_eq(self->view.to_ns, MS(9));
        ck_assert_int_eq(self->view.cursor_ns, MS(5));
        ck_assert_int_eq(self->files.shown->end_ns, MS(15));
        ck_assert_str_eq(driven_selection(self), "radio");
    }
    driven_do(self, "key shift+k");
    assert_contains(driven_words(self, self->frame.regions.toolbar), "RT-Thread");
    driven_do(self, "key BackSpace");
    ck_assert_ptr_eq(viewer_line(self)->decls->kernel, kernel_traits_at(KERNEL_TEXTBOOK));
    viewer_free(self);
}
END_TEST

START_TEST(p_goes_round_the_protocols_and_says_what_changed)
{
    viewer *self = driven_open("%s", driven_classic("mutex", 8));
    box events = self->frame.regions.events;
    driven_do(self, "key shift+p");
    ck_assert_int_eq(viewer_line(self)->decls->protocol, PROTOCOL_NONE);
    assert_contains(text_chars(&self->notice), "At 3 ms");
    for (int i = 1; i < PROTOCOL_COUNT; i++) {
        driven_do(self, "key p");
        ck_assert_int_eq(viewer_line(self)->decls->protocol, i);
        ck_assert_int_eq(self->frame.regions.events.x, events.x);
    }
    driven_do(self, "key k p");
    ck_assert_ptr_eq(viewer_line(self)->decls->kernel, kernel_traits_at(KERNEL_TEXTBOOK));
    viewer_free(self);
}
END_TEST

START_TEST(p_says_when_there_is_no_mutex)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    driven_do(self, "key p");
    assert_contains(driven_all_words(self), "this scenario has none");
    viewer_free(self);
}
END_TEST

START_TEST(a_trace_opens_but_keeps_its_kernel)
{
    assert_status(shell_run("semsim run %s --trace $T/a.jsonl", driven_classic("binary", 8)), 0);
    viewer *self = driven_open("%s --at 5", scratch_path("a.jsonl"));
    assert_contains(driven_all_words(self), "Running radio (2)");
    driven_do(self, "key k");
    assert_contains(driven_all_words(self), "A trace has already been run.");
    ck_assert_uint_eq(self->files.errors.length, 0);
    viewer_free(self);
}
END_TEST

START_TEST(c_stacks_and_x_finds_where_the_runs_part)
{
    viewer *self = driven_open("%s", driven_classic("mutex", 8));
    driven_do(self, "key shift+c");
    ck_assert_uint_eq(self->files.shown->runs.count, PROTOCOL_COUNT);
    ck_assert_int_eq(viewer_line(self)->decls->protocol, PROTOCOL_INHERIT);
    driven_do(self, "key x");
    assert_contains(driven_words(self, self->frame.regions.caption), "inherit it rises to 3");
    driven_do(self, "key shift+Tab");
    ck_assert_int_eq(self->view.cursor_run, 0);
    ck_assert_int_eq(self->view.cursor_ns, MS(3));
    assert_contains(driven_all_words(self), "Run 1: textbook kernel, protocol none");
    driven_do(self, "key c");
    ck_assert_uint_eq(self->files.shown->runs.count, KERNEL_COUNT);
    driven_do(self, "key shift+Tab c");
    ck_assert_uint_eq(self->files.shown->runs.count, 1);
    viewer_free(self);
}
END_TEST

START_TEST(saving_the_file_reloads_it_and_keeps_the_view)
{
    viewer *self = driven_open("%s --from 1 --to 6 --at 3", driven_classic("binary", 8));
    driven_do(self, "key Left Down t");
    int32_t cursor = self->view.cursor_event;
    driven_classic("binary", 30);
    viewer_tick(self, 0);
    ck_assert_int_eq(self->files.shown->end_ns, MS(17));
    watch(self);
    ck_assert_int_eq(self->files.shown->end_ns, MS(39));
    ck_assert_int_eq(self->view.from_ns, MS(1));
    ck_assert_int_eq(self->view.to_ns, MS(6));
    ck_assert_int_eq(self->view.cursor_event, cursor);
    ck_assert_str_eq(driven_selection(self), "control");
    ck_assert_str_eq(self->view.colours->name, "dark");
    uint64_t frames = self->frame.number;
    watch(self);
    ck_assert_uint_eq(self->frame.number, frames);
    viewer_free(self);
}
END_TEST

START_TEST(saving_a_header_builds_the_program_again)
{
    static const char program[] = "#include <zephyr/kernel.h>\n#include \"words.h\"\n"
                                  "int main(void) { printk(WORDS); k_msleep(1); return 0; }\n";
    static const char before[] = "#define WORDS \"early\"", after[] = "#define WORDS \"later\"";
    setenv("XDG_CACHE_HOME", scratch_path("cache"), 1);
    ck_assert_ptr_nonnull(freopen("/dev/null", "w", stdout));
    scratch_write("words.h", before, strlen(before));
    viewer *self = driven_open("%s", scratch_write("app.c", program, strlen(program)));
    ck_assert(viewer_line(self)->kinds >> TRACK_NOTE & 1);
    ck_assert_str_eq(viewer_line(self)->decls->texts.items[0], "early");
    scratch_write("words.h", after, strlen(after));
    watch(self);
    ck_assert_str_eq(viewer_line(self)->decls->texts.items[0], "later");
    viewer_free(self);
}
END_TEST

START_TEST(a_view_of_the_whole_run_stays_whole)
{
    const char *path = driven_classic("binary", 8);
    ck_assert_int_eq(symlink(path, scratch_path("link.json")), 0);
    viewer *self = driven_open("%s --at 16", scratch_path("link.json"));
    driven_do(self, "key Down");
    const char *other = scratch_json(
        "new.json", "{'tasks': [{'name': 'only', 'priority': 1, 'steps': [{'work': 3}]}]}");
    ck_assert_int_eq(rename(other, path), 0);
    watch(self);
    ck_assert_int_eq(self->view.to_ns, MS(3));
    ck_assert_int_eq(self->view.cursor_ns, MS(3));
    ck_assert_str_eq(driven_selection(self), "");
    driven_classic("binary", 8);
    watch(self);
    ck_assert_int_eq(self->view.to_ns, MS(17));
    viewer_free(self);
}
END_TEST

START_TEST(a_broken_file_shows_its_error_over_the_last_good_picture)
{
    const char *path = driven_classic("binary", 8);
    viewer *self = driven_open("%s", path);
    scratch_json("classic.json", "{\n  'taks': []}");
    watch(self);
    assert_contains(driven_all_words(self), "classic.json:2:3: unknown key \"taks\"");
    driven_do(self, "key n");
    assert_contains(driven_all_words(self), "last good picture");
    assert_contains(driven_all_words(self), "Direct blocking");
    ck_assert_int_eq(unlink(path), 0);
    watch(self);
    assert_contains(driven_all_words(self), "No such file");
    driven_classic("binary", 2);
    watch(self);
    assert_lacks(driven_all_words(self), "last good picture");
    ck_assert_int_eq(self->view.to_ns, MS(11));
    viewer_free(self);
}
END_TEST

START_TEST(a_dropped_file_opens_as_written_and_is_watched)
{
    viewer *self = driven_open("example:chain --kernel zephyr --at 3");
    drop(self, driven_classic("binary", 8));
    ck_assert_str_eq(viewer_run(self)->title, "Classic");
    ck_assert_ptr_eq(viewer_line(self)->decls->kernel, kernel_traits_at(KERNEL_TEXTBOOK));
    ck_assert_int_eq(self->view.cursor_ns, 0);
    driven_classic("binary", 30);
    watch(self);
    ck_assert_int_eq(self->view.to_ns, MS(39));
    viewer_free(self);
}
END_TEST

START_TEST(escape_after_a_bad_drop_goes_back_to_the_old_file)
{
    viewer *self = driven_open("%s --kernels all", driven_classic("binary", 8));
    drop(self, scratch_write("photo.png", "\x89PNG\r\n", 6));
    assert_contains(driven_all_words(self), "photo.png");
    driven_do(self, "key Escape");
    assert_lacks(driven_all_words(self), "photo.png");
    driven_classic("binary", 30);
    watch(self);
    ck_assert_int_eq(self->view.to_ns, MS(39));
    ck_assert_uint_eq(self->files.shown->runs.count, KERNEL_COUNT);
    viewer_free(self);
}
END_TEST

START_TEST(a_run_too_long_for_memory_opens_part_by_part)
{
    document_request request = {.most_events = 20000};
    ARRAY_PUSH(request.paths, "tests/viz/scenarios/long.json");
    text messages = {0};
    viewer *self = viewer_open(&request, &messages);
    document_request_free(&request);
    text_free(&messages);
    int64_t cut_ns = self->view.to_ns;
    assert_contains(driven_all_words(self), "of a longer run");
    driven_do(self, "key End");
    assert_contains(driven_all_words(self), "The run goes on.");
    driven_do(self, "key ctrl+Right");
    ck_assert_int_eq(self->view.from_ns, cut_ns);
    driven_do(self, "key ctrl+Left ctrl+Left");
    ck_assert_int_eq(self->view.from_ns, 0);
    trials_go_to(self, MS(37005));
    ck_assert_int_eq(self->view.cursor_ns, MS(37005));
    ck_assert_int_lt(self->files.shown->begin_ns, MS(37000));
    driven_do(self, "key r");
    ck_assert_int_eq(self->view.cursor_ns, MS(37005));
    viewer_free(self);
}
END_TEST

START_TEST(ctrl_s_saves_the_view_and_never_overwrites)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    char top[4096];
    ck_assert_ptr_nonnull(getcwd(top, sizeof top));
    scratch_write("classic-1.png", "mine", 4);
    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    driven_do(self, "key ctrl+s");
    assert_contains(text_chars(&self->notice), "/classic-2.png");
    ck_assert_str_eq(scratch_read("classic-1.png", NULL), "mine");
    ck_assert_mem_eq(scratch_read("classic-2.png", NULL), "\x89PNG", 4);
    driven_do(self, "key ctrl+shift+s");
    assert_contains(scratch_read("classic-1.svg", NULL), "<svg");

    scratch_write("gone/file", "", 0);
    ck_assert(chdir("gone") == 0 && unlink("file") == 0 && rmdir("../gone") == 0);
    driven_do(self, "key ctrl+s");
    assert_contains(text_chars(&self->notice), "Not saved.");
    ck_assert_int_eq(chdir(top), 0);
    viewer_free(self);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("trying");
    TCase *tests = suite_case(suite, "trying");
    tcase_add_test(tests, k_goes_round_the_kernels_and_keeps_the_view);
    tcase_add_test(tests, p_goes_round_the_protocols_and_says_what_changed);
    tcase_add_test(tests, p_says_when_there_is_no_mutex);
    tcase_add_test(tests, a_trace_opens_but_keeps_its_kernel);
    tcase_add_test(tests, c_stacks_and_x_finds_where_the_runs_part);
    tcase_add_test(tests, saving_the_file_reloads_it_and_keeps_the_view);
    tcase_add_test(tests, saving_a_header_builds_the_program_again);
    tcase_add_test(tests, a_view_of_the_whole_run_stays_whole);
    tcase_add_test(tests, a_broken_file_shows_its_error_over_the_last_good_picture);
    tcase_add_test(tests, a_dropped_file_opens_as_written_and_is_watched);
    tcase_add_test(tests, escape_after_a_bad_drop_goes_back_to_the_old_file);
    tcase_add_test(tests, a_run_too_long_for_memory_opens_part_by_part);
    tcase_add_test(tests, ctrl_s_saves_the_view_and_never_overwrites);
    return suite;
}
