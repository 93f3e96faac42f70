#include "tests/target/twin.h"
#include "sim/trace/words.h"
#include "tests/target/emulator.h"
#include "tests/target/planner.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    TICKS_PAST_THE_END = 3
};

typedef ARRAY(event) event_list;

// The other kinds are the simulator's own bookkeeping, in which the kernel and the CPU have no say.
static bool is_compared(const event *happened)
{
    event_kind kind = happened->kind;
    return (kind >= EVENT_RUN && kind <= EVENT_BASE) || kind == EVENT_RAISE || kind == EVENT_LOST ||
           kind == EVENT_FAULT;
}

// Between two handlers, or a handler and a switch, the interrupted code gets no instruction. So
// only the last of several changes of the CPU at one instant counts, and only if it is a change.
static void keep(event_list *kept, event happened)
{
    if (!is_compared(&happened))
        return;
    if (happened.kind == EVENT_RUN) {
        const event *last = kept->count ? &kept->items[kept->count - 1] : NULL;
        if (last && last->kind == EVENT_RUN && last->t_ns == happened.t_ns)
            kept->count--;
        size_t at = kept->count;
        while (at > 0 && kept->items[at - 1].kind != EVENT_RUN)
            at--;
        if (happened.actor == (at ? kept->items[at - 1].actor : NONE))
            return;
    }
    ARRAY_PUSH(*kept, happened);
}

static event_list run_on_target(const captured *simulated, const scenario *from, const char *image)
{
    // Going on past the simulator's end shows that nothing more happens on the target either.
    int64_t duration_ns = from->duration_ns;
    if (duration_ns == TIME_NEVER)
        duration_ns = simulated->events.items[simulated->events.count - 1].t_ns +
                      TICKS_PAST_THE_END * from->tick_ns;
    planner planned;
    planner_make(&planned, from, duration_ns);
    size_t size;
    const event *events = emulator_run(image, &planned.made, sizeof planned.made, &size);
    ck_assert_uint_eq(size % sizeof *events, 0);
    event_list kept = {0};
    for (size_t index = 0; index < size / sizeof *events; index++)
        keep(&kept, planner_translate(&planned, events[index]));
    return kept;
}

static void spell_detail(text *out, const event *happened)
{
    static const char *const *const words[EVENT_KIND_COUNT] = {[EVENT_GIVE] = result_words,
                                                               [EVENT_RETURN] = result_words,
                                                               [EVENT_SLEEP] = sleep_words,
                                                               [EVENT_WAKE] = wake_words,
                                                               [EVENT_PRIORITY] =
                                                                   priority_cause_words};
    if (happened->kind == EVENT_RETURN)
        text_printf(out, ", %s", op_words[happened->op]);
    if (words[happened->kind])
        text_printf(out, ", %s", words[happened->kind][happened->detail]);
}

// With every field that both sides know, named as in sim/trace/event.h.
static void spell(text *out, const declarations *decls, const event_list *events, size_t index)
{
    text_clear(out);
    if (index >= events->count) {
        text_add(out, "nothing more");
        return;
    }
    const event *happened = &events->items[index];
    event_kind kind = happened->kind;
    text_printf(out, "at %s: %s %s", TIME_TEXT(happened->t_ns), event_words[kind],
                name_of_actor(decls, happened->actor));
    if (happened->object != NONE)
        text_printf(out, ", %s", name_of_semaphore(decls, happened->object));
    spell_detail(out, happened);
    if (happened->number && kind != EVENT_FAULT)
        text_printf(out, ", number %d", happened->number);
    if (happened->other != NONE && kind != EVENT_WAKE && kind != EVENT_BASE)
        text_printf(out, ", other %d", happened->other);
    if (happened->value && kind != EVENT_TAKE)
        text_printf(out, ", value %lld", (long long)happened->value);
}

static twin_verdict judge(const declarations *decls, const event_list *expected,
                          const event_list *seen)
{
    twin_verdict verdict = {0};
    text wanted = {0}, got = {0};
    for (; verdict.agreed < expected->count || verdict.agreed < seen->count; verdict.agreed++) {
        spell(&wanted, decls, expected, verdict.agreed);
        spell(&got, decls, seen, verdict.agreed);
        if (strcmp(text_chars(&wanted), text_chars(&got)) != 0) {
            snprintf(verdict.difference, sizeof verdict.difference,
                     "event %zu differs\n    simulator  %s\n    Cortex-M3  %s", verdict.agreed + 1,
                     text_chars(&wanted), text_chars(&got));
            break;
        }
    }
    text_free(&wanted);
    text_free(&got);
    return verdict;
}

twin_verdict twin_compare(const captured *simulated, const scenario *on_target, const char *image)
{
    event_list expected = {0};
    for (size_t index = 0; index < simulated->events.count; index++)
        keep(&expected, simulated->events.items[index]);
    event_list seen = run_on_target(simulated, on_target, image);
    twin_verdict verdict = judge(simulated->decls, &expected, &seen);
    free(expected.items);
    free(seen.items);
    return verdict;
}
