#include "sim/analysis/describe_recording.h"

#include <stdlib.h>

enum {
    MOST_HOLDERS_NAMED = 5
};

static const char *const meanings[UNRECORDED_COUNT] = {
    [UNRECORDED_TIME] = "The clock never ran, so no time, load or inversion can be judged.",
    [UNRECORDED_CLOCK] = "The clock rate is assumed, so all times may be off by one factor.",
    [UNRECORDED_SWITCHES] = "No task switch was recorded, so nothing can be said of the tasks.",
    [UNRECORDED_OTHER_CORES] =
        "This is one core of several. What tasks do on another is left out, so waits, holds, "
        "responses, inversion and deadlock cannot be judged.",
    [UNRECORDED_CALLS] = "No take or give was recorded, so locks and signals cannot be judged.",
    [UNRECORDED_WAITS] = "These hooks do not record waits. One is inferred from how it ends, so a "
                         "deadlock cannot be named, and a stuck or starved task may go unseen.",
    [UNRECORDED_TAKE_RESULTS] = "The results of takes are not recorded, and are inferred.",
    [UNRECORDED_GIVE_RESULTS] = "The results of a semaphore's gives are not recorded, so a lost "
                                "give or a backlog may go unseen.",
    [UNRECORDED_TIME_LIMITS] = "Timeouts are not recorded: a wait that is not seen to fail is "
                               "taken to have no time limit.",
    [UNRECORDED_BOOSTS] = "Changes of priority are not recorded, so inheritance is assumed.",
    [UNRECORDED_WAKES] = "A wake is recorded only if it causes a switch or comes from a give, so "
                         "a response may be longer than shown.",
    [UNRECORDED_PRIORITIES] = "Some priorities are not recorded. They are inferred from who "
                              "preempts whom, so inversion is uncertain.",
    [UNRECORDED_INTERRUPTS] = "Interrupts are not recorded, so their time counts as the tasks'.",
    [UNRECORDED_TICK] = "The length of the tick is not known, and is taken to be 1 ms.",
};

// A graver lack can make a lesser one not worth saying.
static uint32_t worth_saying(uint32_t lacks)
{
    if (lacks & (LACKS(SWITCHES) | LACKS(OTHER_CORES)))
        lacks &= ~(LACKS(WAITS) | LACKS(WAKES) | LACKS(BOOSTS) | LACKS(TIME_LIMITS));
    if (lacks & LACKS(CALLS))
        lacks &= ~(LACKS(TAKE_RESULTS) | LACKS(GIVE_RESULTS) | LACKS(BOOSTS) | LACKS(TIME_LIMITS));
    return lacks & (LACKS(TIME) | LACKS(CLOCK)) ? lacks & ~LACKS(TICK) : lacks;
}

static void add_sentence(sentence_list *list, text *words)
{
    if (words->length)
        ARRAY_PUSH(*list, words->chars);
    *words = (text){0};
}

static void word_gaps(const measures *figures, text *out)
{
    if (figures->gaps) {
        text_add(out, "Lost packets leave ");
        text_add_count(out, figures->gaps, "gap");
        text_add(out, ". No wait, hold or job is followed across one. ");
    }
    if (figures->gaps || figures->unknown_ns > figures->state.now_ns / 20)
        text_printf(out, "For %s it is not known who ran.", TIME_TEXT(figures->unknown_ns));
}

static bool waits_unseen_with_lock(const actor_state *task)
{
    return task->held.count && (task->status == STATUS_BLOCKED ||
                                (task->status == STATUS_SLEEPING && task->is_unknown));
}

// This is all that such hooks show of a deadlock.
static void word_holders(const run_state *state, text *out)
{
    size_t count = 0;
    for (size_t id = 0; id < state->actors.count; id++)
        count += waits_unseen_with_lock(&state->actors.items[id]);
    count = count < MOST_HOLDERS_NAMED ? count : MOST_HOLDERS_NAMED;
    for (int32_t id = 0, named = 0; (size_t)named < count; id++) {
        const actor_state *task = &state->actors.items[id];
        if (!waits_unseen_with_lock(task))
            continue;
        text_printf(
            out, "%s%s (holding %s)", named ? text_separator((size_t)named, count) : "At the end, ",
            name_of_actor(state->decls, id), name_of_semaphore(state->decls, task->held.items[0]));
        named++;
    }
    if (count)
        text_add(out,
                 count > 1 ? " are still waiting, which may be a deadlock." : " is still waiting.");
}

sentence_list describe_recording(const measures *figures)
{
    const recording_info *recording = &figures->state.decls->recording;
    sentence_list list = {0};
    if (!recording->recorder)
        return list;
    text words = {0};
    word_gaps(figures, &words);
    add_sentence(&list, &words);
    for (unrecorded what = 0; what < UNRECORDED_COUNT; what++) {
        if (worth_saying(recording->lacks) >> what & 1)
            text_add(&words, meanings[what]);
        add_sentence(&list, &words);
        if (what == UNRECORDED_WAITS && recording_lacks(recording, what))
            word_holders(&figures->state, &words);
        add_sentence(&list, &words);
    }
    text_add(&words, "No recorder writes deadlines or lost interrupts, and waits for queues and "
                     "other objects are not followed.");
    add_sentence(&list, &words);
    return list;
}

void sentences_free(sentence_list *list)
{
    for (size_t index = 0; index < list->count; index++)
        free(list->items[index]);
    free(list->items);
}

const char *describe_no_findings(const declarations *decls)
{
    return decls->recording.recorder ? "No mistake shows in what could be judged." : "No findings.";
}
