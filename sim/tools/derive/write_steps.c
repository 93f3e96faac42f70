// Writes an actor's steps. Passes with the same calls are written once, in a loop, and "pick" keeps
// the work that each of them measured.
#include "sim/support/numbers.h"
#include "sim/tools/derive/drafting.h"
#include "sim/tools/derive/transcriber.h"

#include <stdlib.h>

enum {
    MOST_SPAN = 6,
    MOST_NESTING = 8, // of takes within "then"
};

// Passes with the same calls. Each is the index of its first step.
typedef struct {
    const transcript *from;
    const noted_actor *actor;
    const size_t *firsts;
    size_t count;
    size_t span; // how many passes from each of those make a round of a loop
} pass_group;

typedef ARRAY(size_t) pass_list;

static const noted_step *step_of(const pass_group *group, size_t pass, size_t offset)
{
    return &group->actor->steps.items[group->firsts[pass] + offset];
}

static void write_work(const pass_group *group, size_t offset, json_draft *list)
{
    int64_t least_ns = TIME_NEVER, most_ns = 0, total_ns = 0;
    size_t needed = 1; // the last pick repeats
    for (size_t pass = 0; pass < group->count; pass++) {
        int64_t work_ns = step_of(group, pass, offset)->work_ns;
        total_ns += work_ns;
        least_ns = int64_min(least_ns, work_ns);
        most_ns = int64_max(most_ns, work_ns);
        if (pass && work_ns != step_of(group, pass - 1, offset)->work_ns)
            needed = pass + 1;
    }
    const episode *part = group->from->part;
    if (group->count > 1 && group->from->evens_work && part->noise_ns &&
        most_ns - least_ns <= 2 * part->grain_ns + most_ns / 200) {
        int64_t mean_ns = total_ns / (int64_t)group->count;
        least_ns = most_ns = (mean_ns + part->grain_ns / 2) / part->grain_ns * part->grain_ns;
    }
    if (most_ns == 0)
        return;
    json_draft *work = draft_add_object(list);
    if (least_ns == most_ns) {
        draft_add_time(work, "work", most_ns);
        return;
    }
    text range = {0};
    text_printf(&range, "%s..%s", draft_time(least_ns).chars, draft_time(most_ns).chars);
    draft_add_string(work, "work", range.chars);
    text_free(&range);
    json_draft *picks = draft_add_list(work, "pick");
    for (size_t pass = 0; pass < needed; pass++)
        draft_add_time(picks, NULL, step_of(group, pass, offset)->work_ns);
}

// The offset of the step that ends the section at `offset`, or gives that lock back; or `end`.
static size_t find_closing(const pass_group *group, size_t offset, size_t end)
{
    const noted_step *opening = step_of(group, 0, offset);
    bool is_take = opening->kind == STEP_TAKE;
    int depth = 1, sections = 0;
    while (++offset < end && sections >= 0) {
        const noted_step *next = step_of(group, 0, offset);
        if (step_is_section(next->kind) && is_take)
            sections += next->marker == MARKER_LEAVE ? -1 : 1;
        if (next->target != opening->target || next->has_failed)
            continue;
        if (is_take ? next->kind == STEP_GIVE : next->kind == opening->kind && next->marker)
            depth--;
        else
            depth += next->kind == opening->kind;
        if (depth == 0)
            return sections ? end : offset;
    }
    return end;
}

static void write_call(const pass_group *group, const noted_step *call, json_draft *item)
{
    static const char *const keys[] = {
        [STEP_TAKE] = "take",       [STEP_GIVE] = "give",        [STEP_RESET] = "reset",
        [STEP_DELETE] = "delete",   [STEP_RESUME] = "resume",    [STEP_KILL] = "kill",
        [STEP_SUSPEND] = "suspend", [STEP_SET_PRIORITY] = "task"};
    const transcript *from = group->from;
    if (call->kind == STEP_SLEEP)
        draft_add_number(item, "sleep", call->amount);
    else if (call->kind == STEP_YIELD)
        draft_add(item, "yield", JSON_BOOLEAN, "true");
    else if (call->kind == STEP_SET_PRIORITY)
        draft_add_number(item, "set_priority", call->amount);
    if (call->target == NONE)
        return;
    const char *name = step_uses_semaphore(call->kind)
                           ? from->semaphores.items[call->target].declared.name
                           : from->actors.items[call->target].declared.name;
    draft_add_string(item, keys[call->kind], name);
    if (call->kind == STEP_RESET && call->amount)
        draft_add_number(item, "to", call->amount);
    if (call->kind == STEP_TAKE && call->amount >= 0 && !group->actor->declared.is_interrupt)
        draft_add_number(item, "timeout", call->amount);
    if (call->has_failed) // should it succeed after a change
        draft_add_string(draft_add_object(draft_add_list(item, "then")), "give", name);
    if (call->is_assumed)
        draft_add_string(item, "comment", "assumed");
}

// The steps from `offset` up to `end`, without the work before `end`.
static void write_steps(const pass_group *group, size_t offset, size_t end, int depth,
                        json_draft *list)
{
    for (; offset < end; offset++) {
        const noted_step *call = step_of(group, 0, offset);
        write_work(group, offset, list);
        if (call->marker)
            continue;
        json_draft *item = draft_add_object(list);
        if (step_is_section(call->kind)) {
            size_t closing = find_closing(group, offset, end);
            json_draft *body =
                draft_add_list(item, call->kind == STEP_CRITICAL ? "critical" : "lock_scheduler");
            write_steps(group, offset + 1, closing + (closing < end), depth + 1, body);
            offset = closing;
            continue;
        }
        write_call(group, call, item);
        bool may_fail = call->kind == STEP_TAKE && call->amount >= 0 && !call->has_failed &&
                        group->from->semaphores.items[call->target].declared.is_lock;
        size_t closing = may_fail && depth < MOST_NESTING ? find_closing(group, offset, end) : end;
        if (closing < end) {
            write_steps(group, offset + 1, closing + 1, depth + 1, draft_add_list(item, "then"));
            offset = closing;
        }
    }
}

static size_t length_of_round(const pass_group *group)
{
    size_t length = 0;
    for (size_t passes = 0; passes < group->span; length++)
        passes += step_of(group, 0, length)->marker == MARKER_PASS_END;
    return length;
}

static void write_group(const pass_group *group, json_draft *list)
{
    write_steps(group, 0, length_of_round(group), 0, list);
}

static bool passes_agree(const noted_actor *actor, size_t one, size_t other)
{
    for (const noted_step *steps = actor->steps.items;; one++, other++) {
        if (!noted_steps_agree(&steps[one], &steps[other]))
            return false;
        if (steps[one].marker == MARKER_PASS_END)
            return true;
    }
}

// For a periodic task or an interrupt, whose steps must serve every pass: a branch for each sort.
static void write_branches(const pass_group *all, json_draft *list)
{
    ARRAY(pass_list) sorts = {0};
    json_draft choice = {.type = JSON_OBJECT, .chars = memory_copy_text("")};
    draft_add_list(&choice, "either");
    json_draft *picks = draft_add_list(&choice, "pick");
    for (size_t pass = 0; pass < all->count; pass++) {
        size_t sort = 0;
        while (sort < sorts.count &&
               !passes_agree(all->actor, sorts.items[sort].items[0], all->firsts[pass]))
            sort++;
        if (sort == sorts.count)
            ARRAY_PUSH(sorts, (pass_list){0});
        ARRAY_PUSH(sorts.items[sort], all->firsts[pass]);
        draft_add_number(picks, NULL, (int64_t)sort);
    }
    for (size_t sort = 0; sort < sorts.count; sort++) {
        pass_group group = {all->from, all->actor, sorts.items[sort].items, sorts.items[sort].count,
                            1};
        write_group(&group, sorts.count == 1 ? list : draft_add_list(&choice.items.items[0], NULL));
        free(sorts.items[sort].items);
    }
    if (sorts.count > 1)
        ARRAY_PUSH(list->items, choice);
    else
        json_draft_free(&choice);
    free(sorts.items);
}

static json_draft *add_loop(json_draft *list, int64_t rounds)
{
    json_draft *loop = draft_add_object(list);
    if (rounds == STEP_FOREVER)
        draft_add_string(loop, "repeat", "forever");
    else
        draft_add_number(loop, "repeat", rounds);
    return draft_add_list(loop, "steps");
}

// Only in a task with an endless loop does each wait end a job, as it does in the trace.
static bool needs_endless_loop(const pass_group *all)
{
    const noted_step *first = step_of(all, 0, 0);
    bool begins_with_wait = first->kind == STEP_TAKE && first->amount && !first->work_ns &&
                            !all->from->semaphores.items[first->target].declared.is_lock;
    return !all->actor->declared.runs_once && (all->count > 1 || begins_with_wait);
}

// A pass that ends the task's part is no round of a loop, so only its last step is in one.
static void write_last_loop(const pass_group *group, json_draft *list)
{
    size_t end = length_of_round(group) - 1;
    const noted_step *last = step_of(group, 0, end ? end - 1 : 0);
    bool is_own_kill =
        last->kind == STEP_KILL && &group->from->actors.items[last->target] == group->actor;
    if (group->count > 1 || !(last->is_open || is_own_kill)) {
        write_group(group, add_loop(list, STEP_FOREVER));
        return;
    }
    write_steps(group, 0, end - 1, 0, list);
    write_work(group, end - 1, list);
    write_call(group, last, draft_add_object(add_loop(list, STEP_FOREVER)));
}

// How many whole rounds of `span` passes repeat from that pass on.
static size_t count_rounds(const pass_group *all, size_t pass, size_t span)
{
    size_t next = pass + span;
    while (next < all->count &&
           passes_agree(all->actor, all->firsts[next - span], all->firsts[next]))
        next++;
    return (next - pass) / span;
}

static size_t best_span(const pass_group *all, size_t pass)
{
    size_t best = 1, most_passes = 1;
    for (size_t span = 1; span <= MOST_SPAN && pass + 2 * span <= all->count; span++) {
        size_t rounds = count_rounds(all, pass, span);
        if (rounds > 1 && rounds * span > most_passes) {
            most_passes = rounds * span;
            best = span;
        }
    }
    return best;
}

static void write_loops(const pass_group *all, json_draft *list)
{
    for (size_t pass = 0; pass < all->count;) {
        size_t span = best_span(all, pass);
        size_t count = count_rounds(all, pass, span);
        size_t *firsts = memory_zeroed(count, sizeof *firsts);
        for (size_t round = 0; round < count; round++, pass += span)
            firsts[round] = all->firsts[pass];
        pass_group group = {all->from, all->actor, firsts, count, span};
        if (pass == all->count && needs_endless_loop(all))
            write_last_loop(&group, list);
        else
            write_group(&group, group.count == 1 ? list : add_loop(list, (int64_t)group.count));
        free(firsts);
    }
}

void transcript_write_steps(const transcript *self, const noted_actor *actor, json_draft *item)
{
    pass_list passes = {0};
    for (size_t index = 0, first = 0; index < actor->steps.count; index++) {
        if (actor->steps.items[index].marker != MARKER_PASS_END)
            continue;
        ARRAY_PUSH(passes, first);
        first = index + 1;
    }
    pass_group all = {self, actor, passes.items, passes.count, 1};
    json_draft *list = draft_add_list(item, "steps");
    if (actor->declared.is_interrupt || actor->declared.period_ns)
        write_branches(&all, list);
    else
        write_loops(&all, list);
    if (!list->items.count)
        draft_add_number(draft_add_object(list), "work", 0);
    free(passes.items);
}
