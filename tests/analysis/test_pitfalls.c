// Each pitfall fires where a run falls into it, and stays silent in the nearest healthy run.
#include "sim/analysis/analysis.h"
#include "sim/trace/words.h"
#include "tests/harness/captured.h"
#include "tests/harness/shell.h"
#include "tests/harness/steps.h"
#include "tests/harness/suite.h"

#include <stdlib.h>

typedef struct {
    const char *scenario; // an example's name, or the keys of a scenario
    const char *on;       // a kernel, a protocol or NULL
    const char *expected; // "KIND ACTOR VICTIM SEMAPHORE at TIME xCOUNT for TIME; ..."
} finding_case;

static captured run_case(const finding_case *each)
{
    scenario_overrides overrides = {0};
    if (each->on) {
        overrides.kernel = words_find_kernel(each->on);
        overrides.has_protocol = !overrides.kernel;
        overrides.protocol =
            overrides.kernel ? 0 : (kernel_protocol)words_find(protocol_words, each->on);
    }
    text name = {0};
    bool is_example = each->scenario[0] != '\'';
    text_printf(&name, is_example ? "example:%s" : "{%s}", each->scenario);
    captured run = (is_example ? captured_file : captured_text)(name.chars, &overrides);
    text_free(&name);
    return run;
}

static void add_pitfall(text *out, const finding *found, const declarations *decls)
{
    text_printf(out, "%s%s", out->length ? "; " : "", finding_keyword(found->kind));
    if (found->actor != NONE)
        text_printf(out, " %s", name_of_actor(decls, found->actor));
    if (found->victim != NONE)
        text_printf(out, " %s", name_of_actor(decls, found->victim));
    if (found->semaphore != NONE)
        text_printf(out, " %s", name_of_semaphore(decls, found->semaphore));
    if (found->cycle)
        text_printf(out, " of %zu", found->cycle->count);
    text_printf(out, " at %s", TIME_TEXT(found->t_ns));
    if (found->count != 1)
        text_printf(out, " x%d", (int)found->count);
    if (found->lasted_ns)
        text_printf(out, " for %s", TIME_TEXT(found->lasted_ns));
    text_add(out, found->was_harmless ? " harmless" : "");
}

static void check_case(const finding_case *each)
{
    captured run = run_case(each);
    const finding_list *findings = findings_of(run.figures);
    text got = {0};
    for (size_t index = 0; index < findings_count(findings); index++)
        if (finding_is_pitfall(findings_at(findings, index)))
            add_pitfall(&got, findings_at(findings, index), run.decls);
    ck_assert_str_eq(text_chars(&got), each->expected);
    text_free(&got);
    captured_free(&run);
}

// clang-format off
#define APART(first, second) "'tasks':[" ONCE("x", 2, 0, first) "," ONCE("y", 1, 10, second) "]"
#define LOCK(high_start) "'semaphores':[{'name':'a','kind':'binary','initial':1}],'tasks':[" ONCE("high", 2, high_start, SECTION("a", 1)) "," ONCE("low", 1, 0, SECTION("a", 2)) "]"
#define GATED(tokens) "'semaphores':[{'name':'a','kind':'mutex'},{'name':'b','kind':'mutex'},{'name':'g','kind':'counting','initial':" #tokens ",'limit':2}]," APART("{'take':'g'}," NESTED("a", "b") ",{'give':'g'}", "{'take':'g'}," NESTED("b", "a") ",{'give':'g'}")
#define HANDLER(more, steps) "{'name':'h','priority':1," more "'steps':[" FOREVER("{'take':'rx'}," steps) "]}"
#define UART(duration, when, tasks) "'duration':" #duration ",'semaphores':[{'name':'rx','kind':'counting'}],'interrupts':[{'name':'i'," when ",'steps':[{'give':'rx'}]}],'tasks':[" tasks "]"
#define UNCHECKED(kind) "'semaphores':[{'name':'a','kind':" kind "}],'tasks':[" ONCE("low", 1, 0, SECTION("a", 5)) "," ONCE("high", 2, 1, "{'take':'a','timeout':1},{'work':1},{'give':'a'}") "]"
#define CLOSED(second) "'semaphores':[{'name':'a','kind':'binary'}]," APART(SECTION("a", 1), second)
#define FORGETFUL "'duration':45," MUTEXES ",'tasks':[{'name':'x','priority':2,'period':10,'steps':[{'take':'a'},{'work':1}]},{'name':'y','priority':1,'period':10,'steps':[" SECTION("a", 1) "]}]"

#define REPLIES(client) "'duration':40,'semaphores':[{'name':'q','kind':'counting'},{'name':'r','kind':'counting'}],'tasks':[" client "]"
#define SERVER(work) ONCE("server", 1, 0, FOREVER("{'take':'q'},{'work':" #work "},{'give':'r'}"))
#define CLIENT ONCE("client", 2, 0, "{'repeat':2,'steps':[{'give':'q'},{'take':'r','timeout':3}]}")
#define SCAN(steps) MUTEXES ",'interrupts':[{'name':'i','at':8,'steps':[{'give':'s'}]}],'tasks':[" ONCE("x", 1, 0, steps) "]"
#define FED(work) UART(30, "'period':10", PERIODIC("p", 2, 6, 10) "," HANDLER("", "{'work':" #work "}"))

#define GUARD(tasks) "'duration':20,'semaphores':[{'name':'a','kind':'binary','initial':1}],'tasks':[" tasks "]"
#define NESTS(ticks, gives) "'duration':50,'semaphores':[{'name':'a','kind':'recursive_mutex'}],'tasks':[" ONCE("x", 1, 0, FOREVER("{'repeat':3,'steps':[{'take':'a'},{'sleep':" #ticks "}]},{'repeat':" #gives ",'steps':[{'give':'a'}]}")) "]"

static const finding_case mistaken[] = {
    {GUARD(ONCE("x", 2, 0, "{'take':'a'},{'take':'a','timeout':5,'then':[{'give':'a'}]},{'give':'a'}")), NULL, "timeout_cycle x a of 1 at 5 ms"},
    {GUARD(ONCE("x", 2, 0, "{'take':'a'},{'work':1},{'either':[[{'kill':'x'}],[]]},{'give':'a'}") ","
           ONCE("y", 1, 5, "{'take':'a','timeout':2,'then':[{'give':'a'}]}")), NULL, "ends_holding x a at 1 ms"},
    {NESTS(2, 2), NULL, "lock_leaked x a at 0 ms"},
    {"'semaphores':[{'name':'a','kind':'counting','initial':1}],'tasks':[" ONCE("high", 2, 1, SECTION("a", 1)) "," ONCE("low", 1, 0, SECTION("a", 2)) "]",
     "rtthread", "semaphore_as_lock low high a at 1 ms"},
    // The reply to the first request comes during the wait for the second.
    {REPLIES(CLIENT "," SERVER(4)), NULL, "stale_token server client r at 4 ms"},
    {SCAN("{'repeat':2,'steps':[{'work':5},{'take':'s','timeout':2}]}"), NULL, "stale_token i x s at 12 ms"},
    {MUTEXES ",'tasks':[" ONCE("x", 2, 0, "{'take':'a'},{'take':'s'},{'give':'a'}") ","
     ONCE("y", 1, 1, "{'take':'a','timeout':5,'then':[{'give':'a'}]},{'give':'s'}") "]", NULL, "timeout_cycle y a of 2 at 6 ms"},
    {REPLIES(ONCE("x", 2, 0, "{'take':'q','timeout':9},{'give':'r'}") "," ONCE("y", 1, 0, "{'take':'r'},{'give':'q'}")),
     NULL, "timeout_cycle x q of 2 at 9 ms"},
    {MUTEXES ",'tasks':[" ONCE("x", 1, 0, "{'take':'a'},{'take':'a','timeout':5},{'give':'a'}") "]", "freertos", "timeout_cycle x a of 1 at 5 ms"},
    {FED(4.5), NULL, "overload at 0 ms"},
    {UART(30, "'at':1", ONCE("busy", 2, 0, "{'work':10}") "," HANDLER("'deadline':2,", "{'work':1}")), "freertos", "late_token i h rx at 1 ms for 9 ms"},
    // Each job is in time, but the last of the burst ends 3 ms after its give.
    {UART(30, "'at':[1,1.1,1.2]", HANDLER("'deadline':2,", "{'work':1}")), "zephyr", "late_token i h rx at 1.2 ms for 1.8 ms"},
    {UART(30, "'at':[1,2]", HANDLER("'deadline':2,", "{'sleep':50}")), NULL, "late_token i h rx at 2 ms for 28 ms"},
    {UART(100, "'period':1,'start':1", HANDLER("'deadline':2,", "{'work':2}")), "freertos", "overload at 0 ms; late_token i h rx at 2 ms x50 for 1 ms; backlog i h rx at 2 ms for 49 ms"},
    {UART(100, "'period':1,'start':70", HANDLER("", "{'work':2}")), NULL, "overload at 0 ms; backlog i h rx at 71 ms for 15 ms"},
    {MUTEXES "," APART(SECTION("a", 1) ",{'give':'a'}", "{'work':1}"), NULL, "not_owner x a at 1 ms harmless"},
    {UNCHECKED("'mutex'"), NULL, "not_owner high low a at 3 ms harmless"},
    {UNCHECKED("'binary','initial':1"), NULL, "semaphore_as_lock low high a at 1 ms; not_owner high low a at 3 ms"},
    {"'semaphores':[{'name':'a','kind':'counting','initial':2,'limit':9}]," APART(SECTION("a", 1) ",{'give':'a'}", "{'work':1}"),
     NULL, "not_owner x a at 1 ms"},
    {FORGETFUL, "freertos", "ends_holding x a at 1 ms"},
    {FORGETFUL, "zephyr", "ends_holding x a at 1 ms x5"},
    {CLOSED(SECTION("a", 1)), NULL, "starts_taken x a at 0 ms"},
    {"inversion", NULL, "semaphore_as_lock logger control bus at 3 ms"},
    {LOCK(1), "zephyr", "semaphore_as_lock low high a at 1 ms"},
    {"burst", NULL, "lost_give uart rx at 1.75 ms x2"},
    {"'interrupts':[{'name':'i','at':[1,1.5,1.75],'steps':[{'work':1}]}],'tasks':[" ONCE("x", 1, 0, "{'work':1}") "]",
     NULL, "lost_interrupt i at 1.75 ms"},
    {"token-taken", NULL, "token_taken greedy patient port at 2.5 ms x3"},
    // The waiter finds out only when its time is up.
    {"'kernel':'freertos'," MUTEXES ",'tasks':[" ONCE("waiter", 1, 0, "{'take':'s','timeout':2}") ","
     ONCE("thief", 2, 1, "{'give':'s'},{'take':'s'},{'work':3}") "]", NULL, "token_taken thief waiter s at 1 ms"},
    {"boost-kept", NULL, "boost_kept low high bus at 3 ms for 3 ms"},
    {"boost-for-good", NULL, "boost_kept low medium at 7 ms for 3 ms"},
    {MUTEXES ",'tasks':[" ONCE("low", 1, 0, SECTION("a", 9)) ","
     ONCE("high", 2, 1, "{'take':'a','timeout':2,'then':[{'give':'a'}]},{'work':1}") "]",
     "rtthread", "boost_kept low high a at 3 ms for 6 ms"},
    {"boost-dropped", NULL, "boost_dropped low high bus at 3 ms for 5 ms"},
    {"chain", "freertos", "boost_not_passed logger filter bus at 3 ms for 8 ms"},
    {"chain", "zephyr", "boost_not_passed logger filter bus at 3 ms for 8 ms"},
    {"no-yield", NULL, "no_yield uart handler rx at 1.1 ms x2 for 1.2 ms"},
    {"ends-holding", NULL, "ends_holding setup bus at 3 ms"},
    {"ends-holding", "rtthread", "ends_holding setup bus at 3 ms harmless"},
    {"'duration':50,'tasks':[" ONCE("hog", 2, 1, FOREVER("{'work':1}")) "," ONCE("x", 1, 0, "{'work':2}") "]",
     NULL, "starved x at 1 ms for 49 ms"},
    // It recovers, so only its misses show it.
    {"'duration':200,'tasks':[" ONCE("hog", 2, 0, "{'work':35}") "," PERIODIC("x", 1, 1, 10) "]",
     NULL, "starved x at 0 ms for 30 ms"},
    {"'duration':50," MUTEXES ",'tasks':[" ONCE("p", 2, 0, FOREVER("{'take':'a'},{'sleep':2},{'give':'a'}")) ","
     ONCE("q", 2, 0, FOREVER("{'take':'a'},{'sleep':2},{'give':'a'}")) "," ONCE("x", 1, 1, SECTION("a", 1)) "]",
     "rtthread", "starved x a at 1 ms for 49 ms"},
    {"deadlock", NULL, "lock_order of 2 at 5 ms"},
    {"philosophers", NULL, "lock_order of 5 at 1 ms"},
    {MUTEXES "," APART(NESTED("a", "b"), NESTED("b", "a")), NULL, "lock_order of 2 at 11 ms harmless"},
    {MUTEXES "," APART("{'take':'a'}," NESTED("b", "c") ",{'give':'a'}", NESTED("c", "a")), "freertos",
     "lock_order of 2 at 11 ms harmless"},
    {GATED(2), NULL, "lock_order of 2 at 11 ms harmless"},
    // The outer lock guards them only some of the time.
    {MUTEXES "," APART("{'take':'c'}," NESTED("a", "b") ",{'give':'c'}," NESTED("a", "b"),
                       "{'take':'c'}," NESTED("b", "a") ",{'give':'c'}"), NULL, "lock_order of 2 at 11 ms harmless"},
};

static const finding_case healthy[] = {
    // y loses the mutex once to its equal, and then gets it.
    {MUTEXES ",'tasks':[" ONCE("x", 1, 0, "{'repeat':2,'steps':[{'take':'a'},{'sleep':2},{'give':'a'}]}") ","
     ONCE("y", 1, 1, SECTION("a", 1)) "]", "freertos", ""},
    // The run ends while it is still nesting.
    {NESTS(20, 3), NULL, ""},
    // It does other work, and then waits for the same reply.
    {SCAN("{'work':1},{'take':'s','timeout':2},{'work':9},{'take':'s'}"), NULL, ""},
    // It polls for a stop that comes only once it is done.
    {REPLIES(ONCE("x", 1, 0, "{'repeat':3,'steps':[{'work':1},{'take':'q','timeout':2}]},{'give':'r'}") ","
             ONCE("y", 2, 0, "{'take':'r'},{'give':'q'}")), NULL, ""},
    // Another task gives the lock that its holder is waiting for.
    {"'semaphores':[{'name':'a','kind':'binary','initial':1,'role':'lock'}]," APART("{'take':'a'}," SECTION("a", 1), "{'give':'a'}"), NULL, ""},
    // It takes the lock again to wait for the handler, which is late.
    {"'semaphores':[{'name':'a','kind':'binary','initial':1,'role':'lock'}],'interrupts':[{'name':'i','at':3,'steps':[{'give':'a'}]}],"
     "'tasks':[" ONCE("x", 1, 0, "{'take':'a'},{'take':'a','timeout':2}") "]", NULL, ""},
    {REPLIES(CLIENT "," SERVER(2)), NULL, ""},
    {SCAN("{'work':5},{'repeat':2,'steps':[{'take':'s','timeout':2,'else':[{'work':2}]}]}"), NULL, ""},
    {FED(4), NULL, ""},
    // It sleeps and waits again, with no new request.
    {REPLIES(ONCE("client", 2, 0, "{'give':'q'},{'take':'r','timeout':3},{'sleep':3},{'take':'r'}") "," SERVER(4)), NULL, ""},
    // Each job looks for a rare event.
    {UART(200, "'at':[30,95]", "{'name':'x','priority':1,'period':20,'steps':[{'work':1},{'take':'rx','timeout':2}]}"), NULL, ""},
    {UART(30, "'at':[1,1.1,1.2]", HANDLER("'deadline':3,", "{'work':1}")), "freertos", ""},
    {UART(30, "'at':[1,1.1,1.2,1.3,1.4,1.5]", HANDLER("", "{'work':9}")), NULL, ""},
    // The run ends within a burst like one that was worked off.
    {UART(26, "'at':[1,2,3,4,5,6,20,21,22,23,24,25]", HANDLER("", "{'work':2}")), NULL, ""},
    // The job began at the give, so this is a plain miss.
    {UART(30, "'at':2", ONCE("busy", 2, 1, "{'work':10}") "," HANDLER("'deadline':2,", "{'work':1}")), "freertos", ""},
    // Free slots, from the start or filled by a task.
    {"'duration':50,'semaphores':[{'name':'rx','kind':'counting','initial':4}],'interrupts':[{'name':'i','period':5,'steps':[{'give':'rx'}]}],"
     "'tasks':[" HANDLER("'deadline':2,", "{'work':1},{'sleep':4}") "]", NULL, ""},
    {"'duration':50,'semaphores':[{'name':'rx','kind':'counting'}],'tasks':[" ONCE("fill", 2, 0, "{'repeat':20,'steps':[{'give':'rx'}]}") ","
     HANDLER("'deadline':2,", "{'work':1},{'sleep':4}") "]", NULL, ""},
    // A turnstile, and one whose opener comes after the end.
    {CLOSED("{'give':'a'}"), NULL, ""},
    {"'duration':5," CLOSED("{'give':'a'}"), NULL, ""},
    // A handler ends the hold.
    {"'semaphores':[{'name':'a','kind':'binary','initial':1,'role':'lock'}],'interrupts':[{'name':'i','at':1,'steps':[{'give':'a'}]}],"
     APART("{'take':'a'}", SECTION("a", 1)), NULL, ""},
    // The job ahead of it will end.
    {"'duration':5,'tasks':[" ONCE("long", 2, 0, "{'work':8}") "," ONCE("x", 1, 0, "{'work':1}") "]", NULL, ""},
    {"'duration':500,'tasks':[" ONCE("long", 2, 0, "{'work':800}") "," ONCE("x", 1, 0, "{'work':1}") "]", NULL, ""},
    {LOCK(5), NULL, ""},
    {"chain", "rtthread", ""},
    {"chain", "inherit", ""},
    {"token-taken", "zephyr", ""},
    {"boost-kept", "zephyr", ""},
    {"boost-dropped", "freertos", ""},
    {"boost-for-good", "rtthread", ""},
    {"no-yield", "zephyr", ""},
    {"deadlock", "ceiling", ""},
    {MUTEXES "," APART(NESTED("a", "b"), NESTED("b", "a")), "immediate_ceiling", ""},
    {MUTEXES "," APART(NESTED("a", "b"), NESTED("a", "b")), NULL, ""},
    // One task cannot deadlock with itself over two orders.
    {MUTEXES "," APART(NESTED("a", "b") "," NESTED("b", "a"), "{'work':1}"), NULL, ""},
    {GATED(1), NULL, ""},
    // A take that backs off cannot deadlock.
    {MUTEXES "," APART(NESTED("a", "b"), "{'take':'b'},{'take':'a','timeout':0,'then':[{'give':'a'}]},{'give':'b'}"),
     NULL, ""},
    // The run ends before the job is due.
    {"'duration':8,'tasks':[" ONCE("long", 2, 0, "{'work':9}") "," PERIODIC("x", 1, 1, 100) "]", NULL, ""},
    // A handler need not yield to a task whose priority is no higher.
    {"'kernel':'freertos'," MUTEXES ",'interrupts':[{'name':'i','at':[1.5],'yield':false,'steps':[{'give':'s'}]}],"
     "'tasks':[" ONCE("x", 1, 0, "{'take':'s'},{'work':1}") "," ONCE("y", 2, 1, "{'work':3}") "]", NULL, ""},
    // A ceiling is a reason to run high.
    {"'kernel':'rtthread','semaphores':[{'name':'a','kind':'mutex','ceiling':1}],'tasks':["
     ONCE("low", 3, 0, SECTION("a", 3)) "," ONCE("x", 2, 1, "{'work':1}") "]", NULL, ""},
};

static const char *const healthy_examples[] = {
    "signal", "counting", "car-park", "wake-order", "timeout", "inheritance", "recursive",
    "burns-wellings", "response-time", "blocking", "pathfinder-fixed", "producer-consumer",
    "readers-writers", "philosophers-ordered", "rendezvous", "starter"};
// clang-format on

START_TEST(a_pitfall_is_named_with_its_actors_and_time)
{
    check_case(&mistaken[_i]);
}
END_TEST

START_TEST(a_near_miss_gets_no_warning)
{
    check_case(&healthy[_i]);
}
END_TEST

START_TEST(a_healthy_example_gets_no_warning_on_any_kernel)
{
    for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++)
        check_case(&(finding_case){healthy_examples[_i], kernel_traits_at(kernel)->name, ""});
}
END_TEST

START_TEST(one_order_is_cleared_however_many_paths_it_has)
{
    enum {
        LOCKS = 60
    };
    lock_order order = {0};
    index_list tokens = {0};
    for (int32_t held = 0; held < LOCKS; held++) {
        ARRAY_PUSH(tokens, 1);
        for (int32_t wanted = held + 1; wanted < LOCKS; wanted++)
            lock_order_note(&order, held, &held, 1, wanted, 0);
    }
    ck_assert(lock_order_find_cycles(&order, &tokens, LOCKS));
    ck_assert_uint_eq(order.cycles.count, 0);
    ck_assert_uint_eq(order.edges.count, LOCKS * (LOCKS - 1) / 2);
    lock_order_free(&order);
    free(tokens.items);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("pitfalls");
    TCase *tests = suite_case(suite, "pitfalls");
    tcase_add_loop_test(tests, a_pitfall_is_named_with_its_actors_and_time, 0, COUNT_OF(mistaken));
    tcase_add_loop_test(tests, a_near_miss_gets_no_warning, 0, COUNT_OF(healthy));
    tcase_add_loop_test(tests, a_healthy_example_gets_no_warning_on_any_kernel, 0,
                        COUNT_OF(healthy_examples));
    tcase_add_test(tests, one_order_is_cleared_however_many_paths_it_has);
    return suite;
}
