#include "viz/worst_option.h"

#include "sim/analysis/worst_job.h"
#include "sim/cli/picture_options.h"
#include "sim/cli/running.h"
#include "sim/cli/task_option.h"

// The worst job of a run that is too long to hold may be in any part of it.
static bool hold_worst_part(document *shown, int32_t task)
{
    const measures *whole = cli_run(shown->runs.items[0].line->from, (event_sink){0});
    if (!whole)
        return false;
    worst_job job = worst_job_of(whole, task);
    diagnostics problems = {0};
    bool is_held =
        document_hold_from(shown, int64_max(job.release_ns - job.response_ns / 8, 0), &problems);
    diagnostics_flush(&problems);
    return is_held;
}

static void frame(layout_view *view, const document *shown, const job_episode *episode)
{
    int64_t length_ns = episode->told_ns - episode->job.release_ns;
    int64_t margin_ns = length_ns ? length_ns / 8 + 1 : shown->runs.items[0].line->decls->tick_ns;
    view->from_ns = int64_max(episode->job.release_ns - margin_ns, shown->begin_ns);
    view->to_ns = int64_min(episode->told_ns + margin_ns, shown->end_ns);
}

bool worst_option_read(const cli_arguments *arguments, document *shown, layout_view *view,
                       job_episode *episode)
{
    const timeline *line = shown->runs.items[0].line;
    bool has_range = cli_has(arguments, &option_from) || cli_has(arguments, &option_to);
    int32_t task = NONE;
    if (!cli_task(arguments, &option_worst, &line->figures->state, &task) ||
        (line->is_cut && !has_range && !hold_worst_part(shown, task)))
        return false;
    line = shown->runs.items[0].line;
    int32_t index = line->actor_lanes.items[task];
    const listed_job *job =
        has_range ? job_list_longest(&line->lanes.items[index].jobs, view->from_ns, view->to_ns)
                  : episode_worst_job(line, index);
    if (!job) {
        cli_error("--worst: %s has no job in this %s", name_of_actor(line->decls, task),
                  has_range ? "part of the run" : "run");
        return false;
    }
    episode_build(episode, line, 0, index, job);
    view->episode = episode;
    view->episode_part = episode->main_part;
    frame(view, shown, episode);
    return true;
}
