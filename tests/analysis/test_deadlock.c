#include "tests/harness/suite.h"
#include "tests/harness/told.h"

#define LOCKS(x_kind, tasks)                                                                       \
    "{'duration': 30, 'semaphores': [{'name': 'x', " x_kind "}, {'name': 'y', 'kind': 'mutex'}],"  \
    " 'tasks': [" tasks "]}"
#define MUTEX "'kind': 'mutex'"
#define POOL "'kind': 'counting', 'initial': 2, 'limit': 2, 'role': 'lock'"
#define TASK(name, steps) "{'name': '" name "', 'priority': 1, 'steps': [" steps "]},"
#define X_THEN_Y(name, sleep) TASK(name, "{'take': 'x'}, {'sleep': " sleep "}, {'take': 'y'}")
#define Y_THEN_X TASK("b", "{'take': 'y'}, {'sleep': 2}, {'take': 'x'}")

static const struct {
    const char *json, *formed, *cycle, *stuck;
    end_reason end;
} cases[] = {
    {LOCKS(MUTEX, X_THEN_Y("a", "1") Y_THEN_X), "2 b", "b>x>a a>y>b ", "", END_DEADLOCK},
    {LOCKS(MUTEX, TASK("a", "{'take': 'x'}, {'take': 'x'}")), "0 a", "a>x>a ", "", END_DEADLOCK},
    // The others run on, and one that joins the queue is stuck but not part of the cycle.
    {LOCKS(MUTEX, X_THEN_Y("a", "1") Y_THEN_X TASK("c", "{'sleep': 5}, {'take': 'x'}")
                      TASK("d", "{'sleep': 50}")),
     "2 b", "b>x>a a>y>b ", "c ", END_DURATION},
    {LOCKS(MUTEX,
           X_THEN_Y("a", "1") TASK("b", "{'take': 'y'}, {'sleep': 2}, {'take': 'x', 'timeout': 3},"
                                        "{'give': 'y'}")),
     "", "", "", END_FINISHED},
    {LOCKS(MUTEX, TASK("a", "{'take': 'x'}") Y_THEN_X), "", "", "b ", END_FINISHED},
    // A pool is a deadlock only once every holder waits.
    {LOCKS(POOL, X_THEN_Y("a", "1") Y_THEN_X X_THEN_Y("c", "4")), "4 c", "c>y>b b>x>a a>y>b ", "",
     END_DEADLOCK},
    {LOCKS(POOL,
           X_THEN_Y("a", "1") Y_THEN_X TASK("c", "{'take': 'x'}, {'sleep': 50}, {'give': 'x'}")),
     "", "", "a ", END_DURATION},
    {LOCKS("'kind': 'binary'", TASK("a", "{'take': 'x'}")), "", "", "a ", END_FINISHED},
    // Anyone may give a semaphore, so this is no deadlock.
    {LOCKS("'kind': 'binary', 'initial': 1, 'role': 'lock'",
           TASK("a", "{'take': 'x'}, {'take': 'x'}") TASK("b", "{'sleep': 3}, {'give': 'x'}")),
     "", "", "", END_FINISHED},
};

START_TEST(cycle_is_named_when_it_forms)
{
    captured run = captured_text(cases[_i].json, NULL);
    const declarations *decls = run.decls;
    ck_assert_str_eq(told_events(&run, EVENT_DEADLOCK), cases[_i].formed);
    text cycle = {0}, stuck = {0};
    for (size_t at = 0; decls->deadlocks.count && at < decls->deadlocks.items[0].count; at++) {
        deadlock_link link = decls->deadlocks.items[0].links[at];
        text_printf(&cycle, "%s>%s>%s ", name_of_actor(decls, link.task),
                    name_of_semaphore(decls, link.lock), name_of_actor(decls, link.holder));
    }
    for (size_t id = 0; id < decls->actors.count; id++)
        if (run.figures->actors.items[id].is_stuck)
            text_printf(&stuck, "%s ", decls->actors.items[id].name);
    ck_assert_str_eq(text_chars(&cycle), cases[_i].cycle);
    ck_assert_str_eq(text_chars(&stuck), cases[_i].stuck);
    ck_assert_int_eq(run.figures->end, cases[_i].end);
    text_free(&cycle);
    text_free(&stuck);
    captured_free(&run);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("deadlock");
    tcase_add_loop_test(suite_case(suite, "deadlock"), cycle_is_named_when_it_forms, 0,
                        COUNT_OF(cases));
    return suite;
}
