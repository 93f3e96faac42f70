// Every recording, reduced as tests/recordings/README.md says, must come out exactly.
#include "sim/source/scenario/run/runner.h"
#include "sim/trace/words.h"
#include "tests/harness/recordings.h"
#include "tests/harness/suite.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const run_state *state;
    cJSON *returns, *cpu;
    int64_t since_ns;
    int32_t running, priority;
    cJSON *stretch; // the last of `cpu`
} reduction;

static void add_number(cJSON *row, bool is_known, int64_t number)
{
    cJSON_AddItemToArray(row, is_known ? cJSON_CreateNumber((double)number) : cJSON_CreateNull());
}

static void add_word(cJSON *row, const char *word)
{
    cJSON_AddItemToArray(row, cJSON_CreateString(word));
}

static bool has_same(const cJSON *one, int one_at, const cJSON *other, int other_at)
{
    return cJSON_Compare(cJSON_GetArrayItem(one, one_at), cJSON_GetArrayItem(other, other_at),
                         true);
}

static void add_stretch(reduction *seen, const declarations *decls, int64_t until_ns)
{
    cJSON *row = cJSON_CreateArray();
    add_number(row, true, seen->since_ns);
    add_number(row, true, until_ns);
    add_word(row, name_of_actor(decls, seen->running));
    add_number(row, state_is_task(seen->state, seen->running), seen->priority);
    cJSON *last = seen->stretch;
    if (last && has_same(last, 1, row, 0) && has_same(last, 2, row, 2) &&
        has_same(last, 3, row, 3)) {
        cJSON_ReplaceItemInArray(last, 1, cJSON_CreateNumber((double)until_ns));
        cJSON_Delete(row);
    } else {
        cJSON_AddItemToArray(seen->cpu, row);
        seen->stretch = row;
    }
}

static void add_return(reduction *seen, const declarations *decls, const event *happened)
{
    cJSON *row = cJSON_CreateArray();
    add_number(row, true, happened->t_ns);
    add_word(row, name_of_actor(decls, happened->actor));
    add_word(row, op_words[happened->op]);
    add_word(row, name_of_semaphore(decls, happened->object));
    add_word(row, result_words[happened->detail]);
    add_number(row, state_is_task(seen->state, happened->actor),
               seen->state->actors.items[happened->actor].priority);
    add_number(row, happened->number != NONE, happened->number);
    cJSON_AddItemToArray(seen->returns, row);
}

static void reduce(void *context, const declarations *decls, const event *happened)
{
    reduction *seen = context;
    if (happened->t_ns > seen->since_ns && seen->running != NONE)
        add_stretch(seen, decls, happened->t_ns);
    seen->since_ns = happened->t_ns;
    seen->running = seen->state->running;
    if (seen->running != NONE)
        seen->priority = seen->state->actors.items[seen->running].priority;
    if (happened->kind == EVENT_RETURN)
        add_return(seen, decls, happened);
}

static void expect_rows(const recording *recorded, const char *key, const cJSON *rows)
{
    const cJSON *wanted = cJSON_GetObjectItem(recorded->all, key)->child, *got = rows->child;
    for (int index = 0; wanted || got; index++, wanted = wanted->next, got = got->next)
        if (!wanted || !got || !cJSON_Compare(wanted, got, true))
            ck_abort_msg("%s: %s[%d] should be %s, is %s", recorded->name, key, index,
                         wanted ? cJSON_PrintUnformatted(wanted) : "nothing",
                         got ? cJSON_PrintUnformatted(got) : "nothing");
}

static recordings cases;

START_TEST(run_matches_recording)
{
    const recording *recorded = &cases.items[_i];
    scenario *plan = recording_load(recorded, NULL);
    runner *engine = runner_new();
    reduction seen = {.state = &runner_measures(engine)->state,
                      .returns = cJSON_CreateArray(),
                      .cpu = cJSON_CreateArray(),
                      .running = NONE};
    const measures *figures = runner_run(engine, plan, &(run_options){.sink = {reduce, &seen}});
    expect_rows(recorded, "returns", seen.returns);
    expect_rows(recorded, "cpu", seen.cpu);
    ck_assert_msg(!figures->has_fault, "%s ends in a fault", recorded->name);
    cJSON_Delete(seen.returns);
    cJSON_Delete(seen.cpu);
    runner_free(engine);
    scenario_free(plan);
}
END_TEST

START_TEST(no_recording_is_missing)
{
    ck_assert_uint_eq(cases.count, 457);
}
END_TEST

Suite *test_suite(void)
{
    cases = recordings_read();
    Suite *suite = suite_create("recordings");
    TCase *tests = suite_case(suite, "recordings");
    tcase_add_test(tests, no_recording_is_missing);
    tcase_add_loop_test(tests, run_matches_recording, 0, (int)cases.count);
    return suite;
}
