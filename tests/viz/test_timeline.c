#include "tests/harness/packets.h"
#include "tests/harness/property.h"
#include "tests/harness/shell.h"
#include "tests/harness/suite.h"
#include "tests/viz/drawn.h"

// Whether the track says `what` at that time, where NONE is nothing.
static bool says(const lane *row, int kind, int64_t t_ns, int32_t what)
{
    const span *found = track_at(&row->tracks[kind], t_ns);
    return found ? found->what == what : what == NONE;
}

static bool holds(const lane *row, int kind, int64_t t_ns)
{
    return track_at(&row->tracks[kind], t_ns) != NULL;
}

static void check_task(const trial *tried, const measures *final, const run_state *state,
                       const lane *row)
{
    int64_t t_ns = state->now_ns;
    const actor_state *task = &state->actors.items[row->actor];
    int32_t wants = task->status == STATUS_BLOCKED ? task->wants : NONE;
    bool hangs = holds(row, TRACK_DEADLOCKED, t_ns) || holds(row, TRACK_STUCK, t_ns);
    PROPERTY(tried, t_ns, !task->is_deadlocked || holds(row, TRACK_DEADLOCKED, t_ns));
    PROPERTY(tried, t_ns,
             !hangs || task->is_deadlocked || t_ns >= measures_hung_since_ns(final, row->actor));
    PROPERTY(tried, t_ns, says(row, TRACK_BLOCKED, t_ns, hangs ? NONE : wants));
    PROPERTY(tried, t_ns,
             holds(row, TRACK_SLEEPING, t_ns) == (!hangs && task->status == STATUS_SLEEPING));
    for (size_t i = 0; i < HOLD_DEPTHS; i++)
        PROPERTY(tried, t_ns,
                 says(row, TRACK_HOLD + (int)i, t_ns,
                      i < task->held.count ? task->held.items[i] : NONE));
    if (task->status != STATUS_ENDED && task->status != STATUS_UNSTARTED)
        PROPERTY(tried, t_ns, holds(row, TRACK_BOOST, t_ns) == (task->priority != task->base));

    wait_cause cause = cause_of_wait(state, row->actor);
    bool suffers = cause.is_inversion && !task->is_deadlocked;
    bool is_unbounded = suffers && cause.kind == CAUSE_UNBOUNDED;
    PROPERTY(tried, t_ns, says(row, TRACK_UNBOUNDED, t_ns, is_unbounded ? cause.running : NONE));
    PROPERTY(tried, t_ns, holds(row, TRACK_BLOCKING, t_ns) == (suffers && !is_unbounded));
}

static void check_semaphore(const trial *tried, const timeline *line, const run_state *state,
                            const lane *row)
{
    int64_t t_ns = state->now_ns;
    const semaphore_state *now = &state->semaphores.items[row->semaphore];
    PROPERTY(tried, t_ns,
             says(row, TRACK_COUNT, t_ns, now->count && !now->is_deleted ? now->count : NONE));
    PROPERTY(tried, t_ns,
             says(row, TRACK_HOLDER, t_ns, now->holds.count ? now->holds.items[0].task : NONE));
    const span *queue = track_at(&row->tracks[TRACK_WAITERS], t_ns);
    PROPERTY(tried, t_ns, (queue ? (size_t)queue->detail : 0) == now->waiters.count);
    for (size_t i = 0; queue && i < now->waiters.count && i < NAMED_WAITERS; i++)
        PROPERTY(tried, t_ns, line->queues.items[(size_t)queue->what + i] == now->waiters.items[i]);
}

static void check_lane(const trial *tried, const timeline *line, const run_state *state,
                       const lane *row)
{
    int64_t t_ns = state->now_ns;
    if (row->actor == NONE) {
        check_semaphore(tried, line, state, row);
        return;
    }
    bool runs = state->running == row->actor;
    bool is_ready = state->actors.items[row->actor].status == STATUS_READY;
    PROPERTY(tried, t_ns, holds(row, TRACK_RUNNING, t_ns) == runs);
    const track *completions = &row->tracks[TRACK_COMPLETE];
    bool may_be_done =
        !state_has_job(&state->actors.items[row->actor]) && track_count(completions, 0, t_ns);
    if (is_ready && !runs)
        PROPERTY(tried, t_ns, holds(row, TRACK_READY, t_ns) || may_be_done);
    else
        PROPERTY(tried, t_ns, !holds(row, TRACK_READY, t_ns));
    if (state_is_task(state, row->actor))
        check_task(tried, line->figures, state, row);
}

// Every other run is held only from part of the way in.
static void lanes_follow_the_state(const trial *tried)
{
    diagnostics problems = {0};
    source *from =
        source_open_bytes(tried->json.chars, tried->json.length, "test.json", NULL, &problems);
    timeline *line = timeline_load(from, tried->seed % 2 ? MS(3.3) : 0, 5000, &problems);
    run_state state = {0};
    timeline_state_at(line, NONE, &state);
    for (size_t i = 0; i + 1 < line->events.count; i++) {
        state_apply(&state, &line->events.items[i]);
        for (size_t j = 0; line->events.items[i + 1].t_ns > state.now_ns && j < line->lanes.count;
             j++)
            check_lane(tried, line, &state, &line->lanes.items[j]);
    }
    state_free(&state);
    timeline_free(line);
    diagnostics_free(&problems);
}

START_TEST(every_lane_agrees_with_the_kernel_at_every_instant)
{
    property_try(generate_variant(_i), 400, lanes_follow_the_state);
}
END_TEST

static void assert_spans(const track *found, const char *expected_ms)
{
    text all = {0};
    for (size_t i = 0; i < found->spans.count; i++)
        text_printf(&all, "%s%g-%g", i ? " " : "", (double)found->spans.items[i].from_ns / 1e6,
                    (double)found->spans.items[i].to_ns / 1e6);
    ck_assert_str_eq(text_chars(&all), expected_ms);
    text_free(&all);
}

START_TEST(the_classic_inversion_has_an_unbounded_middle)
{
    drawn run = drawn_file("example:inversion");
    assert_spans(drawn_track(&run, "control", TRACK_BLOCKED), "3-14");
    assert_spans(drawn_track(&run, "control", TRACK_BLOCKING), "3-4 12-14");
    assert_spans(drawn_track(&run, "control", TRACK_UNBOUNDED), "4-12");
    assert_spans(drawn_track(&run, "control", TRACK_MISS), "12-12");
    assert_spans(drawn_track(&run, "logger", TRACK_WAKE_ARROW), "14-14");
    assert_spans(drawn_track(&run, "bus", TRACK_HOLDER), "1-14 14-15");
    const timeline *line = run.shown->runs.items[0].line;
    const finding_kind expected[] = {FINDING_SEMAPHORE_AS_LOCK, FINDING_BLOCKING,
                                     FINDING_UNBOUNDED_INVERSION, FINDING_DEADLINE_MISS};
    ck_assert_uint_eq(line->findings.count, COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_int_eq(line->findings.items[i].kind, expected[i]);
        ck_assert_int_eq(line->findings.items[i].lane, drawn_lane(&run, "control"));
    }
    drawn_free(&run);
}
END_TEST

START_TEST(lanes_go_by_urgency_whichever_way_priorities_count)
{
    drawn run = drawn_file("tests/viz/scenarios/everything.json");
    const char *const order[] = {"timer", "uart", "reader", "second", "third", "nester", "rx"};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        ck_assert_int_eq(drawn_lane(&run, order[i]), (int)i);
    drawn_free(&run);
}
END_TEST

START_TEST(a_deadlock_that_ends_the_run_has_room_to_show)
{
    drawn run = drawn_file(scratch_json(
        "own.json",
        "{'semaphores': [{'name': 'm', 'kind': 'binary', 'initial': 1, 'role': 'lock'}],"
        "'tasks': [{'name': 't', 'priority': 1, 'steps': [{'take': 'm'}, {'work': 5}, {'take': "
        "'m'}]}]}"));
    assert_spans(drawn_track(&run, "t", TRACK_DEADLOCKED), "5-6");
    drawn_free(&run);
}
END_TEST

START_TEST(a_hang_through_a_signal_is_shown_from_where_it_began)
{
    drawn run = drawn_file("example:wait-holding-lock");
    assert_spans(drawn_track(&run, "consumer", TRACK_BLOCKED), "0.2-3.2");
    assert_spans(drawn_track(&run, "consumer", TRACK_DEADLOCKED), "3.2-30");
    ck_assert_int_eq(drawn_track(&run, "producer", TRACK_DEADLOCK)->spans.items[0].from_ns,
                     MS(3.2));
    drawn_free(&run);
    run = drawn_file("example:no-reply");
    ck_assert_ptr_nonnull(drawn_text(&run, "driver", "waits for done forever"));
    ck_assert_uint_eq(drawn_track(&run, "keys", TRACK_STUCK)->spans.count, 0);
    drawn_free(&run);
}
END_TEST

START_TEST(a_checkpoint_gives_the_state_that_replaying_does)
{
    drawn run = drawn_file("tests/viz/scenarios/long.json");
    const timeline *line = run.shown->runs.items[0].line;
    ck_assert_uint_gt(line->checkpoints.count, 3);
    run_state replayed = {0};
    run_state jumped = {0};
    timeline_state_at(line, NONE, &replayed);
    for (int32_t i = 0; i < line->checkpoints.items[3].event; i++) {
        state_apply(&replayed, &line->events.items[i]);
        timeline_state_at(line, i, &jumped);
        ck_assert(jumped.now_ns == replayed.now_ns && jumped.running == replayed.running);
        for (size_t j = 0; j < replayed.actors.count; j++)
            ck_assert(jumped.actors.items[j].status == replayed.actors.items[j].status &&
                      jumped.actors.items[j].jobs_released ==
                          replayed.actors.items[j].jobs_released);
    }
    state_free(&replayed);
    state_free(&jumped);
    drawn_free(&run);
}
END_TEST

START_TEST(a_run_too_long_to_hold_is_cut_and_a_later_part_can_be_reached)
{
    document_request request = {.most_events = 1000};
    ARRAY_PUSH(request.paths, "tests/viz/scenarios/long.json");
    drawn run = drawn_request(&request);
    ck_assert_uint_eq(run.shown->runs.items[0].line->events.count, 1000);
    ck_assert_int_lt(document_cut_ns(run.shown), MS(1000));
    ck_assert_ptr_nonnull(drawn_text(&run, NULL, "cut at"));

    diagnostics problems = {0};
    ck_assert(document_reach(run.shown, MS(37000), &problems));
    ck_assert_int_eq(run.shown->begin_ns, MS(37000));
    assert_spans(drawn_track(&run, "control", TRACK_MISS), "37012-37012");
    drawn_free(&run);
}
END_TEST

// server is woken at 2 ms, but thief takes the token back before it runs.
START_TEST(a_withdrawn_job_leaves_no_release_and_no_deadline)
{
    drawn run = drawn_file(scratch_json(
        "stolen.json",
        "{'kernel':'freertos','duration':10,'semaphores':[{'name':'s','kind':'binary'}],'tasks':["
        "{'name':'server','priority':1,'deadline':3,"
        "'steps':[{'repeat':'forever','steps':[{'take':'s'},{'work':1}]}]},"
        "{'name':'thief','priority':2,'start':2,"
        "'steps':[{'give':'s'},{'take':'s'},{'sleep':4},{'give':'s'}]}]}"));
    assert_spans(drawn_track(&run, "server", TRACK_RELEASE), "6-6");
    assert_spans(drawn_track(&run, "server", TRACK_DEADLINE), "9-9");
    drawn_free(&run);
}
END_TEST

START_TEST(stacked_runs_know_where_they_part_from_the_first)
{
    drawn run = drawn_protocols("example:inheritance");
    const int64_t expected_ns[] = {TIME_NEVER, MS(3), MS(3), MS(1), MS(1)};
    for (size_t i = 0; i < COUNT_OF(expected_ns); i++)
        ck_assert_int_eq(run.shown->runs.items[i].differs_ns, expected_ns[i]);
    assert_contains(run.shown->runs.items[1].difference, "under protocol inherit");
    drawn_free(&run);
}
END_TEST

START_TEST(a_gap_is_hatched_and_ends_every_hold)
{
    text bytes = {0};
    packets_add_sysview(&bytes, PACKETS_START "14('O=Zephyr') 9(1,7,'low') 4(1) 39(8,-1) 28(39,0) "
                                              "+10 2(3) 3 +10 1(0) 2(3) 3 +10 4(1) +10 17");
    diagnostics problems = {0};
    source *from = source_open_bytes(bytes.chars, bytes.length, "board", NULL, &problems);
    timeline *line = timeline_load(from, 0, 1000, &problems);
    const lane *low = &line->lanes.items[timeline_find_lane(line, "low", false)];
    for (int64_t t_ns = 5000; t_ns < 40000; t_ns += 10000) {
        ck_assert(holds(low, TRACK_HOLD, t_ns) == (t_ns < 10000));
        ck_assert(holds(low, TRACK_UNKNOWN, t_ns) == (t_ns > 10000 && t_ns < 30000));
    }
    timeline_free(line);
    diagnostics_free(&problems);
    text_free(&bytes);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("timeline");
    TCase *tests = suite_case(suite, "timeline");
    tcase_add_loop_test(tests, every_lane_agrees_with_the_kernel_at_every_instant, 0,
                        GENERATE_VARIANTS);
    tcase_add_test(tests, the_classic_inversion_has_an_unbounded_middle);
    tcase_add_test(tests, lanes_go_by_urgency_whichever_way_priorities_count);
    tcase_add_test(tests, a_deadlock_that_ends_the_run_has_room_to_show);
    tcase_add_test(tests, a_hang_through_a_signal_is_shown_from_where_it_began);
    tcase_add_test(tests, a_checkpoint_gives_the_state_that_replaying_does);
    tcase_add_test(tests, a_run_too_long_to_hold_is_cut_and_a_later_part_can_be_reached);
    tcase_add_test(tests, a_withdrawn_job_leaves_no_release_and_no_deadline);
    tcase_add_test(tests, a_gap_is_hatched_and_ends_every_hold);
    tcase_add_test(tests, stacked_runs_know_where_they_part_from_the_first);
    return suite;
}
