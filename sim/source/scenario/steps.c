#include "sim/source/scenario/loader.h"

#include "sim/source/scenario/guesses.h"
#include "sim/source/scenario/keys.h"
#include "sim/support/suggest.h"
#include "sim/support/times.h"
#include "sim/trace/words.h"

#include <inttypes.h>

#define REPEAT_LIMIT INT64_C(1000000000000000)

typedef struct {
    loader *load;
    const json_reader *in;
    int32_t actor;
    bool in_interrupt;
    int depth;
    text path; // of the step that is being read
} step_reader;

typedef void item_reader(step_reader *self, const json_value *item, step *out);

static item_reader read_step;
static step_list read_items(step_reader *self, const json_value *list, const char *key,
                            item_reader *read_item);

static step_list read_list(step_reader *self, const json_value *list, const char *key)
{
    return read_items(self, list, key, read_step);
}

static void read_branch(step_reader *self, const json_value *list, step *out)
{
    out->kind = STEP_BRANCH;
    out->body = read_list(self, list, "");
}

static int64_t read_ticks(const step_reader *self, const json_value *value)
{
    int64_t tick_ns = self->load->plan->tick_ns, time_ns = 0;
    json_read_time(self->in, value, tick_ns, &time_ns);
    int64_t ticks = (time_ns + tick_ns - 1) / tick_ns;
    text in_c = {0};
    if (time_ns % tick_ns != 0 && self->load->written == words_find_kernel("freertos"))
        text_printf(&in_c, ". In C, pdMS_TO_TICKS rounds down, here to %" PRId64 " tick%s",
                    ticks - 1, ticks == 2 ? "" : "s");
    if (time_ns % tick_ns != 0)
        json_warning(self->in, value->at,
                     "%s is rounded up from %s to %s, since a kernel counts whole ticks%s",
                     JSON_QUOTE(value->key), TIME_TEXT(time_ns), TIME_TEXT(ticks * tick_ns),
                     text_chars(&in_c));
    text_free(&in_c);
    return ticks;
}

// NULL after a mistake.
static const declared_semaphore *read_target(const step_reader *self, const json_value *value,
                                             step *out)
{
    out->target = loader_read_name(self->load, value, NAME_SEMAPHORE);
    if (out->target == NONE)
        return NULL;
    const declared_semaphore *target = &self->load->plan->semaphores.items[out->target].declared;
    if (self->in_interrupt && semaphore_kind_is_mutex(target->kind))
        json_error(self->in, value->at,
                   "an interrupt handler cannot use the mutex %s: only a task can hold one",
                   JSON_QUOTE(target->name));
    return target;
}

static bool is_near_forever(const json_value *value)
{
    static const char *const words[] = {"forever",   "infinite",           "never", "portMAX_DELAY",
                                        "K_FOREVER", "RT_WAITING_FOREVER", "-1",    NULL};
    return suggest_word(value->chars, words) != NULL;
}

// Whether it is "forever", or a misspelling of it.
static bool read_forever(const step_reader *self, const json_value *value)
{
    if (json_is_word(value, "forever"))
        return true;
    if (!value || (*value->chars >= '0' && *value->chars <= '9') || !is_near_forever(value))
        return false;
    json_error(self->in, value->at, "%s cannot be %s; did you mean \"forever\"?",
               JSON_QUOTE(value->key), JSON_SHOW(value));
    return true;
}

static void read_take(step_reader *self, const json_value *object, step *out)
{
    const json_value *timeout = json_member(object, "timeout");
    if (!timeout)
        out->amount = self->in_interrupt ? 0 : STEP_FOREVER;
    else
        out->amount = read_forever(self, timeout) ? STEP_FOREVER : read_ticks(self, timeout);
    if (timeout && self->in_interrupt && out->amount != 0)
        json_error(self->in, timeout->at, "an interrupt handler cannot wait: its timeout is 0");
    out->body = read_list(self, json_member(object, "then"), "then");
    out->otherwise = read_list(self, json_member(object, "else"), "else");
}

static void read_reset(const step_reader *self, const json_value *object, const json_value *value,
                       step *out)
{
    const declared_semaphore *target = read_target(self, value, out);
    const json_value *to = json_member(object, "to");
    json_read_whole(self->in, to, 0, INT32_MAX, &out->amount);
    if (!target)
        return;
    if (semaphore_kind_is_mutex(target->kind))
        json_error(self->in, value->at,
                   "%s is a mutex; only a binary or counting semaphore can be reset",
                   JSON_QUOTE(target->name));
    else if (out->amount > target->limit)
        json_error(self->in, to->at, "\"to\" is %d, above the limit of %d", (int)out->amount,
                   target->limit);
    else if (out->amount > 0 && !loader_has_feature(self->load, TRAIT(has_reset_value), to->at,
                                                    "reset value (\"to\")", target->name))
        out->amount = 0;
}

// On another kernel a setting can be dropped, but a call cannot: it stays, and is a fault when run.
static void check_delete(const step_reader *self, const json_value *value)
{
    const loader *load = self->load;
    if (load->written->has_delete && !load->plan->kernel->has_delete)
        json_warning(self->in, value->key_at,
                     "%s has no \"delete\", so the run ends in a fault if it gets here",
                     load->plan->kernel->name);
    else
        loader_has_feature(load, TRAIT(has_delete), value->key_at, "\"delete\"", NULL);
}

static void read_set_priority(const step_reader *self, const json_value *object,
                              const json_value *value, step *out)
{
    const json_value *task = json_member(object, "task");
    int32_t priority = 0;
    out->target = task ? loader_read_name(self->load, task, NAME_TASK) : self->actor;
    const char *owner =
        out->target == NONE ? NULL : scenario_actor(self->load->plan, out->target)->name;
    loader_read_priority(self->load, value, owner, &priority);
    out->amount = priority;
}

static void read_repeat(step_reader *self, const json_value *object, const json_value *value,
                        step *out)
{
    if (!read_forever(self, value)) {
        json_read_whole(self->in, value, 0, REPEAT_LIMIT, &out->amount);
    } else if (self->in_interrupt) {
        json_error(self->in, value->at, "an interrupt handler cannot repeat forever");
    } else {
        out->amount = STEP_FOREVER;
        self->load->plan->tasks.items[self->actor].repeats_forever = true;
    }
    out->body = read_list(self, json_require(self->in, object, "a repeat", "steps"), "steps");
}

static void read_work(const step_reader *self, const json_value *object, const json_value *value,
                      step *out)
{
    loader_read_work(self->load, value, out);
    choice open = {.kind = CHOICE_WORK, .least = out->amount - out->spread_ns, .most = out->amount};
    out->picks = loader_read_picks(self->load, object, open);
}

static void read_either(step_reader *self, const json_value *object, const json_value *value,
                        step *out)
{
    if (value->type != JSON_ARRAY || !value->first || value->first->type != JSON_ARRAY) {
        json_error(
            self->in, value->at,
            "\"either\" needs a list of steps for each way to go, as in [[{\"work\": 1}], []]");
        return;
    }
    out->body = read_items(self, value, "either", read_branch);
    choice open = {.kind = CHOICE_BRANCH, .most = (int64_t)json_count(value) - 1};
    out->picks = loader_read_picks(self->load, object, open);
}

static void read_fields(step_reader *self, const json_value *object, const json_value *value,
                        step *out)
{
    bool yields = true;
    switch (out->kind) {
    case STEP_WORK:
        read_work(self, object, value, out);
        break;
    case STEP_SLEEP:
        out->amount = read_ticks(self, value);
        out->kind = out->amount > 0 ? STEP_SLEEP : STEP_YIELD;
        break;
    case STEP_YIELD:
        if (json_read_boolean(self->in, value, &yields) && !yields)
            json_error(self->in, value->at, "a \"yield\" step must be true; leave it out instead");
        break;
    case STEP_TAKE:
        read_target(self, value, out);
        read_take(self, object, out);
        break;
    case STEP_GIVE:
        read_target(self, value, out);
        break;
    case STEP_RESET:
        read_reset(self, object, value, out);
        break;
    case STEP_DELETE:
        read_target(self, value, out);
        check_delete(self, value);
        break;
    case STEP_SET_PRIORITY:
        read_set_priority(self, object, value, out);
        break;
    case STEP_REPEAT:
        read_repeat(self, object, value, out);
        break;
    case STEP_CRITICAL:
    case STEP_LOCK_SCHEDULER:
        out->body = read_list(self, value, step_words[out->kind]);
        break;
    case STEP_SUSPEND:
    case STEP_RESUME:
    case STEP_KILL:
        out->target = loader_read_name(self->load, value, NAME_TASK);
        break;
    case STEP_EITHER:
        read_either(self, object, value, out);
        break;
    case STEP_BRANCH:
        break;
    }
}

// The member that says what the step does, or NULL after a mistake.
static const json_value *find_action(const step_reader *self, const json_value *object, int *kind)
{
    const json_value *action = NULL;
    for (const json_value *member = object->first; member; member = member->next) {
        int found = json_find_word(step_words, member->key);
        if (found != NONE && !action) {
            action = member;
            *kind = found;
        } else if (found != NONE && found != *kind) {
            json_error(self->in, member->key_at,
                       "a step does one thing: put %s and %s in steps of their own",
                       JSON_QUOTE(action->key), JSON_QUOTE(member->key));
            *kind = NONE;
            return NULL;
        }
    }
    return action;
}

static void report_no_action(const step_reader *self, const json_value *object)
{
    text hint = {0};
    const json_value *member = object->first;
    while (member && !json_add_advice(&hint, member, step_guesses) &&
           !suggest_word(member->key, step_words))
        member = member->next;
    member = member ? member : object->first;
    if (!hint.length)
        suggest_add_hint(&hint, member ? member->key : "", step_words);
    if (member)
        json_error(self->in, member->key_at, "unknown step %s%s", JSON_QUOTE(member->key),
                   hint.chars);
    else
        json_error(self->in, object->at, "this step is empty%s", hint.chars);
    text_free(&hint);
}

static bool is_for_handlers(step_kind kind)
{
    return kind == STEP_WORK || kind == STEP_GIVE || kind == STEP_TAKE || kind == STEP_REPEAT ||
           kind == STEP_RESUME || kind == STEP_CRITICAL || kind == STEP_EITHER;
}

static void read_step(step_reader *self, const json_value *object, step *out)
{
    static const char *const nouns[STEP_KIND_COUNT] = {
        "a work step",   "a sleep step",    "a yield step",          "a take step",
        "a give step",   "a reset step",    "a delete step",         "a set_priority step",
        "a repeat step", "a critical step", "a lock_scheduler step", "a suspend step",
        "a resume step", "a kill step",     "an either step"};
    if (object->type != JSON_OBJECT) {
        json_mismatch(self->in, object, "a step such as {\"work\": 1}");
        return;
    }
    int kind = STEP_WORK;
    const json_value *action = find_action(self, object, &kind);
    if (!action && kind != NONE)
        report_no_action(self, object);
    if (!action)
        return;
    out->kind = (step_kind)kind;
    json_read_object(self->in, object, nouns[kind], step_keys[kind]);
    if (self->in_interrupt && !is_for_handlers(out->kind))
        json_error(self->in, action->key_at,
                   "an interrupt handler cannot use \"%s\"; it has work, give, take, resume, "
                   "critical, either and repeat",
                   step_words[kind]);
    else
        read_fields(self, object, action, out);
}

// The list's own steps get their room first, so that they lie together.
static step_list reserve(scenario *plan, size_t count)
{
    step_list list = {(int32_t)plan->steps.count, (int32_t)count};
    for (size_t index = 0; index < count; index++)
        ARRAY_PUSH(plan->steps, (step){0});
    return list;
}

static step_list read_items(step_reader *self, const json_value *list, const char *key,
                            item_reader *read_item)
{
    scenario *plan = self->load->plan;
    if (!json_read_list(self->in, list))
        return (step_list){0};
    if (self->depth == NESTING_LIMIT && list->first) {
        json_error(self->in, list->at, "steps are nested too deeply; the limit is %d lists",
                   NESTING_LIMIT);
        return (step_list){0};
    }
    step_list steps = reserve(plan, json_count(list));
    size_t parent_length = self->path.length;
    int32_t index = 0;
    self->depth++;
    for (const json_value *item = list->first; item; item = item->next, index++) {
        text_printf(&self->path, "%s%s[%d]", parent_length && *key ? "." : "", key, index);
        char *path = memory_copy_text(self->path.chars);
        ARRAY_PUSH(plan->kept, path);
        step read = {.target = NONE, .actor = self->actor, .path = path, .at = item->at};
        if (!diagnostics_are_full(self->in->problems))
            read_item(self, item, &read);
        plan->steps.items[steps.first + index] = read;
        self->path.length = parent_length;
    }
    self->depth--;
    return steps;
}

step_list loader_read_steps(loader *self, const json_value *list, int32_t actor)
{
    step_reader reader = {self, &self->in, actor, scenario_actor(self->plan, actor)->is_interrupt,
                          0,    {0}};
    step_list steps = read_list(&reader, list, "steps");
    text_free(&reader.path);
    return steps;
}

static step_list read_only_work(loader *self, const json_value *work, int32_t task)
{
    step only = {
        .kind = STEP_WORK, .target = NONE, .actor = task, .path = "steps[0]", .at = work->at};
    loader_read_work(self, work, &only);
    ARRAY_PUSH(self->plan->steps, only);
    return (step_list){(int32_t)self->plan->steps.count - 1, 1};
}

step_list loader_read_task_steps(loader *self, const json_value *object, int32_t task)
{
    const json_value *work = json_member(object, "work"), *steps = json_member(object, "steps");
    if (work && steps)
        json_error(&self->in, work->key_at, "a task has \"work\" or \"steps\", not both");
    else if (work)
        return read_only_work(self, work, task);
    else if (!json_member(object, "wcet")) // which has its own message
        json_require(&self->in, object, "a task", "steps");
    return loader_read_steps(self, steps, task);
}
