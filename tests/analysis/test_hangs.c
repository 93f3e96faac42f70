// Well-known hangs, and the healthy designs nearest to them, while an LED blinks on.
#include "sim/analysis/analysis.h"
#include "tests/harness/captured.h"
#include "tests/harness/shell.h"
#include "tests/harness/steps.h"
#include "tests/harness/suite.h"

#include <stdio.h>

// clang-format off
#define TAKE(name) "{'take':'" #name "'},"
#define GIVE(name) "{'give':'" #name "'},"
#define SLEEP(ticks) "{'sleep':" #ticks "},"
#define WORK "{'work':0.2},"
#define SUSPEND(task) "{'suspend':'" #task "'},"
#define RESUME(task) "{'resume':'" #task "'},"
#define TIMES(count, steps) "{'repeat':" #count ",'steps':[" steps "]},"
#define A(steps) ONCE("a", 4, 0, steps) ","
#define B(steps) ONCE("b", 3, 0, steps) ","
#define C(steps) ONCE("c", 2, 0, steps) ","
#define SERVER A(FOREVER(TAKE(s) WORK GIVE(r)))
#define CLIENT B(FOREVER(SLEEP(10) GIVE(s) TAKE(r)))

// `verdicts` has a letter for each task: deadlocked, stuck, probably stuck, or none of these.
static const struct {
    const char *tasks, *verdicts, *words, *remedy;
} designs[] = {
    {A(FOREVER(TAKE(m) TAKE(s) GIVE(m))) B(FOREVER(SLEEP(1) TAKE(m) GIVE(m) GIVE(s))), "DD",
     "ms: b waits for m, which a holds; a waits for s, and needs b to give it.",
     "With a giving m before it waits for s and taking it again afterwards, there is no deadlock"},
    {A(TAKE(r) GIVE(s) WORK) B(TAKE(s) GIVE(r) WORK), "DD", NULL, "giving s before it waits for r"},
    {A(TAKE(r) WORK GIVE(s)) B(TAKE(s) WORK GIVE(r)), "DD", NULL, ""},
    {A(TAKE(irq) TAKE(s) TAKE(irq) GIVE(s)), "D", "a waits for s, and needs itself to give it", ""},
    {A(TAKE(lock) WORK TAKE(lock) GIVE(lock) GIVE(lock)) B(SLEEP(5) TAKE(lock) GIVE(lock)), "DS",
     "a, which holds it, is deadlocked", "With lock as a recursive mutex"},
    {A(SLEEP(1) SUSPEND(b) TAKE(m) GIVE(m) RESUME(b)) B(TAKE(m) "{'work':3}," GIVE(m)), "DD",
     "b is suspended, and needs a to resume it", "With a taking m before it suspends b"},
    {A(SLEEP(1) "{'kill':'b'}," TAKE(lock) GIVE(lock)) B(TAKE(lock) "{'work':3}," GIVE(lock)), "S-",
     "b, which holds it, was killed", "With a taking lock before it kills b"},
    {A(FOREVER(TAKE(m) SUSPEND(a) GIVE(m))) B(FOREVER(SLEEP(5) TAKE(m) RESUME(a) GIVE(m))), "DD",
     NULL, "With a giving m before it suspends itself"},
    {A(FOREVER(TAKE(s) "{'either':[[" GIVE(r) "],[]],'pick':[0,1]}")) CLIENT, "DD", NULL, ""},
    {SERVER CLIENT C(SLEEP(35) "{'kill':'a'}"), "-S-", "nobody is left to give it: a was killed", ""},
    {A(FOREVER(TAKE(s) WORK)), "S", "nobody is left to give it.", ""},
    {A(FOREVER(SLEEP(1) TAKE(irq))), "S", "i will not do so again", ""},
    {A(TAKE(m) FOREVER(SLEEP(5))) B(SLEEP(3) TAKE(m) GIVE(m)), "-S", "will never give it back", NULL},
    {A(TAKE(m) FOREVER("{'take':'s','timeout':3,'then':[" GIVE(m) SLEEP(1) TAKE(m) "]}"))
         B(SLEEP(7) TAKE(m) GIVE(s) GIVE(m)), "-S", "a, which holds it, will never get s",
     "With a giving m before it waits for s"},
    {A(GIVE(s)) B(GIVE(s)) C(TAKE(s) TAKE(s)), "--S", NULL, "a limit of 2, c finishes"},
    {A(WORK SUSPEND(a)), "S", "nobody is left to resume it", ""},
    {A(GIVE(s) TAKE(r)) B(TAKE(s) FOREVER(SLEEP(5) "{'either':[[" WORK "],[" GIVE(r) "]]}")), "?-",
     "b does not come to that step", NULL},
    {A(TAKE(m) FOREVER(SLEEP(5) "{'take':'lock','timeout':1,'then':[" GIVE(lock) "],'else':[" GIVE(m) "]}"))
         B(SLEEP(1) TAKE(m) GIVE(m)), "-?", "runs on without giving it back", NULL},

    {A(FOREVER(TAKE(irq) GIVE(s))) B(FOREVER(TAKE(s) WORK)), "--", NULL, NULL},
    {A(TAKE(r) WORK) B(FOREVER(SLEEP(5) "{'either':[[" WORK "],[" GIVE(r) "]]}")), "--", NULL, NULL},
    {A(GIVE(s) TAKE(r)) B(TAKE(s) TIMES(99, SLEEP(5) "{'either':[[" WORK "],[" WORK "]]}") GIVE(r)), "--", NULL, NULL},
    {SERVER B(TIMES(3, GIVE(s) TAKE(r))), "--", NULL, NULL},
    {A(FOREVER(SUSPEND(a) WORK)) B(TIMES(3, SLEEP(5) RESUME(a))), "--", NULL, NULL},
    {A(TAKE(s) GIVE(s)) B(TAKE(s) GIVE(s)) C(SLEEP(700) GIVE(s)), "---", NULL, NULL},
    {SERVER CLIENT C(SLEEP(35) SUSPEND(a) SLEEP(900) RESUME(a)), "---", NULL, NULL},
    {A(TAKE(deep) TAKE(deep) SLEEP(900) TIMES(2, GIVE(deep))) B(TAKE(deep)), "--", NULL, NULL},
    {A(TAKE(lock) TAKE(lock)) B(SLEEP(900) GIVE(lock)), "--", NULL, NULL},
};
// clang-format on

static const char *scenario_of(int design, const char *kernel)
{
    static char json[2000];
    snprintf(
        json, sizeof json,
        "{'kernel':'%s','most_urgent':'largest','duration':100,'semaphores':["
        "{'name':'m','kind':'mutex'},{'name':'lock','kind':'binary','initial':1,'role':'lock'},"
        "{'name':'s','kind':'binary'},{'name':'r','kind':'binary'},"
        "{'name':'deep','kind':'recursive_mutex'},{'name':'irq','kind':'counting'}],"
        "'interrupts':[{'name':'i','at':[3,9],'steps':[{'give':'irq'}]}],"
        "'tasks':[%s" PERIODIC("led", 1, 0.1, 50) "]}",
        kernel, designs[design].tasks);
    return json;
}

static void assert_verdicts(const captured *run, int design)
{
    const finding_list *found = findings_of(run->figures);
    text told = {0}, words = {0};
    for (int32_t task = 0; designs[design].verdicts[task]; task++)
        text_add(&told, findings_find(found, FINDING_DEADLOCK, task)         ? "D"
                        : findings_find(found, FINDING_STUCK, task)          ? "S"
                        : findings_find(found, FINDING_PROBABLY_STUCK, task) ? "?"
                                                                             : "-");
    for (size_t index = 0; index < findings_count(found); index++)
        finding_message(findings_at(found, index), run->figures, &words);
    ck_assert_str_eq(text_chars(&told), designs[design].verdicts);
    if (designs[design].words)
        assert_contains(text_chars(&words), designs[design].words);
    text_free(&told);
    text_free(&words);
}

START_TEST(each_kernel_and_its_trace_give_the_verdict)
{
    for (size_t kernel = 0; kernel < KERNEL_COUNT; kernel++) {
        captured run = captured_text(scenario_of(_i, kernel_traits_at(kernel)->name), NULL);
        captured saved = captured_file(captured_save(&run, "t.jsonl"), NULL);
        assert_verdicts(&run, _i);
        assert_verdicts(&saved, _i);
        captured_free(&run);
        captured_free(&saved);
    }
}
END_TEST

// A remedy of "" means that there must be none.
START_TEST(a_remedy_keeps_every_wait)
{
    if (!designs[_i].remedy)
        return;
    scratch_json("s.json", scenario_of(_i, "freertos"));
    const char *out = shell_run("COLUMNS=300 semsim explain $T/s.json").out;
    if (*designs[_i].remedy)
        assert_contains(out, designs[_i].remedy);
    else
        ck_assert_msg(!strstr(out, "What would help"), "%s", out);
}
END_TEST

START_TEST(a_hang_is_drawn_from_where_it_began)
{
    const char *out = shell_run("semsim run example:wait-holding-lock").out;
    assert_contains(out, "____DDDD");
    assert_contains(shell_run("semsim run example:no-reply").out, "HHHH");
}
END_TEST

// Release 1.0.0 called such a run finished.
START_TEST(a_golden_trace_with_the_same_schedule_still_passes)
{
    assert_status(shell_run("cd $T && semsim examples both-wait-first >a.json && "
                            "semsim test a.json --update && sed -i -e '/\"event\":\"deadlock/d' "
                            "-e 's/\"reason\":\"deadlock/\"reason\":\"finished/' *.golden.jsonl && "
                            "semsim test a.json"),
                  0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("hangs");
    TCase *tests = suite_case(suite, "hangs");
    tcase_add_loop_test(tests, each_kernel_and_its_trace_give_the_verdict, 0, COUNT_OF(designs));
    tcase_add_loop_test(tests, a_remedy_keeps_every_wait, 0, COUNT_OF(designs));
    tcase_add_test(tests, a_hang_is_drawn_from_where_it_began);
    tcase_add_test(tests, a_golden_trace_with_the_same_schedule_still_passes);
    return suite;
}
