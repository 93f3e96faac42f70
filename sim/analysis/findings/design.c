// What is wrong with a design whatever one run of it shows. A scenario's steps tell this, and its
// source puts it into words. An overload may also show in the jobs that ran.
#include "sim/analysis/findings/detectors.h"

void findings_add_vacuous_check(finding_list *self, int32_t actor, int32_t semaphore,
                                const char *words)
{
    finding seen = finding_make(FINDING_VACUOUS_CHECK, 0, actor, NONE, semaphore);
    seen.words = words;
    findings_note(self, seen);
}

// The share of the CPU that it asks for, at the least. An open job may have had most of its time.
static double share_of(const measures *figures, size_t id)
{
    const declared_actor *declared = &figures->state.decls->actors.items[id];
    const actor_measures *actor = &figures->actors.items[id];
    const actor_state *now = &figures->state.actors.items[id];
    int64_t begun = actor->jobs + (actor->unfinished > 0);
    if (!declared->period_ns || !begun || now->status == STATUS_ENDED || now->is_suspended)
        return 0;
    return (double)actor->cpu_ns / (double)begun / (double)declared->period_ns;
}

static double load_of(const measures *figures)
{
    double load = 0;
    for (size_t id = 0; id < figures->actors.count; id++)
        load += share_of(figures, id);
    return load;
}

static bool jobs_show_overload(const measures *figures)
{
    bool is_behind = false;
    for (size_t id = 0; id < figures->actors.count; id++) {
        const declared_actor *declared = &figures->state.decls->actors.items[id];
        is_behind |= declared->period_ns && figures->actors.items[id].misses;
    }
    return is_behind && load_of(figures) > 1.001;
}

static void finish_design(finding_list *self, const measures *figures)
{
    finding seen = finding_make(FINDING_OVERLOAD, 0, NONE, NONE, NONE);
    seen.words = figures->state.decls->overload;
    if (seen.words || jobs_show_overload(figures))
        findings_note(self, seen);
}

static void tell_remark(const finding *found, const finding_names *name, text *out)
{
    if (found->words)
        text_add(out, found->words);
    else
        text_printf(out, "By the jobs that ran, the periodic tasks need %d%% of the CPU.",
                    (int)(load_of(name->figures) * 100 + 0.5));
}

static void add_periodic(const finding *found, const measures *figures, finding_parties *parties)
{
    (void)found;
    for (int32_t id = 0; (size_t)id < figures->actors.count; id++)
        if (figures->state.decls->actors.items[id].period_ns)
            ARRAY_PUSH(parties->actors, id);
}

const finding_family family_design = {
    .rows[FINDING_OVERLOAD] =
        {"overload", SEVERITY_WARNING, EACH_ALONE, "Overload", tell_remark,
         .advice = "Do less in each job, or make a period longer. No choice of priorities helps.",
         .add_parties = add_periodic},
    .rows[FINDING_VACUOUS_CHECK] =
        {"vacuous_check", SEVERITY_WARNING, EACH_ALONE, "Check that cannot fail", tell_remark,
         .advice = "Add to the scenario what the check is about, or remove the check."},
    .finish = finish_design,
};
