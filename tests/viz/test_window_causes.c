// From a long run to the cause of its trouble: findings, jobs, lanes, search and plots.
#include "sim/tools/explain/explain.h"
#include "tests/harness/suite.h"
#include "tests/viz/driven.h"
#include "viz/window/camera.h"

#define DRONE "tests/viz/scenarios/drone.json"
#define FORTY "tests/viz/scenarios/forty.json"

static const char *side_words(viewer *self)
{
    return driven_words(self, self->frame.regions.side);
}

// The names of the lanes of the first run, from the top, each with a space after it.
static const char *lanes_on_show(const viewer *self)
{
    static text names;
    const timeline *line = self->files.shown->runs.items[0].line;
    const layout *picture = &self->frame.picture;
    text_clear(&names);
    for (size_t i = 0; i < picture->rows.count && picture->rows.items[i].run == 0; i++)
        text_printf(&names, "%s ",
                    timeline_lane_name(line, &line->lanes.items[picture->rows.items[i].lane]));
    return text_chars(&names);
}

static bool picture_says(const viewer *self, const char *part)
{
    const shapes *all = &self->frame.picture.drawn;
    for (size_t i = 0; i < all->list.count; i++)
        if (all->list.items[i].kind == SHAPE_TEXT &&
            strstr(shapes_chars(all, &all->list.items[i]), part))
            return true;
    return false;
}

START_TEST(two_keys_lead_to_the_true_cause)
{
    viewer *self = driven_open(DRONE " --size 1280x720");
    ck_assert(box_is_empty(self->frame.regions.side));
    driven_do(self, "key o Return");
    assert_contains(side_words(self), "rate_ctrl, job 4864: response 2.093 ms");
    assert_contains(side_words(self), "blocking through a chain 1.394 ms health own work");
    assert_contains(side_words(self), "param_save in turn waited for health");
    assert_contains(driven_words(self, self->frame.regions.caption), "1.394 ms");
    ck_assert_str_eq(lanes_on_show(self),
                     "imu_read rate_ctrl rc_input param_save health params flash ");
    ck_assert_int_eq(self->frame.picture.most_scroll, 0);
    ck_assert_int_lt(self->view.from_ns, MS(9726));
    ck_assert_int_lt(camera_length_ns(self), MS(3));

    driven_point_at_words(self, self->frame.regions.side, "interrupts");
    driven_do(self, "click 1");
    const episode_part *marked = &self->view.episode->parts.items[self->view.episode_part];
    ck_assert_int_eq(marked->kind, CAUSE_INTERRUPT);
    ck_assert_int_eq(self->view.cursor_ns, marked->stretches.spans.items[0].from_ns);
    driven_do(self, "click 1");
    ck_assert_int_eq(self->view.cursor_ns, marked->stretches.spans.items[1].from_ns);

    driven_do(self, "key Escape f y");
    ck_assert_uint_eq(self->frame.picture.rows.count, 29);
    ck_assert(picture_says(self, "rate_ctrl: 5000 jobs, longest 2.093 ms, 1 late"));
    box graph = self->frame.picture.graph;
    driven_do(self, "mousemove %d %d click 1", layout_x_of(&self->frame.picture, MS(9726)) + 3,
              graph.y + 32);
    ck_assert_int_eq(self->view.episode->number, 4863);
    viewer_free(self);
}
END_TEST

static void assert_like_explain(const timeline *line, const explanation *found, int32_t task)
{
    int32_t index = line->actor_lanes.items[task];
    const listed_job *job = episode_worst_job(line, index);
    const job_account *account = &found->jobs.items[task];
    ck_assert_int_eq(job != NULL, account->job.number != NONE);
    if (!job)
        return;
    job_episode episode = {0};
    episode_build(&episode, line, 0, index, job);
    int64_t total_ns = 0;
    for (size_t i = 0; i < episode.parts.count; i++) {
        const episode_part *part = &episode.parts.items[i];
        ck_assert_int_eq(part->total_ns, account->parts_ns[part->kind]);
        ck_assert_int_eq(track_covered_ns(&part->stretches, 0, line->end_ns), part->total_ns);
        total_ns += part->total_ns;
    }
    ck_assert_int_eq(total_ns, account->job.response_ns);
    text story = {0};
    explain_story(found, task, &story);
    if (story.length)
        ck_assert_str_eq(text_chars(&episode.story), story.chars);
    text_free(&story);
    episode_free(&episode);
}

START_TEST(every_worst_job_is_told_as_explain_tells_it)
{
    static const char *const files[] = {
        "example:inversion", "example:chain", "example:deadlock",
        "example:burst",     FORTY,           "tests/viz/scenarios/everything.json"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        drawn run = drawn_file(files[i]);
        const timeline *line = run.shown->runs.items[0].line;
        explanation found;
        explain_start(&found, line->figures);
        event_sink sink = explain_sink(&found);
        for (size_t j = 0; j < line->events.count; j++)
            sink.receive(sink.context, line->decls, &line->events.items[j]);
        for (int32_t task = 0; (size_t)task < line->actor_lanes.count; task++)
            assert_like_explain(line, &found, task);
        explain_free(&found);
        drawn_free(&run);
    }
}
END_TEST

START_TEST(the_list_has_the_worst_first_and_keeps_the_future_hidden)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    driven_do(self, "key o");
    const char *words = side_words(self);
    assert_contains(words, "control: Deadline miss");
    ck_assert(strstr(words, "Deadline miss") < strstr(words, "Unbounded"));
    driven_do(self, "key h Return");
    assert_lacks(side_words(self), "miss");
    driven_do(self, "key Escape n y");
    ck_assert_ptr_null(self->view.episode);
    ck_assert(picture_says(self, "control: 0 jobs"));
    viewer_free(self);
}
END_TEST

START_TEST(a_deadlock_is_framed_where_it_forms)
{
    viewer *self = driven_open("example:deadlock");
    driven_do(self, "key o Return");
    assert_contains(side_words(self), "It ended up in a deadlock");
    ck_assert_int_eq(self->view.cursor_ns, MS(5));
    ck_assert_int_lt(self->view.episode->told_ns, MS(8));
    viewer_free(self);
}
END_TEST

START_TEST(going_to_blocking_marks_the_blocking)
{
    viewer *self = driven_open(FORTY);
    driven_do(self, "key n n n n");
    const job_episode *episode = self->view.episode;
    ck_assert_int_eq(episode->parts.items[episode->main_part].kind, CAUSE_MORE_URGENT);
    ck_assert_int_eq(episode->parts.items[self->view.episode_part].kind, CAUSE_DIRECT);
    viewer_free(self);
}
END_TEST

START_TEST(the_job_in_focus_follows_a_reload)
{
    viewer *self = driven_open("%s", driven_classic("binary", 8));
    driven_do(self, "key Down j");
    assert_contains(side_words(self), "response 14 ms");
    driven_classic("mutex", 8);
    driven_do(self, "key r");
    assert_contains(side_words(self), "response 6 ms");
    driven_do(self, "key j");
    ck_assert(box_is_empty(self->frame.regions.side));
    viewer_free(self);
}
END_TEST

START_TEST(lanes_are_chosen_hidden_pinned_and_moved)
{
    viewer *self = driven_open("%s --lanes bus,logger,control", driven_classic("binary", 8));
    ck_assert_str_eq(lanes_on_show(self), "bus logger control ");
    ck_assert(picture_says(self, "1 other lane") || picture_says(self, "1 more"));
    driven_do(self, "key Down shift+Down");
    ck_assert_str_eq(lanes_on_show(self), "logger bus control ");
    driven_do(self, "key v b");
    ck_assert_str_eq(lanes_on_show(self), "control logger ");
    driven_do(self, "key k u");
    ck_assert_str_eq(lanes_on_show(self), "control logger bus radio ");
    driven_do(self, "key shift+u");
    ck_assert_str_eq(lanes_on_show(self), "control radio logger bus ");
    driven_do(self, "key v v v v v");
    ck_assert_str_eq(lanes_on_show(self), "bus ");
    viewer_free(self);
}
END_TEST

START_TEST(a_pinned_lane_stays_while_the_others_scroll)
{
    viewer *self = driven_open(FORTY " --size 1024x768");
    driven_do(self, "key Down Down Down b Next Next Next Next Next Next");
    const layout *picture = &self->frame.picture;
    ck_assert_int_gt(picture->view.scroll, 0);
    ck_assert_int_eq(picture->rows.items[0].lane, 2);
    ck_assert_int_eq(picture->rows.items[0].at.y, picture->plot.y);
    for (size_t i = 1; i < picture->rows.count; i++)
        ck_assert(
            box_is_empty(box_intersect(picture->rows.items[i].at, picture->rows.items[0].at)));
    ck_assert_int_le(box_bottom(picture->rows.items[picture->rows.count - 1].at),
                     box_bottom(picture->plot));
    driven_do(self, "key Down");
    ck_assert_int_eq(picture->rows.items[1].at.y, box_bottom(picture->rows.items[0].at));
    viewer_free(self);
}
END_TEST

START_TEST(search_finds_names_and_words_and_g_a_time)
{
    viewer *self = driven_open("%s --lanes control", driven_classic("binary", 8));
    driven_do(self, "key slash shift+r a d i o Return");
    ck_assert_str_eq(driven_selection(self), "radio");
    ck_assert_str_eq(lanes_on_show(self), "control radio ");
    ck_assert_int_eq(self->view.cursor_ns, MS(4));
    driven_do(self, "key Escape slash g i v e s space b u z BackSpace Return");
    ck_assert_int_eq(self->view.cursor_ns, MS(14));
    driven_do(self, "key Return Return");
    assert_contains(driven_all_words(self), "Found at 14 ms, going on from the start.");
    driven_do(self, "key shift+Return");
    ck_assert_int_eq(self->view.cursor_ns, MS(15));
    driven_do(self, "key q Return");
    assert_contains(driven_all_words(self), "No event has that in it.");
    ck_assert(!self->has_quit);
    driven_do(self, "key Escape g 2 period 5 m Return");
    assert_contains(driven_all_words(self), "That is no time");
    driven_do(self, "key s Return");
    ck_assert_int_eq(self->view.cursor_ns, MS(2.5));
    viewer_free(self);
}
END_TEST

START_TEST(z_lists_only_the_events_of_the_selection)
{
    viewer *self = driven_open("%s --at 4", driven_classic("binary", 8));
    driven_do(self, "key Down Down Down Down z");
    const char *words = driven_words(self, self->frame.regions.events);
    assert_contains(words, "Events of bus");
    assert_contains(words, "logger gives bus");
    assert_lacks(words, "radio");
    driven_do(self, "key z");
    assert_contains(driven_words(self, self->frame.regions.events), "radio");
    viewer_free(self);
}
END_TEST

START_TEST(load_and_histogram_count_what_is_in_view)
{
    viewer *self = driven_open(
        "%s",
        scratch_json("a.json", "{'duration': 40, 'tasks': ["
                               "{'name': 'a', 'priority': 2, 'period': 4, 'steps': [{'work': 1}]},"
                               "{'name': 'b', 'priority': 1, 'period': 10, 'deadline': 3.5, "
                               "'steps': [{'work': 3}]}]}"));
    driven_do(self, "key Down y y");
    ck_assert(picture_says(self, "mean 55.0%; in front, a: 25.0%"));
    driven_do(self, "key Down y");
    ck_assert(picture_says(self, "responses of b: 4 jobs, longest 4 ms, 4 late"));
    driven_do(self, "key y");
    ck_assert(box_is_empty(self->frame.picture.graph));
    viewer_free(self);
}
END_TEST

START_TEST(notes_go_by_cost)
{
    drawn run = drawn_file(DRONE);
    run.view.from_ns = MS(9725);
    run.view.to_ns = MS(9729);
    drawn_again(&run);
    const shape *dear = drawn_text(&run, NULL, "health runs for 1.394 ms");
    const shape *cheap = drawn_text(&run, NULL, "rc_input has nothing to do");
    ck_assert(dear && cheap && dear->at.y < cheap->at.y);
    drawn_free(&run);
}
END_TEST

START_TEST(render_draws_the_worst_job_and_plots_and_names_mistakes)
{
    static const char *const cases[][2] = {
        {"--worst control --plot response", ""},
        {"--plot histogram --lanes radio,control", ""},
        {"--worst contrl", "--worst: \"contrl\" is not a task; did you mean \"control\"?"},
        {"--worst radio --from 5", "radio has no job in this part of the run"},
        {"--lanes control,bsu", "\"bsu\" is not a task, an interrupt or a semaphore; did you"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        shell_result result = shell_run("semsim render example:inversion %s -o $T/%zu.svg && "
                                        "test -s $T/%zu.svg",
                                        cases[i][0], i, i);
        assert_status(result, *cases[i][1] ? 2 : 0);
        assert_contains(result.err, cases[i][1]);
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("causes");
    TCase *tests = suite_case(suite, "causes");
    tcase_add_test(tests, two_keys_lead_to_the_true_cause);
    tcase_add_test(tests, every_worst_job_is_told_as_explain_tells_it);
    tcase_add_test(tests, the_list_has_the_worst_first_and_keeps_the_future_hidden);
    tcase_add_test(tests, a_deadlock_is_framed_where_it_forms);
    tcase_add_test(tests, going_to_blocking_marks_the_blocking);
    tcase_add_test(tests, the_job_in_focus_follows_a_reload);
    tcase_add_test(tests, lanes_are_chosen_hidden_pinned_and_moved);
    tcase_add_test(tests, a_pinned_lane_stays_while_the_others_scroll);
    tcase_add_test(tests, search_finds_names_and_words_and_g_a_time);
    tcase_add_test(tests, z_lists_only_the_events_of_the_selection);
    tcase_add_test(tests, load_and_histogram_count_what_is_in_view);
    tcase_add_test(tests, notes_go_by_cost);
    tcase_add_test(tests, render_draws_the_worst_job_and_plots_and_names_mistakes);
    return suite;
}
