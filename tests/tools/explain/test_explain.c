// `semsim explain`, as a user runs it.
#include "sim/support/memory.h"
#include "sim/support/text.h"
#include "tests/harness/samples.h"
#include "tests/harness/shell.h"
#include "tests/harness/steps.h"
#include "tests/harness/suite.h"

#include <cJSON.h>

typedef struct {
    const char *arguments; // "-" first for `keys`
    const char *keys;
    const char *expected;
} explain_case;

static const char *explain(const explain_case *each, const char *more)
{
    text json = {0};
    text_printf(&json, "{%s}", each->keys ? each->keys : "");
    scratch_json("a.json", json.chars);
    text_free(&json);
    shell_result result =
        shell_run("COLUMNS=1000 semsim explain %s %s <$T/a.json", each->arguments, more);
    assert_status(result, 0);
    return result.out;
}

// clang-format off
#define LATE "'duration':12,'tasks':[" PERIODIC("x", 1, 3, 4) "," ONCE("y", 2, 1, "{'work':2}") "," ONCE("z", 3, 6, "{'work':3}") "]"
#define SLEEPER MUTEXES ",'tasks':[" ONCE("high", 2, 1, SECTION("a", 1)) "," ONCE("low", 1, 0, "{'take':'a'},{'sleep':3},{'give':'a'}") "]"
#define HOG(priority) "'duration':30,'tasks':[" ONCE("hog", priority, 0, FOREVER("{'work':1}")) "," ONCE("x", 1, 0, "{'work':2}") "]"
#define BURST "'duration':4,'semaphores':[{'name':'rx','kind':'counting'}],'interrupts':[{'name':'i','at':[1,1.25,1.5,1.75],'steps':[{'give':'rx'}]}],'tasks':[" ONCE("h", 1, 0, FOREVER("{'take':'rx'},{'work':2}")) "]"
#define FORGETFUL "'duration':45," MUTEXES ",'tasks':[{'name':'x','priority':2,'period':10,'steps':[{'take':'a'},{'work':1}]},{'name':'y','priority':1,'period':10,'steps':[" SECTION("a", 1) "]}]"

static const explain_case parts[] = {
    {"example:inversion --task control", NULL, "own_work 3, direct 3, unbounded 8"},
    {"example:inheritance --task radio", NULL, "own_work 8, more_urgent 2, push_through 2"},
    {"example:chain --task control", NULL, "own_work 1, direct 1, chain 3.5"},
    {"example:chain --task control --kernel freertos", NULL, "own_work 1, direct 1, chain 3.5, unbounded 8"},
    {"example:sha --task T1", NULL, "own_work 5, ceiling 1"},
    {"example:immediate-ceiling --task control", NULL, "own_work 3, ceiling 2"},
    {"example:signal --task background", NULL, "own_work 6, interrupts 0.4, more_urgent 2"},
    {"example:car-park --task green", NULL, "sleeping 6, holder_sleeps 4"},
    {"example:rendezvous --task motor", NULL, "own_work 3, signal 3"},
    {"example:no-yield --task handler", NULL, "own_work 0.1, switch_put_off 0.9"},
    {"example:ends-holding --task control", NULL, "own_work 1, direct 2, stuck 4"},
    // Its holder is an equal, but it is the lock that it waits for.
    {"example:token-taken --task patient", NULL, "own_work 1, direct 2, holder_sleeps 5.5"},
    {"- --task x", LATE, "earlier_jobs 1, own_work 3, more_urgent 3"},
};

static const explain_case stories[] = {
    {"-", BURST, "Once released, it never waited.\n  Tokens of rx lay waiting for h for up to 2.5 ms (one that i gave at 1.5 ms), which no response counts. 2 were left.\n"},
    {"- --json", BURST, "\"time\": 2500000,\n        \"left\": 2"},
    {"-", HOG(2), "the run ended at 30 ms.\n    own work  30 ms"},
    {"- --kernel zephyr", MUTEXES ",'tasks':[" ONCE("low", 1, 0, SECTION("a", 5)) "," ONCE("high", 2, 1, "{'take':'a','timeout':1},{'give':'a'}") "]",
     "high gave a, which nobody held, though its own take had failed at 3 ms."},
    {"example:inversion", NULL, "released at 2 ms and done at 16 ms, 4 ms after its deadline. At 3 ms "
     "control asked for bus and had to wait for logger, which held it."},
    {"example:inversion", NULL, "From 4 ms radio, which has no part in that lock, ran instead of logger for 8 ms"},
    {"example:chain", NULL, "filter in turn waited for logger, which ran for 3.5 ms of that wait."},
    {"example:ceiling", NULL, "blocked by the ceiling of flash, held by logger."},
    {"example:ceiling --protocol non_preemptive", NULL, "could not be preempted while it held flash."},
    {"example:cooperative", NULL, "the cooperative driver ran on for 3 ms."},
    {"example:deadlock", NULL, "control: never finishes\n"},
    {"example:philosophers --task Kant", NULL, "a deadlock of 5 tasks, in which Kant waits for fork5, which Arendt holds."},
    {"example:response-time --task slow", NULL, "done at 20 ms, just in time. slow lost 15 ms to fast (9 ms) and medium (6 ms)."},
    {"example:inversion --duration 10", NULL, "control: unfinished after 8 ms\n"},
    {"example:inversion --duration 1", NULL, "control: no job in this run\n"},
    {"-", LATE, "It could not begin until 5 ms, when the job before it was done."},
    {"-", "'tasks':[" ONCE("a\\u001b[2Jb", 1, 0, "{'sleep':1}") "]", "a\\u001b[2Jb slept for 1 ms."},
    {"-", MUTEXES ",'tasks':[" ONCE("high", 2, 1, SECTION("a", 1) ",{'sleep':1}," SECTION("a", 1)) ","
     ONCE("low", 1, 0, SECTION("a", 2) "," SECTION("a", 3)) "]", "low ran for 3 ms over several waits."},
    {"example:burst --task handler", NULL, "Events lost at the limit"},
    {"example:chain --kernel zephyr --task control", NULL, "Boost not passed along the chain"},
};

static const explain_case remedies[] = {
    {"example:inversion", NULL, "With bus as a mutex, control's response falls from 14 ms to 6 ms. It then meets its deadline."},
    {"example:inversion --kernel rtthread", NULL, "With bus as a mutex, control's response falls from 14 ms to 6 ms."},
    {"example:inversion --protocol none", NULL, "With bus as a mutex and the protocol inherit, control's"},
    {"example:pathfinder", NULL, "With the protocol inherit, bc_dist's response falls from 130 ms to 30 ms."},
    {"example:deadlock", NULL, "With the protocol ceiling, there is no deadlock, and control finishes"},
    {"example:deadlock --kernel freertos", NULL, "With logger taking bus before flash, there is no deadlock"},
    {"example:inversion", NULL, "But radio's response rises from 8 ms to 12 ms."},
    {"- --kernel freertos", FORGETFUL, "With x giving a before each job ends, there is no deadlock"},
    {"-", "'semaphores':[{'name':'a','kind':'binary'}],'tasks':[" ONCE("high", 2, 1, SECTION("a", 1)) "," ONCE("low", 1, 0, SECTION("a", 5)) "]",
     "With a starting at 1, there is no deadlock, and high finishes, with a response of 5 ms. But the run falls into the pitfall \"Binary semaphore used as a lock\"."},
    {"example:burst", NULL, "With rx as a counting semaphore with a limit of 3, no event is lost"},
    {"example:boost-dropped", NULL, "With one recursive mutex in place of bus and log, high's response falls from 11 ms to 6 ms."},
    {"example:stale-queue", NULL, "whose inheritance is exact, control's response falls from 7 ms to 5 ms."},
    {"example:no-yield", NULL, "With a yield at the end of uart, handler's response falls from 1 ms to 100 us."},
    {"example:token-taken", NULL, "With greedy yielding after each give of port, patient's response falls from 8.5 ms to 2.5 ms."},
    {"example:ends-holding", NULL, "With setup giving bus before it ends, control's response falls from 7 ms to 4 ms."},
    {"example:taken-twice", NULL, "With console as a recursive mutex, there is no deadlock"},
    {"example:cooperative", NULL, "With the cooperative threads made preemptible, control's response falls from 5 ms to 2 ms."},
    {"-", SLEEPER, "With low sleeping only after it has given a, high's response falls from 3 ms to 1 ms."},
    {"-", HOG(2), "With the priorities of x and hog swapped, x's response falls from at least 30 ms to 2 ms."},
    {"-", HOG(1), "With a time slice of one tick, x's response falls from at least 30 ms to 4 ms."},
    {"-", MUTEXES ",'tasks':[" ONCE("x", 2, 0, NESTED("a", "b")) "," ONCE("y", 1, 9, NESTED("b", "a")) "]",
     "With y taking a before b, no locks are taken in opposite orders."},
    {"-", "'semaphores':[{'name':'a','kind':'binary','initial':1,'order':'fifo'}],'tasks':["
     ONCE("high", 3, 2, SECTION("a", 1)) "," ONCE("middle", 2, 1, SECTION("a", 4)) "," ONCE("low", 1, 0, SECTION("a", 3)) "]",
     "With the queue of a in order of priority, high's response falls from 6 ms to 2 ms."},
    {"-", "'semaphores':[{'name':'a','kind':'binary','initial':1}],'tasks':[" ONCE("high", 3, 1, SECTION("a", 1)) ","
     "{'name':'middle','priority':2,'start':2,'deadline':4,'steps':[{'work':4}]}," ONCE("low", 1, 0, SECTION("a", 3)) "]",
     "falls from 7 ms to 3 ms. But middle then misses its deadline."},
};

// These would end the symptom in this run, and leave its cause.
static const explain_case false_cures[] = {
    {"- --kernel freertos", FORGETFUL, "recursive"},
    {"- --kernel freertos", "'duration':45," MUTEXES ",'tasks':[" ONCE("x", 1, 0, FOREVER("{'take':'a'},{'sleep':5}")) "]", "recursive"},
    {"example:deadlock --kernel rtthread", NULL, "ceiling"},
    {"tests/tools/explain/lucky-inheritance.json", NULL, "textbook"},
};

// No change that is tried helps these.
static const explain_case incurable[] = {
    {"example:inheritance", NULL, NULL},
    {"example:producer-consumer", NULL, NULL},
    // Swapping the priorities would only move the misses.
    {"-", "'duration':40,'tasks':[" PERIODIC("x", 2, 3, 4) "," PERIODIC("y", 1, 3, 4) "]", NULL},
    // No limit would hold a backlog that only grows.
    {"-", "'duration':40," MUTEXES ",'interrupts':[{'name':'i','period':1,'steps':[{'give':'s'}]}],'tasks':["
     ONCE("x", 1, 0, FOREVER("{'take':'s'},{'work':2}")) "]", NULL},
    // Another task gives it, which a mutex does not allow.
    {"-", "'semaphores':[{'name':'a','kind':'binary','initial':1,'role':'lock'}],'tasks':[" ONCE("high", 3, 1, SECTION("a", 1)) ","
     ONCE("middle", 2, 2, "{'work':4},{'give':'a'}") "," ONCE("low", 1, 0, "{'take':'a'},{'work':3}") "]", NULL},
};
// clang-format on

START_TEST(each_part_has_its_exact_time)
{
    cJSON *root = cJSON_Parse(explain(&parts[_i], "--json"));
    const cJSON *tasks = cJSON_GetObjectItem(root, "tasks"), *part = NULL;
    ck_assert_int_eq(cJSON_GetArraySize(tasks), 1);
    text got = {0};
    double sum_ns = 0;
    cJSON_ArrayForEach(part, cJSON_GetObjectItem(tasks->child, "parts"))
    {
        if (part->valuedouble > 0)
            text_printf(&got, "%s%s %g", got.length ? ", " : "", part->string,
                        part->valuedouble / 1e6);
        sum_ns += part->valuedouble;
    }
    ck_assert_str_eq(got.chars, parts[_i].expected);
    ck_assert_double_eq(sum_ns, cJSON_GetObjectItem(tasks->child, "response")->valuedouble);
    text_free(&got);
    cJSON_Delete(root);
}
END_TEST

START_TEST(the_story_has_names_and_times)
{
    const char *out = explain(&stories[_i], "");
    assert_contains(out, stories[_i].expected);
}
END_TEST

START_TEST(a_remedy_is_reported_with_its_effect)
{
    const char *out = explain(&remedies[_i], "");
    assert_contains(out, remedies[_i].expected);
}
END_TEST

START_TEST(a_change_that_does_not_help_is_not_offered)
{
    const char *out = explain(&incurable[_i], "");
    assert_lacks(out, "What would help");
}
END_TEST

START_TEST(a_change_that_leaves_the_fault_is_not_offered)
{
    const char *out = explain(&false_cures[_i], "");
    assert_contains(out, "deadlock");
    assert_lacks(out, false_cures[_i].expected);
}
END_TEST

START_TEST(a_trace_gets_the_same_explanation_and_remedies)
{
    shell_result result = shell_run("semsim run example:chain --kernel zephyr --trace - | "
                                    "semsim explain - --json");
    assert_status(result, 0);
    const char *live = shell_run("semsim explain example:chain --kernel zephyr --json").out;
    const char *episode_key = strstr(result.out, "\"episode\": {");
    ck_assert_ptr_nonnull(episode_key);
    ck_assert_int_eq(strncmp(result.out, live, (size_t)(episode_key - result.out)), 0);
    assert_contains(live, "\"kind\": \"one_mutex\"");
}
END_TEST

START_TEST(a_trace_that_was_cut_short_warns_once)
{
    shell_result result = shell_run("semsim run example:inversion --trace $T/t >/dev/null && "
                                    "head -n 24 $T/t | semsim explain -");
    assert_status(result, 0);
    assert_contains(result.out, "unfinished");
    ck_assert_ptr_nonnull(strchr(result.err, '\n'));
    ck_assert_str_eq(strchr(result.err, '\n'), "\n");
}
END_TEST

// More rivals than a job has room to name, and then a lower-priority task at an inherited priority.
START_TEST(the_parts_stay_exact_behind_a_crowd)
{
    text keys = {0};
    text_add(&keys, MUTEXES ",'interrupts':[{'name':'i','at':[2.5,70],'steps':[{'work':0.25}]}],");
    // clang-format off
    text_add(&keys, "'tasks':[" ONCE("low", 1, 0, SECTION("a", 3)) "," ONCE("x", 2, 1, "{'work':1}") ","
                    ONCE("top", 4, 75, SECTION("a", 1)));
    // clang-format on
    for (int index = 0; index < 80; index++)
        text_printf(&keys, ",{'name':'t%d','priority':3,'start':1,'steps':[{'work':1}]}", index);
    text_add(&keys, "]");
    const char *out = explain(&(explain_case){"- --task x", keys.chars, NULL}, "");
    assert_contains(out, "low ran ahead of x for 2 ms");
    assert_contains(out, "x also lost 81 ms to ");
    assert_contains(out, "lost 500 us to interrupts from i.");
    text_free(&keys);
}
END_TEST

START_TEST(a_fault_is_told)
{
    shell_result result = shell_run("semsim explain %s", scratch_json("a.json", sample_fault));
    assert_status(result, 0);
    assert_contains(result.out, "fault");
}
END_TEST

START_TEST(task_must_name_a_task)
{
    shell_result result = shell_run("semsim explain example:inversion --task contrl");
    assert_status(result, 2);
    assert_contains(result.err, "\"contrl\" is not a task; did you mean \"control\"?");
    ck_assert_str_eq(result.out, "");
    assert_contains(shell_run("semsim explain example:burst --task uart").err, "is an interrupt");
}
END_TEST

START_TEST(task_leaves_out_the_traps_of_others)
{
    const char *out = shell_run("semsim explain example:burst --task background").out;
    assert_lacks(out, "Traps");
    assert_lacks(out, "handler:");
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("explain");
    TCase *tests = suite_case(suite, "command");
    tcase_add_loop_test(tests, each_part_has_its_exact_time, 0, COUNT_OF(parts));
    tcase_add_loop_test(tests, the_story_has_names_and_times, 0, COUNT_OF(stories));
    tcase_add_loop_test(tests, a_remedy_is_reported_with_its_effect, 0, COUNT_OF(remedies));
    tcase_add_loop_test(tests, a_change_that_does_not_help_is_not_offered, 0, COUNT_OF(incurable));
    tcase_add_loop_test(tests, a_change_that_leaves_the_fault_is_not_offered, 0,
                        COUNT_OF(false_cures));
    tcase_add_test(tests, a_trace_gets_the_same_explanation_and_remedies);
    tcase_add_test(tests, a_trace_that_was_cut_short_warns_once);
    tcase_add_test(tests, the_parts_stay_exact_behind_a_crowd);
    tcase_add_test(tests, a_fault_is_told);
    tcase_add_test(tests, task_must_name_a_task);
    tcase_add_test(tests, task_leaves_out_the_traps_of_others);
    return suite;
}
