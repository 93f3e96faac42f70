#include "sim/analysis/worst_job.h"

worst_job worst_job_of(const measures *figures, int32_t task)
{
    const actor_measures *seen = &figures->actors.items[task];
    const actor_state *now = &figures->state.actors.items[task];
    if (state_has_job(now)) {
        bool nothing_is_left = end_is_at_rest(figures->end);
        bool has_ended = now->status == STATUS_ENDED;
        worst_job open = {
            .number = now->jobs_closed,
            .release_ns = now->release_ns,
            .response_ns = (has_ended ? seen->ended_ns : figures->state.now_ns) - now->release_ns,
            .is_hung = !has_ended && (now->is_deadlocked || seen->is_stuck || nothing_is_left)};
        if (open.is_hung || open.response_ns > seen->worst_response_ns)
            return open;
    }
    if (!seen->jobs)
        return (worst_job){.number = NONE};
    return (worst_job){.number = seen->worst_job,
                       .release_ns = seen->worst_release_ns,
                       .response_ns = seen->worst_response_ns,
                       .is_finished = true};
}
