#include "sim/analysis/findings/unjudged.h"

bool finding_can_be_judged(const recording_info *recording, finding_kind kind)
{
    static const uint32_t needs[FINDING_KIND_COUNT] = {
        [FINDING_STARVED] = LACKS(WAITS),
        [FINDING_UNFINISHED] = LACKS(TIME),
        [FINDING_BOOST_KEPT] = LACKS(WAITS) | LACKS(BOOSTS) | LACKS(PRIORITIES),
        [FINDING_BOOST_DROPPED] = LACKS(WAITS) | LACKS(BOOSTS) | LACKS(PRIORITIES),
        [FINDING_BOOST_NOT_PASSED] = LACKS(WAITS) | LACKS(BOOSTS) | LACKS(PRIORITIES),
        [FINDING_TOKEN_TAKEN] = LACKS(WAITS),
        [FINDING_BACKLOG] = LACKS(GIVE_RESULTS),
        [FINDING_LATE_TOKEN] = LACKS(GIVE_RESULTS),
        [FINDING_TOKEN_WAIT] = LACKS(GIVE_RESULTS)};
    uint32_t for_all = kind == FINDING_LOST_GIVE ? 0 : LACKS(OTHER_CORES) | LACKS(SWITCHES);
    return !(recording->lacks & (needs[kind] | for_all));
}

bool finding_can_be_ruled_out(const measures *figures, finding_kind kind)
{
    static const uint32_t needs[FINDING_KIND_COUNT] = {
        [FINDING_DEADLOCK] = LACKS(WAITS),
        [FINDING_STUCK] = LACKS(WAITS),
        [FINDING_PROBABLY_STUCK] = LACKS(WAITS),
        [FINDING_TIMEOUT_CYCLE] = LACKS(WAITS),
        [FINDING_LOCK_ORDER] = LACKS(WAITS),
        [FINDING_STARVED] = LACKS(TIME),
        [FINDING_UNBOUNDED_INVERSION] = LACKS(TIME),
        [FINDING_BLOCKING] = LACKS(TIME),
        [FINDING_LOST_GIVE] = LACKS(GIVE_RESULTS) | LACKS(OTHER_CORES) | LACKS(SWITCHES)};
    const recording_info *recording = &figures->state.decls->recording;
    if (!recording->recorder)
        return true;
    // No recorder writes deadlines, faults, pending interrupts, yields or writes to memory, and
    // semsim does not follow resumes or who deleted a task.
    if (kind == FINDING_DEADLINE_MISS || kind == FINDING_LATE_TOKEN || kind == FINDING_OVERLOAD ||
        kind == FINDING_FAULT || kind == FINDING_LOST_INTERRUPT || kind == FINDING_NO_YIELD ||
        kind == FINDING_LOST_RESUME || kind == FINDING_KILLED_HOLDING ||
        kind == FINDING_LOST_UPDATE)
        return false;
    return finding_can_be_judged(recording, kind) &&
           !(recording->lacks & (needs[kind] | LACKS(CALLS)));
}
