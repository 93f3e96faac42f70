#include "viz/model/hang_tracks.h"

#include "sim/analysis/analysis.h"
#include "sim/support/numbers.h"

static track *open_wait(lane *row)
{
    static const track_kind waits[] = {TRACK_BLOCKED, TRACK_SLEEPING};
    for (size_t i = 0; i < COUNT_OF(waits); i++)
        if (row->tracks[waits[i]].is_open)
            return &row->tracks[waits[i]];
    return NULL;
}

static int32_t deadlocked_on(const run_state *last, int32_t task)
{
    const declared_deadlock *cycle =
        &last->decls->deadlocks.items[last->actors.items[task].deadlock];
    for (size_t i = 0; i < cycle->count; i++)
        if (cycle->links[i].task == task)
            return cycle->links[i].lock;
    return NONE;
}

static void add_hang(timeline *line, lane *row, int64_t since_ns)
{
    const run_state *last = &line->figures->state;
    const hang *verdict = &line->figures->actors.items[row->actor].verdict;
    track *wait = open_wait(row);
    if (!wait)
        return;
    const span *open = &wait->spans.items[wait->spans.count - 1];
    int64_t from_ns = int64_max(since_ns, open->from_ns);
    int32_t began = from_ns == open->from_ns ? open->event : timeline_event_at(line, from_ns);
    track_end(wait, from_ns);
    if (last->actors.items[row->actor].is_deadlocked)
        track_begin(&row->tracks[TRACK_DEADLOCKED], from_ns, began, deadlocked_on(last, row->actor),
                    NONE);
    else
        track_begin(&row->tracks[TRACK_STUCK], from_ns, began, verdict->object,
                    verdict->is_spent ? NONE : verdict->cause);
}

void hang_tracks_add(timeline *line)
{
    for (int32_t task = 0; (size_t)task < line->actor_lanes.count; task++) {
        int64_t since_ns = measures_hung_since_ns(line->figures, task);
        if (since_ns <= line->end_ns)
            add_hang(line, &line->lanes.items[line->actor_lanes.items[task]], since_ns);
    }
}

static const finding *finding_of(const timeline *line, const event *deadlock)
{
    const finding_list *findings = findings_of(line->figures);
    for (size_t i = 0; i < findings_count(findings); i++)
        if (findings_at(findings, i)->deadlock == &line->decls->deadlocks.items[deadlock->number])
            return findings_at(findings, i);
    return NULL;
}

void hang_tracks_mark(timeline *line, int32_t index)
{
    const event *happened = &line->events.items[index];
    int32_t row = line->actor_lanes.items[happened->actor];
    const declared_deadlock *cycle = &line->decls->deadlocks.items[happened->number];
    int32_t formed = timeline_event_at(line, happened->value);
    if (formed == NONE)
        return;
    for (size_t i = 0; i < cycle->count; i++) {
        lane *member = &line->lanes.items[line->actor_lanes.items[cycle->links[i].task]];
        track_mark(&member->tracks[TRACK_DEADLOCK], happened->value, index, happened->number, 0);
    }
    ARRAY_PUSH(line->findings,
               (timeline_finding){FINDING_DEADLOCK, formed, row, finding_of(line, happened)});
}
