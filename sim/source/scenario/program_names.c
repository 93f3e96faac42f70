// Reads the "expect" of a scenario with a program, by the names that a run has shown.
#include "sim/source/scenario/programs.h"

#include "sim/source/scenario/expect_load.h"

#include <stdlib.h>

static const char *keep_name(scenario *plan, const char *name)
{
    ARRAY_PUSH(plan->kept, memory_copy_text(name));
    return plan->kept.items[plan->kept.count - 1];
}

static const char *declare(loader *self, const char *name, name_kind kind, size_t index)
{
    json_value *value = memory_zeroed(1, sizeof *value);
    ARRAY_PUSH(self->plan->kept, value);
    value->chars = keep_name(self->plan, name);
    name_map_put(&self->entry_of, value->chars, (int32_t)self->names.count);
    ARRAY_PUSH(self->names, (name_entry){value, kind, (int32_t)index});
    return value->chars;
}

// Other checks that cannot fail show only in a scenario's steps.
static void note_misses_with_no_deadline(scenario *plan)
{
    for (size_t index = 0; plan->expect && index < plan->expect->list.count; index++) {
        const expectation *wanted = &plan->expect->list.items[index];
        bool can_fail =
            expect_counted_finding(wanted) != FINDING_DEADLINE_MISS || wanted->range.min > 0;
        for (int32_t task = 0; task < scenario_actor_count(plan); task++)
            can_fail |= (wanted->actor == ANY || wanted->actor == task) &&
                        scenario_actor(plan, task)->deadline_ns;
        if (!can_fail)
            expect_note_vacuous(plan, plan->expect, wanted->at, "no deadline can be missed, since",
                                "the program gives no such task a period or a deadline");
    }
}

bool scenario_learn_names(scenario *plan, const declarations *decls, diagnostics *problems)
{
    size_t errors = problems->errors;
    loader self = {.in = {plan->path, problems}, .plan = plan, .written = decls->kernel};
    plan->name = plan->name ? plan->name : keep_name(plan, decls->name);
    plan->kernel = decls->kernel;
    plan->protocol = decls->protocol;
    plan->tick_ns = decls->tick_ns;
    plan->smallest_is_urgent = decls->smallest_is_urgent;
    for (size_t index = 0; index < decls->actors.count; index++) {
        declared_actor actor = decls->actors.items[index];
        actor.name =
            declare(&self, actor.name, actor.is_interrupt ? NAME_INTERRUPT : NAME_TASK, index);
        ARRAY_PUSH(plan->tasks, (scenario_task){.declared = actor});
    }
    for (size_t index = 0; index < decls->semaphores.count; index++) {
        declared_semaphore semaphore = decls->semaphores.items[index];
        semaphore.name = declare(&self, semaphore.name, NAME_SEMAPHORE, index);
        ARRAY_PUSH(plan->semaphores, (scenario_semaphore){.declared = semaphore});
    }
    if (plan->document)
        plan->expect = expect_load(&self, json_member(json_root(plan->document), "expect"));
    note_misses_with_no_deadline(plan);
    free(self.names.items);
    name_map_free(&self.entry_of);
    return problems->errors == errors;
}

// What the run has not made comes last.
static declarations names_of_both(const scenario *plan, const declarations *decls)
{
    declarations both = {.name = decls->name, .kernel = decls->kernel, .tick_ns = decls->tick_ns};
    for (size_t index = 0; index < decls->actors.count; index++)
        ARRAY_PUSH(both.actors, decls->actors.items[index]);
    ARRAY_RESIZE(both.semaphores, decls->semaphores.count);
    for (size_t index = 0; index < decls->semaphores.count; index++)
        both.semaphores.items[index] = decls->semaphores.items[index];
    for (size_t index = 0; index < plan->tasks.count; index++)
        if (declarations_find_actor(decls, plan->tasks.items[index].declared.name) == NONE)
            ARRAY_PUSH(both.actors, plan->tasks.items[index].declared);
    for (size_t index = 0; index < plan->semaphores.count; index++) {
        const declared_semaphore *own = &plan->semaphores.items[index].declared;
        int32_t found = declarations_find_semaphore(decls, own->name);
        if (found == NONE)
            ARRAY_PUSH(both.semaphores, *own);
        else
            both.semaphores.items[found].is_lock |= own->is_lock;
    }
    return both;
}

scenario *scenario_renumber(const scenario *plan, const declarations *decls)
{
    scenario *copy = memory_zeroed(1, sizeof *copy);
    *copy = (scenario){
        .path = memory_copy_text(plan->path), .document = plan->document, .program = plan->program};
    declarations both = names_of_both(plan, decls);
    diagnostics ignored = {0};
    bool fits = scenario_learn_names(copy, &both, &ignored);
    diagnostics_free(&ignored);
    declarations_free(&both);
    if (!fits)
        scenario_free_renumbered(copy);
    return fits ? copy : NULL;
}

void scenario_free_renumbered(scenario *copy)
{
    if (!copy)
        return;
    copy->document = NULL;
    copy->program = NULL;
    scenario_free(copy);
}
