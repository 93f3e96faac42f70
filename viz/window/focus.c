#include "viz/window/focus.h"

#include "viz/model/ranking.h"
#include "viz/window/camera.h"
#include "viz/window/cursor.h"
#include "viz/window/lane_keys.h"
#include "viz/window/side_panel.h"
#include "viz/window/trials.h"

#include <stdlib.h>

enum {
    EVENTS_AROUND = 40,       // on each side of a finding that no job frames
    MOST_FRAMED_EVENTS = 800, // a job with more is too long to show one moment in
};

static const timeline *line_of(const viewer *self, int32_t run)
{
    return self->files.shown->runs.items[run].line;
}

// A view that already shows it at a good size stays as it is.
static void frame(viewer *self, int64_t from_ns, int64_t to_ns)
{
    bool is_in_view = from_ns >= self->view.from_ns && to_ns <= self->view.to_ns;
    if (to_ns > from_ns && (!is_in_view || to_ns - from_ns < camera_length_ns(self) / 3))
        camera_frame(self, from_ns, to_ns);
}

static void frame_around(viewer *self, const timeline *line, int32_t event_index)
{
    int32_t last = int_min(event_index + EVENTS_AROUND, (int)line->events.count - 2);
    frame(self, line->events.items[int_max(event_index - EVENTS_AROUND, 0)].t_ns,
          line->events.items[int_max(last, event_index)].t_ns);
}

static void set_episode(viewer *self, int32_t run, int32_t lane_index, const listed_job *job)
{
    job_episode *episode = &self->focus.episode;
    if (job)
        episode_build(episode, line_of(self, run), run, lane_index, job);
    else
        episode_free(episode);
    self->view.episode = job ? episode : NULL;
    self->view.episode_part = job ? episode->main_part : NONE;
}

static void add_lanes(index_list *lanes, const index_list *parties, const index_list *lanes_of)
{
    for (size_t i = 0; i < parties->count; i++)
        ARRAY_PUSH(*lanes, lanes_of ? lanes_of->items[parties->items[i]] : parties->items[i]);
}

// `lanes` are those that take part apart from the episode's, and are freed.
static void bring_together(viewer *self, int32_t run, index_list lanes)
{
    add_lanes(&lanes, &self->focus.episode.lanes, NULL);
    lane_plan_focus(&self->lanes, line_of(self, run), &lanes);
    free(lanes.items);
    if (self->lanes.focus.count)
        self->view.scroll = 0;
    lane_keys_apply(self);
    if (!self->hides_panels)
        side_panel_open(self, &job_panel);
}

// An occasion on a track knows only its lane, so its event tells who else took part.
static index_list lanes_of_finding(const timeline *line, const timeline_finding *occasion)
{
    index_list lanes = {0};
    if (occasion->lane != NONE)
        ARRAY_PUSH(lanes, occasion->lane);
    const event *happened = &line->events.items[occasion->event];
    if (occasion->untracked) {
        finding_parties parties = finding_parties_of(occasion->untracked, line->figures);
        add_lanes(&lanes, &parties.actors, &line->actor_lanes);
        add_lanes(&lanes, &parties.semaphores, &line->semaphore_lanes);
        finding_parties_free(&parties);
    }
    if (occasion->kind != FINDING_LOST_GIVE && occasion->kind != FINDING_LOST_INTERRUPT &&
        occasion->kind != FINDING_FAULT)
        return lanes;
    int32_t first = int_max(occasion->event - EVENTS_AROUND, 0);
    int32_t last = int_min(occasion->event + EVENTS_AROUND, (int)line->events.count - 1);
    for (const event *near = &line->events.items[first]; near <= &line->events.items[last];
         near++) {
        bool shares_object = happened->object != NONE && near->object == happened->object;
        bool runs_before =
            near->kind == EVENT_RUN && near < happened && happened - near < EVENTS_AROUND / 4;
        if (near->actor != NONE && (shares_object || runs_before))
            ARRAY_PUSH(lanes, line->actor_lanes.items[near->actor]);
    }
    if (happened->object != NONE)
        ARRAY_PUSH(lanes, line->semaphore_lanes.items[happened->object]);
    return lanes;
}

// The run's own finding of which this is an occasion, or NULL.
static const finding *finding_behind(const timeline *line, const timeline_finding *occasion)
{
    if (occasion->untracked || occasion->lane == NONE)
        return occasion->untracked;
    const lane *row = &line->lanes.items[occasion->lane];
    const finding_list *findings = findings_of(line->figures);
    for (size_t i = 0; i < findings_count(findings); i++) {
        const finding *found = findings_at(findings, i);
        if (found->kind != occasion->kind)
            continue;
        if (row->actor == NONE
                ? found->semaphore == row->semaphore
                : (found->victim != NONE ? found->victim : found->actor) == row->actor)
            return found;
    }
    return occasion->kind == FINDING_DEADLOCK ? findings_find(findings, occasion->kind, row->actor)
                                              : NULL;
}

// A job's own story says all that there is to say of a miss or an inversion.
static void word_finding(viewer *self, const timeline *line, const finding *found)
{
    text *out = &self->focus.finding;
    text_clear(out);
    if (!found || (self->view.episode &&
                   (found->kind == FINDING_DEADLINE_MISS || found->kind == FINDING_BLOCKING ||
                    found->kind == FINDING_UNBOUNDED_INVERSION)))
        return;
    finding_message(found, line->figures, out);
    if (finding_advice(found))
        text_printf(out, " %s", finding_advice(found));
}

static const listed_job *job_of_finding(const timeline *line, const timeline_finding *occasion)
{
    if (occasion->lane == NONE)
        return NULL;
    const lane *row = &line->lanes.items[occasion->lane];
    int64_t t_ns = line->events.items[occasion->event].t_ns;
    if (occasion->kind != FINDING_DEADLINE_MISS)
        return job_list_at(&row->jobs, t_ns);
    // An earlier job may still be open too.
    int64_t release_ns = t_ns - line->decls->actors.items[row->actor].deadline_ns;
    const listed_job *missed = job_list_longest(&row->jobs, release_ns, release_ns);
    return missed ? missed : job_list_at(&row->jobs, t_ns);
}

// A job may have lost more to higher priorities, but that is not what such a finding is about.
static void mark_costliest_blocking(viewer *self)
{
    const job_episode *episode = self->view.episode;
    for (size_t i = episode ? episode->parts.count : 0; i-- > 0;)
        if (cause_is_blocking(episode->parts.items[i].kind))
            self->view.episode_part = (int32_t)i;
}

static void frame_finding(viewer *self, const timeline *line, const timeline_finding *occasion)
{
    const job_episode *episode = self->view.episode;
    int64_t t_ns = line->events.items[occasion->event].t_ns;
    int64_t to_ns = episode ? int64_max(episode->told_ns, t_ns) : 0;
    bool job_frames_it =
        episode && to_ns > episode->job.release_ns &&
        (occasion->kind == FINDING_DEADLINE_MISS ||
         timeline_event_at(line, to_ns) - episode->job.release_event <= MOST_FRAMED_EVENTS);
    if (job_frames_it)
        frame(self, episode->job.release_ns, to_ns);
    else
        frame_around(self, line, occasion->event);
}

void focus_finding(viewer *self, int32_t run, const timeline_finding *occasion)
{
    const timeline *line = line_of(self, run);
    if (!self->view.hides_after_cursor) {
        const listed_job *job = job_of_finding(line, occasion);
        timeline_finding told = *occasion;
        const finding *found = finding_behind(line, occasion);
        if (occasion->kind == FINDING_DEADLOCK)
            told.untracked = found;
        set_episode(self, run, occasion->lane, job);
        if (occasion->kind == FINDING_BLOCKING || occasion->kind == FINDING_UNBOUNDED_INVERSION)
            mark_costliest_blocking(self);
        word_finding(self, line, found);
        bring_together(self, run, lanes_of_finding(line, &told));
        frame_finding(self, line, occasion);
    }
    self->playback.is_on = false;
    cursor_to_event(self, run, occasion->event);
    cursor_select(self, run, occasion->lane);
}

// The occasion that the lanes show at that time, if there is one, since its event tells of it.
static timeline_finding occasion_of(const timeline *line, const ranked_finding *each)
{
    timeline_finding out = {each->found->kind, int_max(timeline_event_at(line, each->t_ns), 0),
                            each->lane, each->found};
    for (size_t i = 0; i < line->findings.count; i++) {
        const timeline_finding *shown = &line->findings.items[i];
        bool is_same =
            shown->kind == out.kind && (shown->lane == out.lane || each->found->deadlock);
        // An unbounded inversion's own time is that of the blocking that led to it.
        int64_t t_ns = line->events.items[shown->event].t_ns;
        if (is_same && (t_ns == each->t_ns ||
                        (t_ns > each->t_ns && out.kind == FINDING_UNBOUNDED_INVERSION))) {
            out.event = shown->event;
            break;
        }
    }
    return out;
}

// Holding an earlier part runs the files again, so the finding has to be looked up anew.
static size_t reach_earlier_part(viewer *self, ranking *all, size_t position)
{
    const ranked_finding was = all->items[position];
    finding_kind kind = was.found->kind;
    trials_go_to(self, was.t_ns);
    free(all->items);
    *all = ranking_of(viewer_line(self));
    for (position = 0; position < all->count; position++)
        if (all->items[position].found->kind == kind && all->items[position].t_ns == was.t_ns)
            break;
    return position;
}

void focus_ranked_finding(viewer *self, size_t position)
{
    ranking all = ranking_of(viewer_line(self));
    if (position < all.count && all.items[position].t_ns < viewer_line(self)->begin_ns)
        position = reach_earlier_part(self, &all, position);
    if (position < all.count) {
        timeline_finding occasion = occasion_of(viewer_line(self), &all.items[position]);
        focus_finding(self, self->view.cursor_run, &occasion);
    }
    free(all.items);
}

// Where it hangs, or its miss, or else its end.
static int32_t telling_event(const timeline *line, const job_episode *episode)
{
    if (episode->told_ns < job_end_ns(&episode->job))
        return timeline_event_at(
            line, measures_hung_since_ns(line->figures, line->lanes.items[episode->lane].actor));
    const lane *row = &line->lanes.items[episode->lane];
    const track *misses = &row->tracks[TRACK_MISS];
    int64_t due_ns = episode->job.release_ns + line->decls->actors.items[row->actor].deadline_ns;
    size_t index = track_seek(misses, 0, due_ns);
    return episode->is_late && index < misses->spans.count ? misses->spans.items[index].event
                                                           : episode->job.end_event;
}

void focus_job(viewer *self, int32_t run, int32_t lane_index, const listed_job *job)
{
    self->playback.is_on = false;
    if (self->view.hides_after_cursor) {
        viewer_notify(self, "That would tell what comes next. H shows the rest.");
        return;
    }
    set_episode(self, run, lane_index, job);
    text_clear(&self->focus.finding);
    bring_together(self, run, (index_list){0});
    side_panel_open(self, &job_panel);
    frame(self, job->release_ns, self->view.episode->told_ns);
    cursor_to_event(self, run, telling_event(line_of(self, run), self->view.episode));
    cursor_select(self, run, lane_index);
}

// The one that is open, or else the last before the cursor, or else the first.
static const listed_job *job_near_cursor(const viewer *self, const job_list *jobs)
{
    const listed_job *open = job_list_at(jobs, self->view.cursor_ns);
    size_t next = job_list_seek(jobs, self->view.cursor_ns);
    return open ? open : &jobs->all.items[next - (next > 0)];
}

void focus_selected_job(viewer *self, int direction)
{
    int32_t run = self->view.selected_run, index = self->view.selected_lane;
    const job_list *jobs = index == NONE ? NULL : &line_of(self, run)->lanes.items[index].jobs;
    const listed_job *job = !jobs || !jobs->all.count ? NULL
                            : direction > 0           ? job_near_cursor(self, jobs)
                                            : episode_worst_job(line_of(self, run), index);
    const job_episode *shown = self->view.episode;
    bool is_shown = job && shown && shown->run == run && shown->lane == index &&
                    (shown->job.release_event == job->release_event ||
                     (self->view.cursor_ns >= shown->job.release_ns &&
                      self->view.cursor_ns <= job_end_ns(&shown->job)));
    if (direction > 0 && (is_shown || (!job && (shown || self->focus.finding.length))))
        side_panel_toggle(self, &job_panel);
    else if (job)
        focus_job(self, run, index, job);
    else
        viewer_notify(self, jobs ? "This lane has no jobs. Select a task."
                                 : "Select a task first: click it, or press Up or Down.");
}

void focus_leave(viewer *self)
{
    set_episode(self, 0, NONE, NULL);
    text_free(&self->focus.finding);
    if (self->side == &job_panel)
        side_panel_open(self, NULL);
    lane_names_clear(&self->lanes.focus);
    lane_keys_apply(self);
}

void focus_follow(viewer *self, const document *earlier, int32_t run)
{
    const job_episode *was = &self->focus.episode;
    const timeline *before = earlier->runs.items[was->run].line, *now = line_of(self, run);
    int32_t index = NONE;
    if (self->view.episode)
        index = timeline_find_lane(now, timeline_lane_name(before, &before->lanes.items[was->lane]),
                                   false);
    const listed_job *job = index == NONE ? NULL : timeline_job(now, index, was->number);
    text_clear(&self->focus.finding);
    if (job)
        set_episode(self, run, index, job);
    else
        focus_leave(self);
}
