#include "sim/tools/explain/print.h"
#include "sim/tools/report/findings.h"
#include "sim/tools/report/recording.h"
#include "sim/trace/words.h"

static void put_actor(json_writer *json, const char *key, const declarations *decls, int32_t actor)
{
    json_put_string(json, key, actor == NONE ? NULL : name_of_actor(decls, actor));
}

static void put_semaphore(json_writer *json, const char *key, const declarations *decls,
                          int32_t semaphore)
{
    json_put_string(json, key, semaphore == NONE ? NULL : name_of_semaphore(decls, semaphore));
}

static void put_waits(const job_account *account, const declarations *decls, json_writer *json)
{
    json_begin_array(json, "waits");
    for (size_t index = 0; index < account->shares.count; index++) {
        const wait_share *share = &account->shares.items[index];
        json_begin_object(json, NULL);
        json_put_string(json, "part", explain_part_word(share->cause.kind));
        json_put_integer(json, "first", share->first_ns);
        json_put_integer(json, "time", share->total_ns);
        put_actor(json, "running", decls, share->cause.running);
        put_semaphore(json, "semaphore", decls, share->cause.semaphore);
        put_actor(json, "holder", decls, share->cause.holder);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_token_wait(const finding *wait, const declarations *decls, json_writer *json)
{
    if (!wait) {
        json_put_string(json, "token_wait", NULL);
        return;
    }
    json_begin_object(json, "token_wait");
    put_semaphore(json, "semaphore", decls, wait->semaphore);
    put_actor(json, "giver", decls, wait->actor);
    json_put_integer(json, "given", wait->other_ns);
    json_put_integer(json, "time", wait->lasted_ns);
    json_put_integer(json, "left", wait->left);
    json_end_object(json);
}

static void put_task(const explained_run *run, int32_t task, json_writer *json)
{
    const declarations *decls = run->figures->state.decls;
    const job_account *account = &run->found->jobs.items[task];
    const worst_job *job = &account->job;
    bool has_job = job->number != NONE;
    json_begin_object(json, NULL);
    put_actor(json, "name", decls, task);
    json_put_optional(json, "job", job->number);
    json_put_optional(json, "release", has_job ? job->release_ns : NONE);
    json_put_optional(json, "response", has_job ? job->response_ns : NONE);
    json_put_bool(json, "finished", job->is_finished);
    json_put_optional(json, "late", explain_late_ns(job, &decls->actors.items[task]));
    json_put_integer(json, "blocked", explain_blocked_ns(account));
    json_begin_object(json, "parts");
    for (cause_kind part = 0; part < CAUSE_COUNT; part++)
        json_put_integer(json, explain_part_word(part), account->parts_ns[part]);
    json_end_object(json);
    put_waits(account, decls, json);
    put_token_wait(findings_find(run->found->findings, FINDING_TOKEN_WAIT, task), decls, json);
    text story = {0};
    if (has_job)
        explain_story(run->found, task, &story);
    json_put_string(json, "story", text_chars(&story));
    text_free(&story);
    json_end_object(json);
}

static void put_cycle(const lock_cycle *cycle, const declarations *decls, json_writer *json)
{
    json_begin_array(json, "cycle");
    for (size_t index = 0; index < cycle->count; index++) {
        json_begin_object(json, NULL);
        put_actor(json, "task", decls, cycle->items[index].task);
        put_semaphore(json, "held", decls, cycle->items[index].held);
        put_semaphore(json, "wanted", decls, cycle->items[index].wanted);
        json_end_object(json);
    }
    json_end_array(json);
}

static void put_pitfall(const finding *found, const measures *figures, json_writer *json)
{
    const declarations *decls = figures->state.decls;
    json_begin_object(json, NULL);
    report_json_finding(found, figures, NULL, json);
    json_put_integer(json, "lasted", found->lasted_ns);
    put_actor(json, "actor", decls, found->actor);
    put_actor(json, "victim", decls, found->victim);
    put_semaphore(json, "semaphore", decls, found->semaphore);
    if (found->cycle)
        put_cycle(found->cycle, decls, json);
    json_end_object(json);
}

static void put_remedy(const remedy *found, const declarations *decls, json_writer *json)
{
    bool has_task = found->task != NONE;
    json_begin_object(json, NULL);
    json_put_string(json, "kind", remedy_words[found->kind]);
    put_actor(json, "task", decls, found->task);
    json_put_optional(json, "before",
                      has_task && found->before.is_finished ? found->before.response_ns : NONE);
    json_put_optional(json, "after", has_task ? found->after.response_ns : NONE);
    json_put_string(json, "message", found->sentence);
    json_end_object(json);
}

static void put_derivation(const derived_scenario *made, json_writer *json)
{
    if (!made || !made->model) {
        json_put_string(json, "episode", NULL);
        return;
    }
    text words = {0};
    derive_describe_match(made, &words);
    json_begin_object(json, "episode");
    json_put_integer(json, "from", made->from_ns > 0 ? made->from_ns : 0);
    json_put_integer(json, "to", made->to_ns);
    json_put_bool(json, "matches", derive_matches(made));
    json_put_string(json, "message", words.chars);
    json_end_object(json);
    text_free(&words);
}

void explain_print_json(const explained_run *run, json_writer *json)
{
    const declarations *decls = run->figures->state.decls;
    json_begin_object(json, NULL);
    words_put_title(json, decls->name, decls->kernel, decls->protocol);
    json_put_string(json, "end", end_words[run->figures->end]);
    report_json_recording(run->figures, json);
    json_begin_array(json, "tasks");
    for (int32_t task = 0; (size_t)task < run->figures->actors.count; task++)
        if (state_is_task(&run->figures->state, task) && (run->task == NONE || run->task == task))
            put_task(run, task, json);
    json_end_array(json);
    json_begin_array(json, "traps");
    for (size_t index = 0; index < findings_count(run->found->findings); index++) {
        const finding *found = findings_at(run->found->findings, index);
        if (finding_is_pitfall(found) && explain_concerns(run->found, found, run->task))
            put_pitfall(found, run->figures, json);
    }
    json_end_array(json);
    report_json_findings(run->figures, NULL, json);
    json_begin_array(json, "remedies");
    for (size_t index = 0; index < run->remedies.count; index++)
        put_remedy(&run->remedies.items[index], decls, json);
    json_end_array(json);
    put_derivation(run->derived, json);
    json_end_object(json);
}
