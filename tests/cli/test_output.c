// Output files, and text for a terminal.
#include "sim/support/outfile.h"
#include "sim/support/table.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

START_TEST(a_file_appears_only_when_it_is_committed)
{
    diagnostics problems = {0};
    const char *path = scratch_json("a", "old");
    outfile *dropped = outfile_open(path, &problems), *kept = outfile_open(path, &problems);
    ck_assert(outfile_write(dropped, "lost", 4) && outfile_write(kept, "new", 3));
    outfile_discard(dropped);
    ck_assert_str_eq(scratch_read(path, NULL), "old");
    ck_assert(outfile_commit(kept, &problems));
    ck_assert_str_eq(shell_run("cd $T && ls -A && cat a").out, "a\nnew");
}
END_TEST

START_TEST(a_replaced_file_keeps_its_mode_and_the_links_to_it)
{
    diagnostics problems = {0};
    shell_run("cd $T && echo old >a && chmod 640 a && ln -s a link");
    ck_assert(outfile_save(scratch_path("link"), "new", 3, &problems));
    ck_assert_str_eq(shell_run("cd $T && stat -c %%a a && readlink link && cat a").out,
                     "640\na\nnew");
}
END_TEST

START_TEST(a_named_pipe_is_written_and_not_replaced)
{
    shell_result result = shell_run("cd $T && mkfifo p && { semsim export example:inversion "
                                    "--format vcd -o p & cat p; } && test -p p");
    assert_status(result, 0);
    assert_contains(result.out, "$enddefinitions");
}
END_TEST

START_TEST(export_takes_the_format_from_the_ending_and_a_trace_as_input)
{
    shell_run("semsim export " SAMPLE_TRACE " -o $T/a.CSV");
    assert_contains(scratch_read(scratch_path("a.CSV"), NULL), "\r\n9000000,deadlock,right,");
}
END_TEST

START_TEST(width_counts_columns_and_not_bytes)
{
    ck_assert_uint_eq(terminal_width("总线"), 4);
    ck_assert_uint_eq(terminal_width("e\xcc\x81t\xc3\xa9"), 3);
    ck_assert_uint_eq(terminal_width("\x1b"), 6);
    text out = {0};
    terminal_add_fitted(&out, "总线锁", 4);
    terminal_add_fitted(&out, "总", 3);
    ck_assert_str_eq(out.chars, "总~ 总 ");
    text_clear(&out);
    terminal_add_name(&out, "总线总线锁", 6);
    ck_assert_str_eq(out.chars, "总~锁 ");
    text_free(&out);
}
END_TEST

START_TEST(formatted_text_is_whole_at_every_length)
{
    for (int length = 1; length < 1000; length++) {
        text out = {0};
        text_printf(&out, "<%*s", length, "x");
        text_printf(&out, "%s", ">");
        ck_assert_uint_eq(out.length, (size_t)length + 2);
        ck_assert_str_eq(out.chars + length, "x>");
        text_free(&out);
    }
}
END_TEST

START_TEST(wrapping_keeps_a_time_with_its_unit)
{
    text out = {0};
    terminal_add_wrapped(&out, &(terminal){.columns = 20}, "- ", "it has waited 1.25 ms for bus");
    ck_assert_str_eq(out.chars, "- it has waited\n  1.25 ms for bus\n");
    text_free(&out);
}
END_TEST

START_TEST(a_wide_table_is_split_and_repeats_its_first_column)
{
    table grid = {0};
    table_left_column(&grid, "Name");
    table_right_column(&grid, "Response");
    table_right_column(&grid, "Inversion");
    table_add(&grid, "总线");
    table_add(&grid, "%d", 1);
    table_add(&grid, "%d", 22);
    text out = {0};
    table_finish(&grid, &(terminal){.columns = 20}, &out);
    ck_assert_str_eq(out.chars,
                     "Name  Response\n总线         1\n\nName  Inversion\n总线         22\n");
    text_free(&out);
}
END_TEST

static int open_terminal(void)
{
    int screen = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(screen >= 0 && grantpt(screen) == 0 && unlockpt(screen) == 0);
    ioctl(screen, TIOCSWINSZ, &(struct winsize){.ws_row = 24, .ws_col = 50});
    return screen;
}

// What a 50-column terminal gets from `line`, in which $TTY names it.
static const char *seen_on_terminal(const char *line)
{
    static char seen[8192];
    int screen = open_terminal();
    shell_run("cd $T; export TERM=xterm; TTY=%s; %s", ptsname(screen), line);
    size_t length = 0;
    for (ssize_t got; (got = read(screen, seen + length, sizeof seen - 1 - length)) > 0;)
        length += (size_t)got;
    seen[length] = '\0';
    close(screen);
    return seen;
}

START_TEST(colour_and_width_follow_the_terminal)
{
    scratch_json("a.json", sample_inversion);
    assert_contains(seen_on_terminal("semsim run a.json >$TTY"), "\x1b[31m!!!");
    const char *plain = seen_on_terminal("NO_COLOR=1 semsim run a.json >$TTY");
    assert_contains(plain, "\nmedium 2        ################\r\n");
    assert_lacks(plain, "\x1b");
    assert_lacks(shell_run("semsim run $T/a.json").out, "\x1b");
}
END_TEST

START_TEST(a_long_run_shows_progress_on_a_terminal)
{
    int screen = open_terminal();
    shell_run("semsim run %s >/dev/null 2>%s & echo $! >$T/pid",
              scratch_json("a.json", sample_endless), ptsname(screen));
    char seen[200] = "";
    ssize_t got = read(screen, seen, sizeof seen - 1);
    shell_run("kill -INT $(cat $T/pid)");
    ck_assert_int_gt(got, 0);
    assert_contains(seen, "%, at ");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("output");
    TCase *tests = suite_case(suite, "output");
    tcase_add_test(tests, a_file_appears_only_when_it_is_committed);
    tcase_add_test(tests, a_replaced_file_keeps_its_mode_and_the_links_to_it);
    tcase_add_test(tests, a_named_pipe_is_written_and_not_replaced);
    tcase_add_test(tests, export_takes_the_format_from_the_ending_and_a_trace_as_input);
    tcase_add_test(tests, width_counts_columns_and_not_bytes);
    tcase_add_test(tests, formatted_text_is_whole_at_every_length);
    tcase_add_test(tests, wrapping_keeps_a_time_with_its_unit);
    tcase_add_test(tests, a_wide_table_is_split_and_repeats_its_first_column);
    tcase_add_test(tests, colour_and_width_follow_the_terminal);
    tcase_add_test(tests, a_long_run_shows_progress_on_a_terminal);
    return suite;
}
