// The source lines of a finding in a C program: where its tasks had last called the kernel.
#include "sim/analysis/findings/detectors.h"

void call_lines_follow(finding_list *self, const event *happened)
{
    event_kind kind = (event_kind)happened->kind;
    bool is_on_another = kind == EVENT_SUSPEND || kind == EVENT_RESUME || kind == EVENT_KILL;
    int32_t caller = is_on_another ? happened->other : happened->actor;
    if (happened->step == NONE || caller == NONE || kind == EVENT_MARK || kind == EVENT_LOST_UPDATE)
        return;
    actor_history *history = &self->actors.items[caller];
    if (history->call_step != happened->step)
        history->call_ns = happened->t_ns;
    history->call_step = happened->step;
}

// Many findings are concluded later than they began. A line reached since would mislead.
static void add_call(const finding_list *self, finding *found, int32_t actor)
{
    if (actor == NONE || found->call_count == COUNT_OF(found->calls))
        return;
    for (size_t index = 0; index < found->call_count; index++)
        if (found->calls[index].actor == actor)
            return;
    const actor_history *history = &self->actors.items[actor];
    if (history->call_step != NONE && history->call_ns <= found->t_ns)
        found->calls[found->call_count++] = (finding_call){actor, history->call_step};
}

void call_lines_attach(const finding_list *self, finding *found)
{
    if (found->step != NONE || found->severity == SEVERITY_NOTE || found->kind == FINDING_FAULT ||
        found->kind == FINDING_DEADLINE_MISS)
        return;
    const lock_cycle *cycle = found->cycle;
    for (size_t index = 0; cycle && index < cycle->count && index < COUNT_OF(found->calls); index++)
        if (cycle->items[index].step != NONE)
            found->calls[found->call_count++] =
                (finding_call){cycle->items[index].task, cycle->items[index].step};
    if (cycle)
        return;
    add_call(self, found, found->victim);
    add_call(self, found, found->actor);
    for (size_t index = 0; found->deadlock && index < found->deadlock->count; index++)
        add_call(self, found, found->deadlock->links[index].task);
}

void call_lines_describe(const finding *found, const declarations *decls, text *out)
{
    if (!decls->cpu_hz || !found->call_count)
        return;
    text_add(out, found->cycle ? " The calls: " : " The last calls by then: ");
    for (size_t index = 0; index < found->call_count; index++)
        text_printf(out, "%s%s at %s", index ? ", " : "",
                    name_of_actor(decls, found->calls[index].actor),
                    source_line_of(decls, found->calls[index].step));
    text_add(out, ".");
}
