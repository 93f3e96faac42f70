#include "tests/harness/property.h"
#include "tests/harness/suite.h"
#include "tests/viz/driven.h"
#include "viz/layout/worksheet.h"
#include "viz/model/listing_code.h"

#include <stdio.h>
#include <unistd.h>

static const char *side_words(viewer *self)
{
    return driven_words(self, self->frame.regions.side);
}

// The steps beside the marks, from the top, with a * before that of the running task.
static const char *marked_steps(const viewer *self)
{
    static char found[256];
    size_t length = 0;
    const shapes *panels = &self->frame.panels;
    found[0] = 0;
    for (size_t i = 0; i + 1 < panels->list.count; i++) {
        const shape *mark = &panels->list.items[i];
        if (mark->kind == SHAPE_SYMBOL &&
            box_contains(self->frame.regions.side, mark->at.x, mark->at.y))
            length += (size_t)snprintf(found + length, sizeof found - length, "%s%s; ",
                                       mark->variant == SYMBOL_DOT ? "*" : "",
                                       shapes_chars(panels, mark + 1));
    }
    return found;
}

START_TEST(hidden_shows_the_programs_and_not_the_future)
{
    viewer *self = driven_open("%s --hidden --at 5", driven_classic("binary", 8));
    ck_assert(self->view.hides_after_cursor);
    assert_contains(side_words(self), "priority 3, from 2 ms, deadline 10 ms work 1 ms take bus");
    ck_assert_str_eq(marked_steps(self), "take bus; *work 8 ms; work 4 ms; ");
    driven_do(self, "key End");
    ck_assert_str_eq(marked_steps(self), "");
    viewer_free(self);
}
END_TEST

START_TEST(the_mark_follows_work_and_branches_that_make_no_event)
{
    static const char *const expected[] = {"*work 1 ms; ", "*work 2 ms; ", "*work 2 ms; ",
                                           "*work 3 ms; "};
    const char *path =
        scratch_json("a.json", "{'semaphores': [{'name': 's', 'kind': 'binary'}], 'tasks': "
                               "[{'name': 'a', 'priority': 1, 'steps': ["
                               "{'work': 1}, {'work': 2}, {'take': 's', 'timeout': 0, 'then': "
                               "[{'work': 9}], 'else': [{'work': 3}]}]}]}");
    viewer *self = driven_open("%s --hidden --at %d.5", path, _i);
    ck_assert_str_eq(marked_steps(self), expected[_i]);
    assert_contains(side_words(self),
                    "take s, timeout 0 ms, then: work 9 ms if that fails: work 3 ms");
    viewer_free(self);
}
END_TEST

START_TEST(a_c_task_is_shown_the_functions_in_which_it_calls_the_kernel)
{
    static const char code[] = "#define OPEN {\n"
                               "int other(void) { return '}'; }\n"
                               "void task(void)\n"
                               "{\n"
                               "\tputs(\"}\"); /* }\n"
                               "\t*/\n"
                               "\n"
                               "\ttake(); // }\n"
                               "}\n"
                               "int main(void) {}\n";
    word_list files = {0};
    word_list_add(&files, "%s", scratch_write("app.c", code, sizeof code - 1));
    declarations decls = {0};
    ARRAY_PUSH(decls.steps, "app.c:8");
    ARRAY_PUSH(decls.steps, "app.c:99"); // the file has been cut since
    timeline line = {.decls = &decls};
    step_trails_add(&line.steps, 0, (step_visit){.step = 0});
    step_trails_add(&line.steps, 0, (step_visit){.step = 1});
    listing made = {0};
    ARRAY_RESIZE(made.actors, 2);
    listing_code_fill(&made, &files, &line);
    const listing_lines *lines = &made.actors.items[0];
    ck_assert_uint_eq(lines->count, 6);
    ck_assert_str_eq(lines->items[0].words, "void task(void)");
    ck_assert(lines->items[4].number == 8 && lines->items[4].step == 0);
    ck_assert_uint_eq(made.actors.items[1].count, 0);
    listing_free(&made);
    step_trails_free(&line.steps);
    declarations_free(&decls);
    word_list_free(&files);
}
END_TEST

static const char as_mutex[] =
    "control's response: 14 ms to 6 ms, no longer late; radio's response: 8 ms to 12 ms.";

START_TEST(a_change_is_stacked_told_and_undone)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    driven_do(self, "key Down Down Down Down 2 Right");
    ck_assert_str_eq(text_chars(&self->notice), "No task's worst response changes.");
    driven_do(self, "key Right");
    ck_assert_str_eq(text_chars(&self->notice), as_mutex);
    ck_assert_uint_eq(self->files.shown->runs.count, 2);
    assert_contains(viewer_run(self)->kernel, "What if bus's kind is mutex");
    driven_do(self, "key k");
    assert_contains(viewer_run(self)->kernel, "What if bus's kind is mutex; FreeRTOS");
    driven_do(self, "key h ctrl+z");
    ck_assert_str_eq(text_chars(&self->notice), "The outcome is hidden. H shows it.");
    driven_do(self, "key ctrl+z");
    ck_assert_uint_eq(self->files.shown->runs.count, 1);
    driven_do(self, "key ctrl+z");
    assert_contains(text_chars(&self->notice), "no change to undo");
    viewer_free(self);
}
END_TEST

START_TEST(reloading_an_edited_file_gives_the_same_line)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    driven_classic("mutex", 8);
    driven_do(self, "key r");
    assert_contains(text_chars(&self->notice), as_mutex);
    viewer_free(self);
}
END_TEST

START_TEST(a_change_is_saved_as_a_new_file_that_runs_alike)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    char top[4096];
    ck_assert_ptr_nonnull(getcwd(top, sizeof top));
    scratch_write("classic-1.json", "mine", 4);
    ck_assert_int_eq(chdir(scratch_path(".")), 0);
    driven_do(self, "key 2 Return");
    assert_contains(text_chars(&self->notice), "no change to save");
    driven_do(self, "key Down Down Right Return");
    ck_assert_int_eq(chdir(top), 0);
    ck_assert_str_eq(scratch_read(scratch_path("classic-1.json"), NULL), "mine");
    viewer *saved = driven_open("%s", scratch_path("classic-2.json"));
    ck_assert_int_eq(viewer_line(saved)->end_ns, MS(18));
    ck_assert_int_eq(viewer_line(self)->end_ns, MS(18));
    viewer_free(saved);
    viewer_free(self);
}
END_TEST

START_TEST(a_change_that_the_kernel_refuses_is_not_made)
{
    viewer *self = driven_open(
        "%s",
        scratch_json("a.json",
                     "{'kernel': 'freertos', 'tasks': [{'name': 'a', 'priority': 0, 'work': 1}]}"));
    driven_do(self, "key 2 Left");
    assert_contains(text_chars(&self->notice), "That cannot be: ");
    driven_do(self, "key Down Left");
    assert_contains(text_chars(&self->notice), "never below 0");
    ck_assert_uint_eq(self->files.request.changes.count, 0);
    viewer_free(self);
}
END_TEST

START_TEST(one_priority_of_a_ranked_set_can_be_changed)
{
    viewer *self = driven_open("example:rate-monotonic");
    driven_do(self, "key 2 shift+Left");
    ck_assert(viewer_run(self)->is_changed);
    assert_contains(text_chars(&self->notice), "'s response: ");
    viewer_free(self);
}
END_TEST

// Kinds and priorities are left out, since a kernel may refuse them.
static void changes_only_what_is_asked(const trial *tried)
{
    diagnostics problems = {0};
    scenario *plan = scenario_load(tried->json.chars, tried->json.length, "a", NULL, &problems);
    setting_list wanted = settings_of(plan);
    for (size_t i = 0; i < wanted.count; i += 2)
        if (wanted.items[i].kind == SETTING_START || wanted.items[i].kind == SETTING_WORK)
            wanted.items[i].value += (int64_t)(i + 1) * plan->tick_ns;
    text file = {0}, summary = {0};
    changes_write(plan, &wanted, &file, &summary);
    scenario *changed = scenario_load(file.chars, file.length, "b", NULL, &problems);
    PROPERTY(tried, 0, changed != NULL);
    setting_list got = settings_of(changed);
    PROPERTY(tried, 0, got.count == wanted.count);
    for (size_t i = 0; i < got.count; i++)
        PROPERTY(tried, 0, got.items[i].value == wanted.items[i].value);
    settings_free(&got);
    settings_free(&wanted);
    scenario_free(changed);
    scenario_free(plan);
    text_free(&file);
    text_free(&summary);
    diagnostics_free(&problems);
}

START_TEST(a_changed_file_has_the_values_asked_for)
{
    property_try(generate_variant(_i), 20, changes_only_what_is_asked);
}
END_TEST

static size_t count_symbols(const shapes *list, symbol which)
{
    size_t count = 0;
    for (size_t i = 0; i < list->list.count; i++)
        count +=
            list->list.items[i].kind == SHAPE_SYMBOL && list->list.items[i].variant == (int)which;
    return count;
}

static const shape *find_text(const shapes *list, const char *part)
{
    for (size_t i = 0; i < list->list.count; i++)
        if (list->list.items[i].kind == SHAPE_TEXT &&
            strstr(shapes_chars(list, &list->list.items[i]), part))
            return &list->list.items[i];
    return NULL;
}

static shapes worksheet_of(const char *path, bool has_answers)
{
    drawn run = drawn_file(path);
    run.view.area.width = WORKSHEET_WIDTH;
    shapes page = {0};
    diagnostics problems = {0};
    box size = worksheet_build(&page, run.shown, &run.view, (worksheet_wishes){has_answers, true},
                               run.letters, &problems);
    ck_assert_uint_eq(problems.list.count, 0);
    ck_assert_int_eq(size.height, 1122);
    drawn_free(&run);
    return page;
}

// The key has one of each symbol.
START_TEST(the_answers_fill_in_the_same_page)
{
    shapes blank = worksheet_of(driven_classic("binary", 8), false);
    shapes filled = worksheet_of(driven_classic("binary", 8), true);
    ck_assert(!find_text(&blank, "14 ms") && !find_text(&blank, "17 ms") &&
              !find_text(&blank, "Spoiler"));
    ck_assert(find_text(&blank, "work 4 ms") && find_text(&filled, "14 ms"));
    ck_assert_uint_eq(count_symbols(&blank, SYMBOL_UP), 1 + 3);
    ck_assert_uint_eq(count_symbols(&blank, SYMBOL_CROSS), 1);
    ck_assert_uint_eq(count_symbols(&filled, SYMBOL_CROSS), 1 + 1);
    ck_assert_int_eq(find_text(&blank, "sleeping")->at.y, find_text(&filled, "sleeping")->at.y);
    shapes_free(&blank);
    shapes_free(&filled);
}
END_TEST

START_TEST(a_release_by_a_signal_is_left_to_the_student)
{
    shapes blank = worksheet_of("example:burst", false),
           filled = worksheet_of("example:burst", true);
    ck_assert_uint_eq(count_symbols(&blank, SYMBOL_UP), 1 + 4 + 1);
    ck_assert_uint_eq(count_symbols(&filled, SYMBOL_UP), 1 + 4 + 1 + 2);
    shapes_free(&blank);
    shapes_free(&filled);
}
END_TEST

START_TEST(a_long_run_is_cut_to_what_exact_cells_can_hold)
{
    shapes filled = worksheet_of("example:response-time", true);
    ck_assert(find_text(&filled, "from 0 ms to 160 ms") && find_text(&filled, "20 ms"));
    shapes_free(&filled);
}
END_TEST

START_TEST(a_worksheet_is_about_one_run_and_warns_of_coarse_cells)
{
    shell_result result =
        shell_run("semsim render example:chain --answers --protocols all -o $T/a.svg");
    assert_status(result, 2);
    assert_contains(result.err, "has no --protocols");
    result = shell_run("semsim render example:response-time --to 420ms --worksheet -o $T/a.svg");
    assert_status(result, 0);
    assert_contains(result.err, "between its lines");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("teaching");
    TCase *tests = suite_case(suite, "teaching");
    tcase_add_test(tests, hidden_shows_the_programs_and_not_the_future);
    tcase_add_loop_test(tests, the_mark_follows_work_and_branches_that_make_no_event, 0, 4);
    tcase_add_test(tests, a_c_task_is_shown_the_functions_in_which_it_calls_the_kernel);
    tcase_add_test(tests, a_change_is_stacked_told_and_undone);
    tcase_add_test(tests, reloading_an_edited_file_gives_the_same_line);
    tcase_add_test(tests, a_change_is_saved_as_a_new_file_that_runs_alike);
    tcase_add_test(tests, a_change_that_the_kernel_refuses_is_not_made);
    tcase_add_test(tests, one_priority_of_a_ranked_set_can_be_changed);
    tcase_add_loop_test(tests, a_changed_file_has_the_values_asked_for, 0, GENERATE_VARIANTS);
    tcase_add_test(tests, the_answers_fill_in_the_same_page);
    tcase_add_test(tests, a_release_by_a_signal_is_left_to_the_student);
    tcase_add_test(tests, a_worksheet_is_about_one_run_and_warns_of_coarse_cells);
    tcase_add_test(tests, a_long_run_is_cut_to_what_exact_cells_can_hold);
    return suite;
}
