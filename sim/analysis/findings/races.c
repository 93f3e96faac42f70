// Races on a C program's variables. The program's hooks see them, and each is an event.
#include "sim/analysis/findings/detectors.h"

#include <string.h>

// The elements of an array count as one variable, so that the list stays short.
static bool is_same_variable(const char *one, const char *other)
{
    while (*one && *one == *other) {
        bool is_index = *one == '[';
        one += is_index ? strcspn(one, "]") : 1;
        other += is_index ? strcspn(other, "]") : 1;
    }
    return *one == *other;
}

static void note_lost_update(finding_list *self, const run_state *state, const event *lost)
{
    const char *variable = state->decls->texts.items[lost->number];
    for (size_t index = 0; index < self->found.count; index++) {
        finding *known = &self->found.items[index];
        if (known->kind == FINDING_LOST_UPDATE && is_same_variable(known->words, variable)) {
            known->count++;
            return;
        }
    }
    finding seen = finding_make(FINDING_LOST_UPDATE, lost->t_ns, lost->actor, lost->other, NONE);
    seen.words = variable;
    seen.step = lost->step;
    seen.other_step = (int32_t)lost->value;
    findings_note(self, seen);
}

static void tell_lost_update(const finding *found, const finding_names *name, text *out)
{
    const char *own = source_line_of(name->decls, found->step);
    const char *other = source_line_of(name->decls, found->other_step);
    text_printf(out, "%s read %s, and then %s changed it%s%s. ", name->actor, found->words,
                name->victim, other ? " at " : "", other ? other : "");
    text_printf(out,
                "At %s %s wrote back a result from the old value%s%s, so that change was lost.",
                name->at.chars, name->actor, own ? " at " : "", own ? own : "");
    finding_add_times(found, out);
}

const finding_family family_races = {
    .rows[FINDING_LOST_UPDATE] =
        {"lost_update", SEVERITY_ERROR, EACH_ALONE, "Lost update", tell_lost_update,
         .advice = "Hold one mutex from the read to the write, in every task. If an ISR shares the "
                   "variable, use a critical section or an atomic operation."},
    .on[EVENT_LOST_UPDATE] = note_lost_update,
};
