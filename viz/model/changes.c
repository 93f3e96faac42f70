#include "viz/model/changes.h"

#include "sim/source/scenario/redraft.h"
#include "sim/support/numbers.h"
#include "sim/support/shellword.h"
#include "sim/trace/words.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void add(setting_list *list, setting_kind kind, const char *name, int64_t value,
                size_t index)
{
    ARRAY_PUSH(*list, (setting){kind, memory_copy_text(name), NONE, value, (int32_t)index});
}

void settings_add(setting_list *list, const setting *added)
{
    add(list, added->kind, added->name, added->value, (size_t)added->index);
    list->items[list->count - 1].nth = added->nth;
}

static void add_works(setting_list *list, const scenario *plan, step_list steps)
{
    for (int32_t index = steps.first; index < steps.first + steps.count; index++) {
        const step *written = &plan->steps.items[index];
        if (written->kind == STEP_WORK)
            add(list, SETTING_WORK, scenario_actor(plan, written->actor)->name, written->amount,
                (size_t)index);
        add_works(list, plan, written->body);
        add_works(list, plan, written->otherwise);
    }
}

static step_list steps_of(const scenario *plan, int32_t actor)
{
    const scenario_interrupt *interrupt = scenario_interrupt_of(plan, actor);
    return interrupt ? interrupt->steps : plan->tasks.items[actor].steps;
}

setting_list settings_of(const scenario *plan)
{
    setting_list list = {0};
    for (size_t actor = 0; actor < (size_t)scenario_actor_count(plan); actor++) {
        if (actor < plan->tasks.count) {
            const scenario_task *task = &plan->tasks.items[actor];
            add(&list, SETTING_PRIORITY, task->declared.name, task->declared.priority, actor);
            add(&list, SETTING_START, task->declared.name, task->start_ns, actor);
        }
        size_t first = list.count;
        add_works(&list, plan, steps_of(plan, (int32_t)actor));
        for (size_t i = first; list.count > first + 1 && i < list.count; i++)
            list.items[i].nth = (int32_t)(i - first);
    }
    for (size_t i = 0; i < plan->semaphores.count; i++) {
        const declared_semaphore *semaphore = &plan->semaphores.items[i].declared;
        add(&list, SETTING_KIND, semaphore->name, semaphore->kind, i);
    }
    return list;
}

const setting *settings_find(const setting_list *list, const setting *like)
{
    for (size_t i = list->count; i-- > 0;) {
        const setting *each = &list->items[i];
        if (each->kind == like->kind && each->nth == like->nth &&
            strcmp(each->name, like->name) == 0)
            return each;
    }
    return NULL;
}

void settings_keep(setting_list *list, size_t count)
{
    while (list->count > count)
        free(list->items[--list->count].name);
}

void settings_free(setting_list *list)
{
    settings_keep(list, 0);
    free(list->items);
    *list = (setting_list){0};
}

void setting_add_label(text *out, const setting *of)
{
    static const char *const labels[] = {"priority", "start", "work", "kind"};
    text_add(out, labels[of->kind]);
    if (of->nth != NONE)
        text_printf(out, " %d", of->nth + 1);
}

void setting_add_value(text *out, const setting *of)
{
    if (of->kind == SETTING_PRIORITY)
        text_printf(out, "%" PRId64, of->value);
    else
        text_add(out,
                 of->kind == SETTING_KIND ? semaphore_kind_words[of->value] : TIME_TEXT(of->value));
}

static json_draft *item_of(json_draft *root, const char *key, size_t index)
{
    return &json_draft_member(root, key)->items.items[index];
}

static void set_number(json_draft *object, const char *key, int64_t number)
{
    time_text digits;
    snprintf(digits.chars, sizeof digits.chars, "%" PRId64, number);
    json_draft_set(object, key, JSON_NUMBER, digits.chars);
}

static void set_time(json_draft *object, const char *key, int64_t time_ns, int64_t tick_ns)
{
    const json_draft *written = json_draft_member(object, key);
    if (time_ns % tick_ns == 0 && (!written || written->type == JSON_NUMBER))
        set_number(object, key, time_ns / tick_ns);
    else
        json_draft_set(object, key, JSON_STRING, shellword_time(time_ns).chars);
}

// A rule such as "rate_monotonic" leaves no room for one task's own priority.
static void set_priority(json_draft *root, const scenario *plan, size_t task, int64_t priority)
{
    for (size_t i = 0; json_draft_member(root, "priorities") && i < plan->tasks.count; i++)
        set_number(item_of(root, "tasks", i), "priority", plan->tasks.items[i].declared.priority);
    json_draft_remove(root, "priorities");
    set_number(item_of(root, "tasks", task), "priority", priority);
}

static json_draft *find_step(const scenario *plan, step_list steps, json_draft *list,
                             int32_t wanted)
{
    json_draft *found = NULL;
    for (int32_t i = 0; !found && i < steps.count; i++) {
        const step *written = &plan->steps.items[steps.first + i];
        json_draft *object = &list->items.items[i];
        if (steps.first + i == wanted)
            return object;
        found = find_step(plan, written->body, redraft_body(object, written->kind), wanted);
        if (!found && written->otherwise.count)
            found = find_step(plan, written->otherwise, json_draft_member(object, "else"), wanted);
    }
    return found;
}

// A range keeps its width, as far as it can.
static void set_work(json_draft *root, const scenario *plan, int32_t index, int64_t work_ns)
{
    const step *work = &plan->steps.items[index];
    size_t actor = (size_t)work->actor, tasks = plan->tasks.count;
    json_draft *object =
        actor < tasks ? item_of(root, "tasks", actor) : item_of(root, "interrupts", actor - tasks);
    if (!json_draft_member(object, "work"))
        object =
            find_step(plan, steps_of(plan, work->actor), json_draft_member(object, "steps"), index);
    json_draft_remove(object, "pick");
    if (!work->spread_ns) {
        set_time(object, "work", work_ns, plan->tick_ns);
        return;
    }
    text range = {0};
    text_printf(&range, "%s..%s", shellword_time(int64_max(work_ns - work->spread_ns, 0)).chars,
                shellword_time(work_ns).chars);
    json_draft_set(object, "work", JSON_STRING, range.chars);
    text_free(&range);
}

// A mutex becomes a semaphore with one token, which is as near as one can be.
static void set_kind(json_draft *object, const declared_semaphore *was, semaphore_kind kind)
{
    static const char *const not_for_mutexes[] = {"initial", "limit", "order", "role"};
    json_draft_set(object, "kind", JSON_STRING, semaphore_kind_words[kind]);
    if (semaphore_kind_is_mutex(kind)) {
        for (size_t i = 0; i < COUNT_OF(not_for_mutexes); i++)
            json_draft_remove(object, not_for_mutexes[i]);
        return;
    }
    json_draft_remove(object, "ceiling");
    json_draft_remove(object, "limit");
    set_number(object, "initial", int_min(was->initial, 1));
}

static void make_change(json_draft *root, const scenario *plan, const setting *written,
                        int64_t value)
{
    size_t index = (size_t)written->index;
    if (written->kind == SETTING_PRIORITY)
        set_priority(root, plan, index, value);
    else if (written->kind == SETTING_START)
        set_time(item_of(root, "tasks", index), "start", value, plan->tick_ns);
    else if (written->kind == SETTING_WORK)
        set_work(root, plan, written->index, value);
    else
        set_kind(item_of(root, "semaphores", index), &plan->semaphores.items[index].declared,
                 (semaphore_kind)value);
}

void changes_write(const scenario *plan, const setting_list *changes, text *file, text *summary)
{
    json_draft root = json_draft_of(json_root(plan->document));
    json_draft_remove(&root, "expect");
    setting_list written = settings_of(plan);
    for (size_t i = 0; i < written.count; i++) {
        const setting *change = settings_find(changes, &written.items[i]);
        if (!change || change->value == written.items[i].value)
            continue;
        make_change(&root, plan, &written.items[i], change->value);
        text_printf(summary, "%s%s's ", summary->length ? ", " : "", change->name);
        setting_add_label(summary, change);
        text_add(summary, " is ");
        setting_add_value(summary, change);
    }
    text comment = {0};
    text_printf(&comment, "What if %s?", text_chars(summary));
    json_draft_set(&root, "description", JSON_STRING, comment.chars);
    text_free(&comment);
    json_draft_write(&root, file);
    settings_free(&written);
    json_draft_free(&root);
}
