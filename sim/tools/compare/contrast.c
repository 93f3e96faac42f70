#include "sim/tools/compare/contrast.h"

#include "sim/analysis/describe.h"
#include "sim/trace/words.h"

#include <stdlib.h>
#include <string.h>

// One difference: a clause for each side, to follow the name of `subject` if there is one.
typedef struct {
    const contrast_side *sides;
    const char *subject;
    text clauses[2];
    size_t side, event; // where it first shows; what led to it comes before that
} contrast;

static const char *actor_name(const contrast_side *side, int32_t actor)
{
    return name_of_actor(side->after.decls, actor);
}

static const char *object_name(const contrast_side *side, int32_t object)
{
    return name_of_semaphore(side->after.decls, object);
}

// The same actor on that side, or NONE if it has none of that name yet.
static int32_t twin_in(const contrast_side *side, const char *name)
{
    int32_t twin = declarations_find_actor(side->after.decls, name);
    return twin != NONE && (size_t)twin < side->after.actors.count ? twin : NONE;
}

static bool find_end(contrast *found)
{
    for (size_t index = 0; index < 2; index++) {
        const contrast_side *side = &found->sides[index];
        text *out = &found->clauses[index];
        if (!side->has_ended)
            text_add(out, "the run goes on");
        else if (side->end == END_FAULT && side->after.decls->fault_message)
            text_printf(out, "a fault ends the run (%s)", side->after.decls->fault_message);
        else
            text_printf(out, "the run is over, since %s", describe_end(side->end));
    }
    return true;
}

static bool ends_in_fault(const contrast_side *side)
{
    return side->has_ended && side->end == END_FAULT;
}

static const event *next_return(const contrast_side *side, size_t *index)
{
    while (*index < side->events.count && side->events.items[*index].kind != EVENT_RETURN)
        ++*index;
    return *index < side->events.count ? &side->events.items[*index] : NULL;
}

// Finds the first calls that return differently, either of which may be NULL. False if none does.
static bool first_different_returns(contrast *found, const event *calls[2], bool *is_same_call)
{
    const contrast_side *sides = found->sides;
    for (size_t at[2] = {0, 0};; at[0]++, at[1]++) {
        const event *one = calls[0] = next_return(&sides[0], &at[0]);
        const event *other = calls[1] = next_return(&sides[1], &at[1]);
        *is_same_call =
            one && other && one->op == other->op &&
            strcmp(actor_name(&sides[0], one->actor), actor_name(&sides[1], other->actor)) == 0 &&
            strcmp(object_name(&sides[0], one->object), object_name(&sides[1], other->object)) == 0;
        if (!*is_same_call || one->detail != other->detail) {
            found->side = one ? 0 : 1;
            found->event = at[found->side];
            return one || other;
        }
    }
}

static void add_call(const contrast_side *side, const event *call, text *out)
{
    text_printf(out, "%s's %s of %s returns %s", actor_name(side, call->actor), op_words[call->op],
                object_name(side, call->object), result_words[call->detail]);
}

static bool find_result(contrast *found)
{
    const event *calls[2];
    bool is_same_call;
    if (!first_different_returns(found, calls, &is_same_call) || !is_same_call ||
        calls[0]->detail == calls[1]->detail)
        return false;
    add_call(&found->sides[0], calls[0], &found->clauses[0]);
    text_printf(&found->clauses[1], "it returns %s", result_words[calls[1]->detail]);
    return true;
}

static void add_status(const contrast_side *side, int32_t id, text *out)
{
    const actor_state *actor = &side->after.actors.items[id];
    bool is_task = state_is_task(&side->after, id);
    if (actor->status == STATUS_READY)
        text_add(out, is_task ? "is only ready" : "is kept waiting");
    else if (actor->status == STATUS_ENDED)
        text_add(out, "has ended");
    else if (actor->status == STATUS_UNSTARTED)
        text_add(out, is_task ? "has not started" : "has nothing to do");
    else if (actor->status == STATUS_BLOCKED)
        text_printf(out, "waits for %s", object_name(side, actor->wants));
    else
        text_add(out, actor->status == STATUS_SLEEPING ? "sleeps" : "waits for its next period");
    bool is_timed = actor->status == STATUS_BLOCKED || actor->status == STATUS_SLEEPING;
    if (is_timed && TIME_IS_GIVEN(actor->until_ns))
        text_printf(out, " until %s", TIME_TEXT(actor->until_ns));
}

static void add_missing_return(const contrast_side *side, const char *caller, text *out)
{
    int32_t twin = twin_in(side, caller);
    text_add(out, "no such call returns");
    if (twin == NONE || twin == side->after.running)
        return;
    text_printf(out, ", as %s ", caller);
    add_status(side, twin, out);
}

static bool find_return(contrast *found)
{
    const event *calls[2];
    bool is_same_call;
    if (!first_different_returns(found, calls, &is_same_call))
        return false;
    for (size_t index = 0; index < 2; index++) {
        const contrast_side *side = &found->sides[index], *other = &found->sides[1 - index];
        text *out = &found->clauses[index];
        if (!calls[index]) {
            add_missing_return(side, actor_name(other, calls[1 - index]->actor), out);
            continue;
        }
        add_call(side, calls[index], out);
        if (calls[1 - index])
            text_add(out, " first");
    }
    return true;
}

// Names a higher-priority task that waits for one of the locks of task `id`, if there is one.
static void add_higher_waiter(const contrast_side *side, int32_t id, bool has_fallen, text *out)
{
    const run_state *state = &side->after;
    const actor_state *holder = &state->actors.items[id];
    for (size_t index = 0; index < holder->held.count; index++) {
        int32_t lock = holder->held.items[index];
        const index_list *waiters = &state->semaphores.items[lock].waiters;
        if (!waiters->count ||
            state_urgency(state, waiters->items[0]) <= urgency_of(state->decls, holder->priority))
            continue;
        text_printf(out, " while %s %swaits for %s", actor_name(side, waiters->items[0]),
                    has_fallen ? "still " : "", object_name(side, lock));
        return;
    }
}

static int32_t priority_before(const contrast_side *side, int32_t id)
{
    return (size_t)id < side->before.actors.count ? side->before.actors.items[id].priority
                                                  : side->after.decls->actors.items[id].priority;
}

static void add_priority(const contrast_side *side, int32_t id, bool is_first, text *out)
{
    int32_t from = priority_before(side, id), to = side->after.actors.items[id].priority;
    bool falls = urgency_of(side->after.decls, to) < urgency_of(side->after.decls, from);
    const char *verb = from == to ? "stays at" : falls ? "falls to" : "rises to";
    text_printf(out, "%s %s%d", verb, is_first ? "priority " : "", to);
    add_higher_waiter(side, id, falls, out);
}

static bool contrast_priority(contrast *found, size_t index, int32_t id)
{
    const contrast_side *side = &found->sides[index], *other = &found->sides[1 - index];
    int32_t twin = twin_in(other, actor_name(side, id));
    int32_t priority = side->after.actors.items[id].priority;
    if (twin == NONE || priority == priority_before(side, id) ||
        (priority == other->after.actors.items[twin].priority &&
         priority != priority_before(other, twin)))
        return false;
    found->subject = actor_name(side, id);
    add_priority(side, id, index == 0, &found->clauses[index]);
    add_priority(other, twin, index == 1, &found->clauses[1 - index]);
    return true;
}

static bool find_priority(contrast *found)
{
    for (found->side = 0; found->side < 2; found->side++) {
        const contrast_side *side = &found->sides[found->side];
        for (found->event = side->events.count; found->event-- > 0;) {
            const event *change = &side->events.items[found->event];
            if (change->kind == EVENT_PRIORITY &&
                contrast_priority(found, found->side, change->actor))
                return true;
        }
    }
    return false;
}

static int32_t running_in(const contrast_side *side)
{
    return side->has_ended ? NONE : side->after.running;
}

static void add_runner(const contrast_side *side, const contrast_side *other, text *out)
{
    int32_t running = running_in(side), rival = running_in(other);
    if (side->has_ended) {
        text_add(out, "the run is over");
        return;
    }
    if (running == NONE)
        text_add(out, "the CPU is idle");
    else
        text_printf(out, "%s runs%s", actor_name(side, running),
                    running == side->before.running ? " on" : "");
    int32_t twin = rival == NONE ? NONE : twin_in(side, actor_name(other, rival));
    // There is no need to say that a preempted task is ready.
    if (twin == NONE ||
        (twin == side->before.running && side->after.actors.items[twin].status == STATUS_READY))
        return;
    text_printf(out, " while %s ", actor_name(side, twin));
    add_status(side, twin, out);
}

static bool find_runner(contrast *found)
{
    const contrast_side *sides = found->sides;
    int32_t one = running_in(&sides[0]), other = running_in(&sides[1]);
    if ((one == NONE) == (other == NONE) &&
        strcmp(actor_name(&sides[0], one), actor_name(&sides[1], other)) == 0)
        return false;
    add_runner(&sides[0], &sides[1], &found->clauses[0]);
    add_runner(&sides[1], &sides[0], &found->clauses[1]);
    return true;
}

static bool find_runner_mid_run(contrast *found)
{
    return !found->sides[0].has_ended && !found->sides[1].has_ended && find_runner(found);
}

static bool find_runner_priority(contrast *found)
{
    const contrast_side *sides = found->sides;
    int32_t one = running_in(&sides[0]), other = running_in(&sides[1]);
    if (!state_is_task(&sides[0].after, one) || other == NONE ||
        sides[0].after.actors.items[one].priority == sides[1].after.actors.items[other].priority)
        return false;
    found->subject = actor_name(&sides[0], one);
    text_printf(&found->clauses[0], "runs at priority %d",
                sides[0].after.actors.items[one].priority);
    text_printf(&found->clauses[1], "runs at %d", sides[1].after.actors.items[other].priority);
    return true;
}

static size_t count_misses(const contrast_side *side, const char *name)
{
    size_t count = 0;
    for (size_t at = 0; at < side->events.count; at++)
        count += side->events.items[at].kind == EVENT_MISS &&
                 strcmp(actor_name(side, side->events.items[at].actor), name) == 0;
    return count;
}

static bool find_miss(contrast *found)
{
    for (size_t index = 0; index < 2; index++) {
        const contrast_side *side = &found->sides[index];
        for (size_t at = 0; at < side->events.count; at++) {
            const event *miss = &side->events.items[at];
            if (miss->kind != EVENT_MISS ||
                count_misses(&found->sides[1 - index], actor_name(side, miss->actor)))
                continue;
            found->subject = actor_name(side, miss->actor);
            text_add(&found->clauses[index], "misses a deadline");
            text_add(&found->clauses[1 - index], "misses none");
            return true;
        }
    }
    return false;
}

static bool find_fault(contrast *found)
{
    return ends_in_fault(&found->sides[0]) != ends_in_fault(&found->sides[1]) && find_end(found);
}

// An action of the scenario, in words to follow the actor's name. NULL for the kernel's reactions.
static const char *action_of(const event *happened)
{
    static const char *const actions[EVENT_KIND_COUNT] = {
        [EVENT_TAKE] = "asks for",
        [EVENT_BLOCK] = "asks for",
        [EVENT_GIVE] = "gives",
        [EVENT_RESET] = "resets",
        [EVENT_DELETE] = "deletes",
        [EVENT_YIELD] = "yields",
        [EVENT_EXIT] = "ends",
        [EVENT_RAISE] = "is raised",
        [EVENT_TIMEOUT] = "times out on",
        [EVENT_BASE] = "has its priority set",
    };
    if (happened->kind == EVENT_WAKE && happened->object == NONE)
        return happened->detail == WAKE_START ? "starts" : "wakes";
    if (happened->kind == EVENT_SLEEP)
        return happened->detail == SLEEP_PERIOD ? "ends a job" : "goes to sleep";
    return happened->kind == EVENT_TAKE && happened->other != NONE ? NULL : actions[happened->kind];
}

static const event *next_action(const contrast_side *side, size_t *index, text *words)
{
    while (*index < side->events.count && !action_of(&side->events.items[*index]))
        ++*index;
    if (*index == side->events.count)
        return NULL;
    const event *action = &side->events.items[*index];
    text_clear(words);
    text_printf(words, "%s %s", actor_name(side, action->actor), action_of(action));
    if (action->object != NONE)
        text_printf(words, " %s", object_name(side, action->object));
    return action;
}

// The last action that the runs share before the difference shows, or else the first after it,
// since a kernel may report an effect before its cause. Returns the actor's name, or NULL.
static const char *find_lead(const contrast *found, text *lead)
{
    const char *actor = NULL;
    text words[2] = {{0}, {0}};
    for (size_t at[2] = {0, 0};; at[0]++, at[1]++) {
        const event *action = next_action(&found->sides[0], &at[0], &words[0]);
        if (!action || !next_action(&found->sides[1], &at[1], &words[1]) ||
            strcmp(words[0].chars, words[1].chars) != 0 ||
            (actor && at[found->side] > found->event))
            break;
        actor = actor_name(&found->sides[0], action->actor);
        text_clear(lead);
        text_add(lead, words[0].chars);
    }
    text_free(&words[0]);
    text_free(&words[1]);
    return actor;
}

static void tell(contrast *found, int64_t t_ns, text *out)
{
    text lead = {0};
    const char *actor = find_lead(found, &lead), *subject = found->subject;
    text_printf(out, "At %s%s%s%s", TIME_TEXT(t_ns), actor ? " " : "", text_chars(&lead),
                actor ? ". " : ", ");
    size_t start = out->length;
    text_printf(out, "%s ", found->sides[0].where);
    if (actor && out->chars[start] >= 'a' && out->chars[start] <= 'z')
        out->chars[start] -= 'a' - 'A';
    if (subject)
        text_printf(out, "%s ", actor && strcmp(actor, subject) == 0 ? "it" : subject);
    text_printf(out, "%s; %s %s%s.", text_chars(&found->clauses[0]), found->sides[1].where,
                subject ? "it " : "", text_chars(&found->clauses[1]));
    text_free(&lead);
    text_free(&found->clauses[0]);
    text_free(&found->clauses[1]);
}

// For a difference far into an instant that has more events than are kept.
static bool find_anything(contrast *found)
{
    const contrast_side *sides = found->sides;
    if (sides[0].has_ended != sides[1].has_ended || sides[0].end != sides[1].end)
        return find_end(found);
    text_add(&found->clauses[0], "the calls and priorities go one way");
    text_add(&found->clauses[1], "they go another");
    return true;
}

void contrast_behaviour(const contrast_side sides[2], int64_t t_ns, text *out)
{
    // Causes are sought before their effects. The last finder always succeeds.
    static bool (*const finders[])(contrast *) = {
        find_fault,  find_result,          find_priority, find_runner_mid_run,
        find_return, find_runner_priority, find_miss,     find_anything};
    for (size_t index = 0; index < COUNT_OF(finders); index++) {
        contrast found = {.sides = sides, .event = SIZE_MAX};
        if (finders[index](&found)) {
            tell(&found, t_ns, out);
            return;
        }
    }
}

void contrast_cpu(const contrast_side sides[2], int64_t t_ns, text *out)
{
    contrast found = {.sides = sides, .event = SIZE_MAX};
    if (find_runner(&found))
        tell(&found, t_ns, out);
}
