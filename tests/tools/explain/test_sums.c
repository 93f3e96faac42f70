// What must hold of the explanation of any run.
#include "sim/tools/explain/remedy.h"
#include "tests/harness/property.h"
#include "tests/harness/suite.h"

#include <string.h>

static bool seen_parts[CAUSE_COUNT];
static size_t seen_remedies;

static void check_account(const trial *tried, const explanation *found, int32_t task)
{
    const job_account *account = &found->jobs.items[task];
    int64_t parts_ns = 0, shares_ns = 0;
    for (int part = 0; part < CAUSE_COUNT; part++) {
        parts_ns += account->parts_ns[part];
        seen_parts[part] |= account->parts_ns[part] > 0;
    }
    for (size_t index = 0; index < account->shares.count; index++)
        shares_ns += account->shares.items[index].total_ns;
    int64_t own_ns = account->parts_ns[CAUSE_OWN_WORK] + account->parts_ns[CAUSE_NO_JOB];
    PROPERTY(tried, account->job.release_ns, parts_ns == account->job.response_ns);
    PROPERTY(tried, account->job.release_ns, own_ns + shares_ns == parts_ns);
    PROPERTY(tried, account->job.release_ns,
             !account->parts_ns[CAUSE_NO_JOB] || account->begun_ns != NONE);
    text story = {0};
    explain_story(found, task, &story);
    PROPERTY(tried, account->job.release_ns, !shares_ns || story.chars[story.length - 1] == '.');
    // "idle" is what a missing task is called.
    const char *idle = strstr(text_chars(&story), "idle");
    PROPERTY(tried, account->job.release_ns, !idle || strstr(story.chars, "stayed idle"));
    text_free(&story);
}

static void explain(const trial *tried, explanation *found)
{
    explain_start(found, runner_run(tried->engine, tried->plan, NULL));
    runner_run(tried->engine, tried->plan, &(run_options){.sink = explain_sink(found)});
}

static void adds_up(const trial *tried)
{
    explanation found;
    explain(tried, &found);
    for (int32_t task = 0; (size_t)task < tried->plan->tasks.count; task++)
        check_account(tried, &found, task);
    for (size_t index = 0; index < findings_count(found.findings); index++) {
        const finding *seen = findings_at(found.findings, index);
        text message = {0};
        finding_describe(seen, runner_measures(tried->engine), &message);
        PROPERTY(tried, seen->t_ns, seen->count > 0 && seen->lasted_ns <= found.state.now_ns);
        PROPERTY(tried, seen->t_ns,
                 !strstr(message.chars, "idle") && !strstr(message.chars, "null"));
        text_free(&message);
    }
    explain_free(&found);
}

START_TEST(parts_add_up_to_the_response)
{
    generate_options options = generate_variant(_i);
    options.is_disciplined = false;
    property_try(options, 700, adds_up);
    options.has_control = true;
    property_try(options, 300, adds_up);
    seen_parts[CAUSE_LOST_TICKS] |= !options.kernel->loses_masked_ticks;
    seen_parts[CAUSE_SWITCHING] = seen_parts[CAUSE_UNRECORDED] = true; // only a board has these
    for (cause_kind part = 0; part <= CAUSE_DIRECT; part++)
        ck_assert_msg(seen_parts[part], "no %s", explain_part_word(part));
}
END_TEST

// Each deadlock is one that the order of the locks foretells.
static void has_only_true_pitfalls(const trial *tried)
{
    explanation found;
    explain(tried, &found);
    const scenario *plan = tried->plan;
    bool is_guarded = plan->kernel->has_protocols && plan->protocol >= PROTOCOL_CEILING;
    bool has_order = false;
    for (size_t index = 0; index < findings_count(found.findings); index++) {
        const finding *seen = findings_at(found.findings, index);
        if (!finding_is_pitfall(seen) || seen->kind == FINDING_OVERLOAD)
            continue;
        bool is_boost = seen->kind >= FINDING_BOOST_KEPT && seen->kind <= FINDING_BOOST_NOT_PASSED;
        has_order |= seen->kind == FINDING_LOCK_ORDER;
        PROPERTY(tried, seen->t_ns,
                 !is_boost ||
                     (!plan->kernel->inheritance_recomputes && plan->semaphores.count > 1));
        PROPERTY(tried, seen->t_ns,
                 is_boost || seen->kind == FINDING_LOCK_ORDER || seen->kind == FINDING_STARVED ||
                     seen->kind == FINDING_LOST_INTERRUPT || seen->kind == FINDING_TOKEN_TAKEN);
    }
    PROPERTY(tried, 0, has_order || !found.state.decls->deadlocks.count);
    PROPERTY(tried, 0, !has_order || !is_guarded);
    explain_free(&found);
}

START_TEST(disciplined_locking_falls_only_into_pitfalls_that_the_kernel_has)
{
    generate_options options = generate_variant(_i);
    options.is_disciplined = true;
    property_try(options, 1000, has_only_true_pitfalls);
}
END_TEST

// A remedy that changed the scenario itself would change the figures of a later run.
static void remedies_are_gains(const trial *tried)
{
    diagnostics problems = {0};
    source *from =
        source_open_bytes(tried->json.chars, tried->json.length, "seed.json", NULL, &problems);
    explanation found;
    explain_start(&found, source_run(from, NULL, &problems));
    const measures *figures =
        source_run(from, &(run_options){.sink = explain_sink(&found)}, &problems);
    int64_t events = figures->events;
    remedy_list remedies = remedies_find(from, figures, &found, NONE, NULL);
    for (size_t index = 0; index < remedies.count; index++) {
        const remedy *each = &remedies.items[index];
        PROPERTY(tried, 0,
                 each->task == NONE || (each->after.is_finished &&
                                        (each->before.is_hung ||
                                         each->after.response_ns < each->before.response_ns)));
    }
    PROPERTY(tried, 0, source_run(from, NULL, &problems)->events == events);
    seen_remedies += remedies.count;
    remedies_free(&remedies);
    explain_free(&found);
    source_close(from);
    diagnostics_free(&problems);
}

START_TEST(remedies_are_tried_on_a_copy_of_any_scenario)
{
    generate_options options = generate_variant(_i);
    options.is_disciplined = false;
    property_try(options, 200, remedies_are_gains);
    ck_assert_uint_gt(seen_remedies, 10);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("explanations");
    TCase *tests = suite_case(suite, "properties");
    tcase_add_loop_test(tests, parts_add_up_to_the_response, 0, GENERATE_VARIANTS);
    tcase_add_loop_test(tests, disciplined_locking_falls_only_into_pitfalls_that_the_kernel_has, 0,
                        GENERATE_VARIANTS);
    tcase_add_loop_test(tests, remedies_are_tried_on_a_copy_of_any_scenario, 0, GENERATE_VARIANTS);
    return suite;
}
