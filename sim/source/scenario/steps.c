#include "sim/source/scenario/loader.h"

#include "sim/source/scenario/keys.h"
#include "sim/support/suggest.h"
#include "sim/support/times.h"
#include "sim/trace/words.h"

#define REPEAT_LIMIT INT64_C(1000000000000000)

typedef struct {
    loader *load;
    const json_reader *in;
    int32_t actor;
    bool in_interrupt;
    int depth;
    text path; // of the step that is being read
} step_reader;

static step_list read_list(step_reader *self, const json_value *list, const char *key);

static int64_t read_ticks(const step_reader *self, const json_value *value)
{
    int64_t tick_ns = self->load->plan->tick_ns, time_ns = 0;
    json_read_time(self->in, value, tick_ns, &time_ns);
    int64_t ticks = (time_ns + tick_ns - 1) / tick_ns;
    if (time_ns % tick_ns != 0)
        json_warning(self->in, value->at,
                     "%s is rounded up from %s to %s, since a kernel counts whole ticks",
                     JSON_QUOTE(value->key), TIME_TEXT(time_ns), TIME_TEXT(ticks * tick_ns));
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

static void read_fields(step_reader *self, const json_value *object, const json_value *value,
                        step *out)
{
    bool yields = true;
    switch (out->kind) {
    case STEP_WORK:
        json_read_time(self->in, value, self->load->plan->tick_ns, &out->amount);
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
    const json_value *member = object->first;
    while (member && !suggest_word(member->key, step_words))
        member = member->next;
    member = member ? member : object->first;
    text hint = {0};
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
    return kind == STEP_WORK || kind == STEP_GIVE || kind == STEP_TAKE || kind == STEP_REPEAT;
}

static void read_step(step_reader *self, const json_value *object, step *out)
{
    static const char *const nouns[STEP_KIND_COUNT] = {
        "a work step",  "a sleep step",  "a yield step",        "a take step",  "a give step",
        "a reset step", "a delete step", "a set_priority step", "a repeat step"};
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
                   "an interrupt handler cannot use \"%s\"; it has work, give, take and repeat",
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

static step_list read_list(step_reader *self, const json_value *list, const char *key)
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
        text_printf(&self->path, "%s%s[%d]", parent_length ? "." : "", key, index);
        char *path = memory_copy_text(self->path.chars);
        ARRAY_PUSH(plan->kept, path);
        step read = {.target = NONE, .actor = self->actor, .path = path, .at = item->at};
        if (!diagnostics_are_full(self->in->problems))
            read_step(self, item, &read);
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
