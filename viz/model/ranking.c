#include "viz/model/ranking.h"

#include "sim/analysis/worst_job.h"

#include <stdlib.h>

static int32_t lane_of(const timeline *line, const finding *found)
{
    bool is_of_semaphore = found->kind == FINDING_LOST_GIVE;
    int32_t actor = found->victim != NONE ? found->victim : found->actor;
    if (actor != NONE && !is_of_semaphore)
        return line->actor_lanes.items[actor];
    return found->semaphore == NONE ? NONE : line->semaphore_lanes.items[found->semaphore];
}

static void find_worst_occasion(const timeline *line, ranked_finding *out)
{
    const finding *found = out->found;
    if (found->victim == NONE)
        return;
    const actor_measures *victim = &line->figures->actors.items[found->victim];
    if (found->kind == FINDING_DEADLINE_MISS) {
        worst_job job = worst_job_of(line->figures, found->victim);
        int64_t deadline_ns = line->decls->actors.items[found->victim].deadline_ns;
        out->cost_ns = job.response_ns - deadline_ns;
        if (out->cost_ns >= 0)
            out->t_ns = job.release_ns + deadline_ns;
    } else if (found->kind == FINDING_UNBOUNDED_INVERSION) {
        out->cost_ns = victim->worst_unbounded.unbounded_ns;
    } else if (found->kind == FINDING_BLOCKING) {
        out->cost_ns = victim->worst_inversion.total_ns;
        out->t_ns = victim->worst_inversion.first_ns;
    }
}

// Errors keep the order of their kinds, since no miss is as bad as a deadlock.
static int by_gravity(const void *a, const void *b)
{
    const ranked_finding *one = a, *other = b;
    if (one->found->severity != other->found->severity)
        return (int)one->found->severity - (int)other->found->severity;
    if (one->found->severity == SEVERITY_ERROR && one->found->kind != other->found->kind)
        return (int)one->found->kind - (int)other->found->kind;
    if (one->cost_ns != other->cost_ns)
        return one->cost_ns > other->cost_ns ? -1 : 1;
    return one->index < other->index ? -1 : 1;
}

ranking ranking_of(const timeline *line)
{
    ranking all = {0};
    const finding_list *findings = findings_of(line->figures);
    for (size_t i = 0; i < findings_count(findings); i++) {
        const finding *found = findings_at(findings, i);
        ranked_finding added = {found, i, found->t_ns, found->lasted_ns, lane_of(line, found)};
        find_worst_occasion(line, &added);
        ARRAY_PUSH(all, added);
    }
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_gravity);
    return all;
}
