#include "sim/tools/derive/derive.h"

#include "sim/support/numbers.h"
#include "sim/tools/derive/transcript.h"

#include <stdlib.h>

// An episode is widened by so many events on each side until its scenario matches.
static const size_t margins[] = {0, 40, 300, 2500};

enum {
    MOST_NAMES = 4,
    SPARE_EVENTS = 1000,
};

static const char *obstacle_in(const declarations *decls)
{
    const recording_info *recording = &decls->recording;
    if (recording_lacks(recording, UNRECORDED_TIME))
        return "its clock never ran, so no work can be measured";
    if (recording_lacks(recording, UNRECORDED_SWITCHES))
        return "it records no task switch, so no work or call has a task";
    if (recording_lacks(recording, UNRECORDED_OTHER_CORES))
        return "it was recorded on several cores, and a scenario has one";
    return NULL;
}

static void add_names(const declarations *decls, const index_list *tasks, text *out)
{
    size_t shown = tasks->count > MOST_NAMES ? MOST_NAMES - 1 : tasks->count;
    for (size_t index = 0; index < shown; index++)
        text_printf(out, "%s%s", text_separator(index, shown + (shown < tasks->count)),
                    name_of_actor(decls, tasks->items[index]));
    if (shown < tasks->count)
        text_printf(out, " and %zu more tasks", tasks->count - shown);
}

static bool has_signal(const transcript *steps)
{
    for (size_t id = 0; id < steps->part->events->before.decls->semaphores.count; id++)
        if (steps->semaphores.items[id].is_used && !steps->semaphores.items[id].declared.is_lock)
            return true;
    return false;
}

static void note_caveats(derived_scenario *made, const transcript *steps)
{
    const excerpt *events = steps->part->events;
    text *out = &made->caveats;
    if (steps->unrecorded.count) {
        text_add(out, " The hooks do not record the last wait of ");
        add_names(made->decls, &steps->unrecorded, out);
        text_add(out, ", begun with a lock held. The scenario has a suspend in its place, so it "
                      "cannot show a deadlock there.");
        made->lacks_facts = true;
    }
    if (recording_lacks(&made->decls->recording, UNRECORDED_CALLS))
        text_add(out, " The hooks record no takes or gives, so the scenario has only the timing.");
    else if (recording_lacks(&made->decls->recording, UNRECORDED_GIVE_RESULTS) && has_signal(steps))
        text_add(out, " The hooks do not record lost gives, so a semaphore's limit may be wrong.");
    if (steps->stood_in.count) {
        text_add(out, " A signal named TASK.wake stands in for other waits of ");
        add_names(made->decls, &steps->stood_in, out);
        text_add(out, ".");
    }
    if (made->to_ns == events->last_ns && events->ends_at_gap)
        text_add(out, " It ends at a gap in the recording.");
    else if (made->to_ns == events->last_ns && events->is_full)
        text_add(out, " It ends early, since the stretch has too many events.");
}

static void write_file(derived_scenario *made, const transcript *steps)
{
    text description = {0};
    text_printf(&description, "Made from %s, %s to %s.", made->decls->name,
                TIME_TEXT(int64_max(made->from_ns, 0)), TIME_TEXT(made->to_ns));
    if (made->zero_ns)
        text_printf(&description, " Times there are %s %s.", TIME_TEXT(llabs(made->zero_ns)),
                    made->zero_ns > 0 ? "later" : "earlier");
    transcript_write(steps, description.chars, &made->file);
    text_free(&description);
}

static const char *first_error(const diagnostics *problems)
{
    size_t index = 0;
    while (!problems->list.items[index].is_error)
        index++;
    return problems->list.items[index].message;
}

typedef struct {
    const excerpt *run;
    const run_options *asked; // may be NULL
} run_limit;

// A scenario that strays from its trace can spin in a loop that takes almost no time.
static bool should_stop(void *context, int64_t now_ns)
{
    const run_limit *limit = context;
    const run_options *asked = limit->asked;
    return limit->run->is_full ||
           (asked && asked->should_stop && asked->should_stop(asked->stop_context, now_ns));
}

static void check(derived_scenario *made, const episode *part, const run_options *asked)
{
    diagnostics problems = {0};
    made->model =
        source_open_bytes(made->file.chars, made->file.length, "scenario", NULL, &problems);
    if (made->model) {
        excerpt run = {.moment_ns = NONE,
                       .most_later_events = 4 * part->events->events.count + SPARE_EVENTS};
        run_limit limit = {&run, asked};
        run_options options = {
            .sink = excerpt_sink(&run), .should_stop = should_stop, .stop_context = &limit};
        made->closeness = match_of(part, &run, source_run(made->model, &options, &problems));
        excerpt_free(&run);
    } else {
        text_printf(&made->obstacle, "what it shows cannot be written as one (%s)",
                    first_error(&problems));
    }
    diagnostics_free(&problems);
}

static bool has_actors(const transcript *steps)
{
    for (size_t id = 0; id < steps->actors.count; id++)
        if (steps->actors.items[id].is_used)
            return true;
    return false;
}

static derived_scenario attempt(const episode *part, wait_style style, const run_options *options)
{
    derived_scenario made = {.decls = part->events->before.decls,
                             .from_ns = part->from_ns,
                             .to_ns = part->to_ns,
                             .zero_ns = part->zero_ns};
    transcript steps = transcript_of(part, style);
    if (has_actors(&steps)) {
        write_file(&made, &steps);
        note_caveats(&made, &steps);
        check(&made, part, options);
    } else {
        text_add(&made.obstacle, "no task or interrupt runs in that stretch");
    }
    transcript_free(&steps);
    return made;
}

static int64_t faults_of(const derived_scenario *made)
{
    return made->model ? made->closeness.faults : INT64_MAX;
}

// The first attempt that matches, which is the shortest and plainest; or else the closest.
static derived_scenario best_attempt(const excerpt *events, const episode_subject *subject,
                                     const run_options *options)
{
    derived_scenario best = {0};
    size_t widths = subject->has_finding ? COUNT_OF(margins) : 1;
    for (size_t width = 0; width < widths && faults_of(&best); width++) {
        episode part = episode_choose(events, subject, margins[width]);
        for (wait_style style = 0; style < WAITS_STYLE_COUNT && faults_of(&best); style++) {
            derived_scenario next = attempt(&part, style, options);
            bool is_better = !best.decls || faults_of(&next) < faults_of(&best);
            derive_free(is_better ? &best : &next);
            if (is_better)
                best = next;
        }
    }
    return best;
}

static episode_subject subject_of(const measures *figures, const derive_request *request)
{
    if (request->from_ns == NONE && request->to_ns == NONE)
        return episode_subject_of(figures, request->task);
    return (episode_subject){.from_ns = int64_max(request->from_ns, 0),
                             .to_ns =
                                 request->to_ns == NONE ? figures->state.now_ns : request->to_ns,
                             .is_named = true,
                             .task = NONE};
}

bool derive_scenario(source *from, const derive_request *request, derived_scenario *made,
                     diagnostics *problems)
{
    const measures *figures = source_measures(from);
    const char *obstacle = obstacle_in(figures->state.decls);
    *made = (derived_scenario){.decls = figures->state.decls};
    if (obstacle) {
        text_add(&made->obstacle, obstacle);
        return true;
    }
    episode_subject subject = subject_of(figures, request);
    excerpt events = {.moment_ns = subject.from_ns};
    run_options options = request->options ? *request->options : (run_options){0};
    options.sink = excerpt_sink(&events);
    figures = source_run(from, &options, problems);
    if (figures && figures->end == END_INTERRUPTED)
        text_add(&made->obstacle, "the run was interrupted");
    else if (figures)
        *made = best_attempt(&events, &subject, request->options);
    made->subject = subject;
    if (figures && findings_find(findings_of(figures), FINDING_LOST_UPDATE, NONE))
        text_add(&made->caveats,
                 " A scenario has no variables, so it cannot have the lost update.");
    excerpt_free(&events);
    return figures != NULL;
}

void derive_free(derived_scenario *made)
{
    episode_subject_free(&made->subject);
    text_free(&made->file);
    text_free(&made->obstacle);
    text_free(&made->caveats);
    source_close(made->model);
    match_free(&made->closeness);
}
