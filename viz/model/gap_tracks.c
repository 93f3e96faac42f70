#include "viz/model/gap_tracks.h"

static void set_unknown(timeline *line, bool is_unknown, int64_t t_ns, int32_t index)
{
    for (size_t row = 0; row < line->lanes.count; row++) {
        track *unknown = &line->lanes.items[row].tracks[TRACK_UNKNOWN];
        if (is_unknown)
            track_begin(unknown, t_ns, index, 0, 0);
        else
            track_end(unknown, t_ns);
    }
}

// An interrupt that is seen in such a stretch does not end it.
void gap_tracks_add(timeline *line)
{
    bool was_unknown = line->checkpoints.items[0].state.is_running_unknown;
    if (was_unknown)
        set_unknown(line, true, line->begin_ns, 0);
    for (size_t index = 0; index < line->events.count; index++) {
        const event *next = &line->events.items[index];
        bool is_unknown = was_unknown || next->kind == EVENT_GAP;
        if (next->kind == EVENT_RUN &&
            (next->actor == NONE || !line->decls->actors.items[next->actor].is_interrupt))
            is_unknown = next->actor == NONE && next->detail;
        if (is_unknown != was_unknown)
            set_unknown(line, is_unknown, next->t_ns, (int32_t)index);
        was_unknown = is_unknown;
    }
}
