#include "sim/tools/expect/failure.h"

#include "sim/analysis/describe.h"
#include "sim/analysis/describe_hangs.h"
#include "sim/tools/expect/observe.h"
#include "sim/trace/words.h"

#include <inttypes.h>

static const struct {
    const char *one, *several;
} nouns[EXPECT_KIND_COUNT] = {
    [EXPECT_MISSES] = {"deadline miss", "deadline misses"},
    [EXPECT_LOST_GIVES] = {"lost give", "lost gives"},
    [EXPECT_TIMEOUTS] = {"timeout", "timeouts"},
    [EXPECT_JOBS] = {"completed job", "completed jobs"},
    [EXPECT_UNFINISHED] = {"unfinished job", "unfinished jobs"},
    [EXPECT_LOST] = {"lost interrupt", "lost interrupts"},
    [EXPECT_TAKES] = {"take", "takes"},
    [EXPECT_RESPONSE] = {.one = "response"},
    [EXPECT_INVERSION] = {.one = "inversion"},
    [EXPECT_WAIT] = {.one = "longest wait"},
    [EXPECT_HOLD] = {.one = "longest hold"},
    [EXPECT_PRIORITY] = {.one = "priority"},
    [EXPECT_COUNT] = {.one = "count"},
};

static void add_number(expect_kind kind, int64_t number, text *out)
{
    if (expect_is_a_time(kind))
        text_add(out, TIME_TEXT(number));
    else
        text_printf(out, "%" PRId64, number);
}

static void add_range(const expectation *wanted, text *out)
{
    expect_range range = wanted->range;
    if (range.min == INT64_MIN) {
        text_add(out, range.is_strict ? "less than " : "at most ");
        add_number(wanted->kind, range.max + range.is_strict, out);
    } else if (range.max == INT64_MAX) {
        text_add(out, range.is_strict ? "more than " : "at least ");
        add_number(wanted->kind, range.min - range.is_strict, out);
    } else {
        add_number(wanted->kind, range.min, out);
        if (range.max > range.min) {
            text_add(out, " to ");
            add_number(wanted->kind, range.max, out);
        }
    }
}

static const char *subject_of(const declarations *decls, const expectation *wanted)
{
    if (wanted->actor != ANY)
        return name_of_actor(decls, wanted->actor);
    return wanted->semaphore != ANY ? name_of_semaphore(decls, wanted->semaphore) : NULL;
}

static void say_deadlock(const measures *figures, const verdict *failed, text *out)
{
    const declarations *decls = figures->state.decls;
    const char *task = subject_of(decls, failed->wanted);
    text_printf(out, "%s deadlock%s%s, but ", failed->seen > 0 ? "no" : "a", task ? " of " : "",
                task ? task : "");
    const finding *cycle = observe_finding(figures, FINDING_DEADLOCK, failed->wanted->actor);
    if (!cycle) {
        text_add(out, "there was none");
        return;
    }
    text_printf(out, "at %s ", TIME_TEXT(cycle->t_ns));
    describe_deadlock(out, &figures->state, cycle->deadlock);
}

static void say_fault(const measures *figures, text *out)
{
    if (!figures->has_fault) {
        text_add(out, "a fault, but there was none");
        return;
    }
    text_printf(out, "no fault, but there was one at %s", TIME_TEXT(figures->fault.t_ns));
    if (figures->fault.actor != NONE)
        text_printf(out, " in %s", name_of_actor(figures->state.decls, figures->fault.actor));
    text_printf(out, ": %s", figures->state.decls->fault_message);
}

static void say_stuck(const measures *figures, const verdict *failed, text *out)
{
    const declarations *decls = figures->state.decls;
    const char *task = subject_of(decls, failed->wanted);
    const finding *stuck = observe_finding(figures, FINDING_STUCK, failed->wanted->actor);
    if (!stuck) {
        text_printf(out, "%s to be stuck, but %s", task ? task : "a task",
                    task ? "it was not" : "none was");
        return;
    }
    text_printf(out, "%s%s to be stuck, but %s ", task ? task : "no task", task ? " not" : "",
                task ? "it" : name_of_actor(decls, stuck->victim));
    describe_vain_wait(out, &figures->state, stuck->victim, stuck->semaphore);
    text_add(out, " forever: ");
    describe_chain(out, figures, stuck->victim);
}

static void say_count(const declarations *decls, const verdict *failed, text *out)
{
    const expectation *wanted = failed->wanted;
    const char *subject = subject_of(decls, wanted);
    expect_range range = wanted->range;
    int64_t last =
        range.max == INT64_MAX ? range.min - range.is_strict : range.max + range.is_strict;
    if (range.max == 0)
        text_add(out, "no");
    else
        add_range(wanted, out);
    text_printf(out, " %s", last == 1 ? nouns[wanted->kind].one : nouns[wanted->kind].several);
    if (subject)
        text_printf(out, " of %s", subject);
    if (failed->seen == 0)
        text_add(out, ", but there were none");
    else
        text_printf(out, ", but there %s %" PRId64, failed->seen == 1 ? "was" : "were",
                    failed->seen);
}

static void say_finding(const measures *figures, const verdict *failed, text *out)
{
    const expectation *wanted = failed->wanted;
    const char *subject = subject_of(figures->state.decls, wanted);
    const finding *found = observe_first_counted(wanted, figures);
    if (wanted->range.max == 0)
        text_add(out, "no");
    else
        add_range(wanted, out);
    text_printf(out, " \"%s\"%s%s, but ", finding_keyword(wanted->finding),
                subject ? " that concerns " : "", subject ? subject : "");
    if (!found) {
        text_add(out, "there was none");
        return;
    }
    text_printf(out, "there %s %" PRId64 ". ", failed->seen == 1 ? "was" : "were", failed->seen);
    finding_message(found, figures, out);
}

static void say_time(const declarations *decls, const verdict *failed, text *out)
{
    text_printf(out, "%s's %s to be ", subject_of(decls, failed->wanted),
                nouns[failed->wanted->kind].one);
    add_range(failed->wanted, out);
    if (failed->how == SEEN_VALUE)
        text_printf(out, ", but it was %s", TIME_TEXT(failed->seen));
    else if (failed->how == SEEN_OPEN_JOB)
        text_printf(out, ", but a job was still unfinished after %s, when the run ended",
                    TIME_TEXT(failed->seen));
    else if (failed->how == SEEN_HUNG_JOB)
        text_add(out, ", but one of its jobs can never finish");
    else
        text_add(out, ", but it completed no job");
}

static void add_moment_wanted(const declarations *decls, const expectation *wanted, text *out)
{
    const char *subject = subject_of(decls, wanted);
    int32_t value = (int32_t)wanted->range.min;
    if (wanted->kind == EXPECT_RUNNING && value == NONE) {
        text_add(out, "the CPU to be idle");
    } else if (wanted->kind == EXPECT_RUNNING) {
        text_printf(out, "%s to be running", name_of_actor(decls, value));
    } else if (wanted->kind == EXPECT_STATE) {
        text_printf(out, "%s to be %s", subject, expect_state_words[value]);
    } else if (wanted->kind == EXPECT_HOLDER) {
        text_printf(out, "%s to hold %s", value == NONE ? "nobody" : name_of_actor(decls, value),
                    subject);
    } else {
        text_printf(out, "%s's %s to be ", subject, nouns[wanted->kind].one);
        add_range(wanted, out);
    }
}

static void say_moment(const measures *figures, const verdict *failed, text *out)
{
    const declarations *decls = figures->state.decls;
    const expectation *wanted = failed->wanted;
    int32_t seen = (int32_t)failed->seen;
    add_moment_wanted(decls, wanted, out);
    text_printf(out, " at %s, but ",
                wanted->at_ns == TIME_NEVER ? "the end" : TIME_TEXT(wanted->at_ns));
    if (failed->how == SEEN_NOTHING)
        text_printf(out, "the run ended at %s", TIME_TEXT(figures->state.now_ns));
    else if (wanted->kind == EXPECT_RUNNING && seen == NONE)
        text_add(out, "the CPU was idle");
    else if (wanted->kind == EXPECT_RUNNING)
        text_printf(out, "%s was running", name_of_actor(decls, seen));
    else if (wanted->kind == EXPECT_STATE)
        text_printf(out, "it was %s", expect_state_words[seen]);
    else if (wanted->kind == EXPECT_HOLDER)
        text_printf(out, "%s held it", seen == NONE ? "nobody" : name_of_actor(decls, seen));
    else
        text_printf(out, "it was %" PRId32, seen);
}

static void say_order(const verdict *failed, text *out)
{
    const expect_event *events = failed->wanted->events.items;
    text_printf(out, "\"%s\"", events[failed->progress].words);
    if (failed->progress > 0)
        text_printf(out, " after \"%s\" at %s", events[failed->progress - 1].words,
                    TIME_TEXT(failed->decided_ns));
    text_add(out, failed->progress > 0 ? ", but it did not follow" : ", but it never happened");
}

static void say_result(const declarations *decls, const verdict *failed, text *out)
{
    const expectation *wanted = failed->wanted;
    int64_t listed = (int64_t)wanted->results.count;
    bool is_missing = failed->how != SEEN_VALUE;
    int64_t call = wanted->call > 0 ? wanted->call : failed->progress + is_missing;
    text_printf(out, "%s's %s of %s (call %" PRId64 ") ", name_of_actor(decls, wanted->actor),
                op_words[wanted->op], name_of_semaphore(decls, wanted->semaphore), call);
    if (wanted->is_sequence && call > listed)
        text_add(out, "not to happen");
    else
        text_printf(out, "to return %s",
                    result_words[wanted->results.items[wanted->is_sequence ? call - 1 : 0]]);

    if (!is_missing)
        text_printf(out, ", but it returned %s at %s", result_words[failed->seen],
                    TIME_TEXT(failed->decided_ns));
    else if (failed->how == SEEN_HUNG_JOB)
        text_add(out, ", but the task hangs, and never goes on");
    else if (failed->progress == 0)
        text_add(out, ", but no such call returned");
    else
        text_printf(out, ", but only %" PRId64 " returned", failed->progress);
}

void failure_sentence(const checker *check, const verdict *failed, text *out)
{
    const measures *figures = check->figures;
    const expectation *wanted = failed->wanted;
    text_add(out, "expected ");
    if (failed->how >= SEEN_NO_SUBJECT)
        text_printf(out, "\"%s\" to hold, but the program %s", wanted->key,
                    failed->how == SEEN_NO_SUBJECT
                        ? "never made or used that task or semaphore"
                        : "made its tasks or semaphores in another order than in its first run");
    else if (wanted->kind == EXPECT_DEADLOCK)
        say_deadlock(figures, failed, out);
    else if (wanted->kind == EXPECT_FAULT)
        say_fault(figures, out);
    else if (wanted->kind == EXPECT_STUCK)
        say_stuck(figures, failed, out);
    else if (wanted->kind == EXPECT_FINDING)
        say_finding(figures, failed, out);
    else if (expect_is_a_time(wanted->kind))
        say_time(figures->state.decls, failed, out);
    else if (expect_is_of_a_moment(wanted->kind))
        say_moment(figures, failed, out);
    else if (wanted->kind == EXPECT_ORDER)
        say_order(failed, out);
    else if (wanted->kind == EXPECT_NEVER)
        text_printf(out, "\"%s\" never to happen, but it did at %s",
                    wanted->events.items[failed->seen].words, TIME_TEXT(failed->decided_ns));
    else if (wanted->kind == EXPECT_RESULT)
        say_result(figures->state.decls, failed, out);
    else
        say_count(figures->state.decls, failed, out);
}
