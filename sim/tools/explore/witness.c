#include "sim/tools/explore/witness.h"

#include "sim/source/scenario/redraft.h"
#include "sim/source/sniff.h"
#include "sim/support/json/draft.h"
#include "sim/support/shellword.h"
#include "sim/tools/explore/variant.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <stdio.h>

typedef struct {
    const scenario *original, *varied;
    const variant *timing;
    bool moves_kernel; // then what the new kernel dropped must go from the file too
} editor;

static void change_time(const editor *self, json_draft *value, int64_t time_ns)
{
    int64_t tick_ns = self->varied->tick_ns;
    time_text ticks;
    snprintf(ticks.chars, sizeof ticks.chars, "%" PRId64, time_ns / tick_ns);
    if (time_ns % tick_ns == 0 && value->type != JSON_STRING)
        json_draft_change(value, JSON_NUMBER, ticks.chars);
    else
        json_draft_change(value, JSON_STRING, shellword_time(time_ns).chars);
}

static void set_time(const editor *self, json_draft *object, const char *key, int64_t time_ns)
{
    if (!json_draft_member(object, key))
        json_draft_set(object, key, JSON_NUMBER, "0");
    change_time(self, json_draft_member(object, key), time_ns);
}

static json_draft *item_of(json_draft *object, const char *key, size_t index)
{
    return &json_draft_member(object, key)->items.items[index];
}

static void insert_work(const editor *self, json_draft *list, size_t index, int64_t work_ns)
{
    json_draft *added = json_draft_insert_object(list, index);
    set_time(self, added, "work", work_ns);
    json_draft_set(added, "comment", JSON_STRING, "added by semsim explore");
}

// A range stays one, because a seed's draws go by the number of the range in the file.
static void set_work(const editor *self, json_draft *object, const step *before, const step *now)
{
    if (before->kind != STEP_WORK ||
        (now->amount == before->amount && now->spread_ns == before->spread_ns))
        return;
    if (before->spread_ns == 0) {
        json_draft_remove(object, "pick");
        set_time(self, object, "work", now->amount);
        return;
    }
    text range = {0};
    text_printf(&range, "%s..%s", shellword_time(now->amount - now->spread_ns).chars,
                shellword_time(now->amount).chars);
    json_draft_set(object, "work", JSON_STRING, range.chars);
    text_free(&range);
}

// From the last to the first, so that an inserted step moves none that is still to come.
static void edit_steps(const editor *self, json_draft *list, step_list steps)
{
    for (int32_t i = steps.count; i-- > 0;) {
        json_draft *object = &list->items.items[i];
        const step *before = &self->original->steps.items[steps.first + i];
        const step *now = &self->varied->steps.items[steps.first + i];
        set_work(self, object, before, now);
        if (self->moves_kernel && now->kind == STEP_RESET && now->amount == 0)
            json_draft_remove(object, "to");
        if (before->body.count > 0)
            edit_steps(self, redraft_body(object, before->kind), before->body);
        if (before->otherwise.count > 0)
            edit_steps(self, json_draft_member(object, "else"), before->otherwise);
        int64_t gap_ns = variant_gap_ns(self->timing, steps.first + i);
        if (gap_ns > 0)
            insert_work(self, list, (size_t)i, gap_ns);
    }
}

static void edit_task(const editor *self, json_draft *object, size_t index)
{
    const scenario_task *now = &self->varied->tasks.items[index];
    if (now->start_ns != self->original->tasks.items[index].start_ns)
        set_time(self, object, "start", now->start_ns);
    edit_steps(self, json_draft_member(object, "steps"), now->steps);
}

static void edit_interrupt(const editor *self, json_draft *object, size_t index)
{
    const scenario_interrupt *now = &self->varied->interrupts.items[index];
    const scenario_interrupt *before = &self->original->interrupts.items[index];
    if (now->start_ns != before->start_ns)
        set_time(self, object, "start", now->start_ns);
    json_draft *at = json_draft_member(object, "at");
    for (size_t i = 0; i < now->at_count && now->at_ns[0] != before->at_ns[0]; i++)
        change_time(self, at->type == JSON_ARRAY ? &at->items.items[i] : at, now->at_ns[i]);
    if (self->moves_kernel && !now->declared.forgets_yield)
        json_draft_remove(object, "yield");
    edit_steps(self, json_draft_member(object, "steps"), now->steps);
}

static void move_kernel(const editor *self, json_draft *root)
{
    const scenario *plan = self->varied;
    json_draft_set(root, "kernel", JSON_STRING, plan->kernel->name);
    if (plan->kernel->has_protocols)
        json_draft_set(root, "protocol", JSON_STRING, protocol_words[plan->protocol]);
    else
        json_draft_remove(root, "protocol");
    if (plan->smallest_is_urgent != plan->kernel->smallest_is_urgent)
        json_draft_set(root, "most_urgent", JSON_STRING,
                       plan->smallest_is_urgent ? "smallest" : "largest");
    if (json_draft_member(root, "time_slice"))
        set_time(self, root, "time_slice", plan->slice_ticks * plan->tick_ns);

    for (size_t i = 0; i < plan->semaphores.count; i++) {
        if (!plan->kernel->has_fifo)
            json_draft_remove(item_of(root, "semaphores", i), "order");
        if (!plan->kernel->has_ceilings)
            json_draft_remove(item_of(root, "semaphores", i), "ceiling");
    }
}

void witness_add_comment(const space *grid, const int64_t *point, json_draft *root)
{
    const json_draft *earlier = json_draft_member(root, "comment");
    text comment = {0};
    if (earlier && earlier->type == JSON_STRING)
        text_printf(&comment, "%s ", earlier->chars);
    text_add(&comment, WITNESS_MARK);
    size_t length = comment.length;
    space_add_changes(grid, point, &comment);
    text_add(&comment, comment.length == length ? "as written." : ".");
    json_draft_set(root, "comment", JSON_STRING, comment.chars);
    text_free(&comment);
}

static void write_edited(const editor *self, const space *grid, const int64_t *point,
                         bool sets_duration, text *out)
{
    json_draft root = redraft_scenario(self->original, self->varied);
    witness_add_comment(grid, point, &root);
    if (self->moves_kernel)
        move_kernel(self, &root);
    if (sets_duration)
        set_time(self, &root, "duration", self->varied->duration_ns);
    for (size_t i = 0; i < self->varied->tasks.count; i++)
        edit_task(self, item_of(&root, "tasks", i), i);
    for (size_t i = 0; i < self->varied->interrupts.count; i++)
        edit_interrupt(self, item_of(&root, "interrupts", i), i);
    text_clear(out);
    json_draft_write(&root, out);
    json_draft_free(&root);
}

static bool has_negative_priority(const scenario *plan)
{
    for (size_t i = 0; i < plan->tasks.count; i++)
        if (plan->tasks.items[i].declared.priority < 0)
            return true;
    for (size_t i = 0; i < plan->steps.count; i++)
        if (plan->steps.items[i].kind == STEP_SET_PRIORITY && plan->steps.items[i].amount < 0)
            return true;
    return false;
}

// A file that loads could still have its negative priorities turn cooperative.
static bool stands_alone(const text *written, const scenario *varied)
{
    diagnostics problems = {0};
    scenario *loaded = scenario_load(written->chars, written->length, "witness", NULL, &problems);
    bool is_same = loaded && (loaded->negative_is_cooperative == varied->negative_is_cooperative ||
                              !has_negative_priority(varied));
    scenario_free(loaded);
    diagnostics_free(&problems);
    return is_same;
}

scenario_overrides witness_write(const space *grid, const int64_t *point,
                                 const scenario_overrides *overrides, text *out)
{
    variant timing;
    variant_start(&timing, grid);
    variant_move(&timing, point);
    editor self = {.original = grid->plan,
                   .varied = &timing.plan,
                   .timing = &timing,
                   .moves_kernel = overrides->kernel || overrides->has_protocol};
    scenario_overrides needed = {0};
    write_edited(&self, grid, point, overrides->duration != NULL, out);
    if (self.moves_kernel && !stands_alone(out, &timing.plan)) {
        self.moves_kernel = false;
        write_edited(&self, grid, point, overrides->duration != NULL, out);
        needed = *overrides;
        needed.duration = NULL;
    }
    variant_free(&timing);
    return needed;
}
