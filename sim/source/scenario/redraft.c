#include "sim/source/scenario/redraft.h"

#include "sim/source/scenario/keys.h"
#include "sim/support/shellword.h"

#include <inttypes.h>
#include <stdio.h>

json_draft *redraft_body(json_draft *written, step_kind kind)
{
    if (kind == STEP_BRANCH)
        return written;
    if (kind == STEP_EITHER || step_is_section(kind))
        return json_draft_member(written, step_words[kind]);
    return json_draft_member(written, kind == STEP_TAKE ? "then" : "steps");
}

static void change_number(json_draft *value, int64_t number, bool is_time)
{
    time_text whole;
    snprintf(whole.chars, sizeof whole.chars, "%" PRId64, number);
    if (is_time && number != 0)
        json_draft_change(value, JSON_STRING, shellword_time(number).chars);
    else
        json_draft_change(value, JSON_NUMBER, whole.chars);
}

static void write_picks(json_draft *object, pick_list picks, bool are_times)
{
    json_draft_remove(object, "pick");
    while (picks.count > 1 && picks.values[picks.count - 1] == picks.values[picks.count - 2])
        picks.count--;
    if (picks.count == 0)
        return;
    json_draft_set(object, "pick", JSON_ARRAY, "");
    json_draft *list = json_draft_member(object, "pick");
    for (size_t index = 0; index < picks.count; index++)
        change_number(picks.count == 1 ? list : json_draft_insert_object(list, index),
                      picks.values[index], are_times);
}

static void write_steps(const scenario *original, const scenario *settled, step_list steps,
                        json_draft *list)
{
    for (int32_t index = 0; index < steps.count; index++) {
        const step *before = &original->steps.items[steps.first + index];
        json_draft *written = &list->items.items[index];
        if (before->kind == STEP_EITHER || before->spread_ns > 0)
            write_picks(written, settled->steps.items[steps.first + index].picks,
                        before->kind == STEP_WORK);
        if (before->body.count)
            write_steps(original, settled, before->body, redraft_body(written, before->kind));
        if (before->otherwise.count)
            write_steps(original, settled, before->otherwise, json_draft_member(written, "else"));
    }
}

static void spell_out_work(json_draft *task)
{
    if (!json_draft_member(task, "work"))
        return;
    json_draft_set(task, "steps", JSON_ARRAY, "");
    const json_draft *work = json_draft_member(task, "work");
    json_draft_set(json_draft_insert_object(json_draft_member(task, "steps"), 0), "work",
                   work->type, work->chars);
    json_draft_remove(task, "work");
}

json_draft redraft_scenario(const scenario *original, const scenario *settled)
{
    json_draft root = json_draft_of(json_root(original->document));
    if (settled->has_seed) {
        json_draft_set(&root, "seed", JSON_NUMBER, "0");
        change_number(json_draft_member(&root, "seed"), settled->seed, false);
    }
    for (size_t index = 0; index < original->tasks.count; index++) {
        json_draft *task = &json_draft_member(&root, "tasks")->items.items[index];
        spell_out_work(task);
        write_steps(original, settled, original->tasks.items[index].steps,
                    json_draft_member(task, "steps"));
    }
    for (size_t index = 0; index < original->interrupts.count; index++) {
        json_draft *interrupt = &json_draft_member(&root, "interrupts")->items.items[index];
        write_picks(interrupt, settled->interrupts.items[index].picks, true);
        write_steps(original, settled, original->interrupts.items[index].steps,
                    json_draft_member(interrupt, "steps"));
    }
    return root;
}
